package elastic

import (
	"context"
	"errors"
	"fmt"
	"net/http"
)

const (
	kibanaRemedy = "Set endpoints or ELASTICSEARCH_ENDPOINTS to the URL of Elasticsearch itself, " +
		"which usually has the port 9200, or .es. in place of .kb. on Elastic Cloud."
	surplusPathRemedy = "The path in the endpoint is wrong: Elasticsearch has no API under %q. " +
		"Remove that from the URL in endpoints or ELASTICSEARCH_ENDPOINTS, or have the proxy strip it."
	noCredentialsRemedy = "No password, key or token is configured. In the provider block, set username and password, " +
		"api_key, or bearer_token. Or export ELASTICSEARCH_USERNAME and ELASTICSEARCH_PASSWORD, " +
		"ELASTICSEARCH_API_KEY, or ELASTICSEARCH_BEARER_TOKEN."
)

// Explain gives an error of this package as sentences for the user, with a remedy where there is one.
func Explain(err error) string {
	fault, fromServer := errors.AsType[*ServerError](err)
	_, unreachable := errors.AsType[*ConnectionError](err)
	_, notRecovered := errors.AsType[*NotRecoveredError](err)
	_, wrongCluster := errors.AsType[*WrongClusterError](err)
	unidentified, isUnidentified := errors.AsType[*UnidentifiedClusterError](err)
	_, aboutHolders := errors.AsType[*UnreadableHoldersError](err)
	switch {
	case errors.Is(err, context.Canceled):
		return "The run was interrupted."
	case errors.Is(err, context.DeadlineExceeded):
		return err.Error() + ". Check the network, or raise request_timeout."
	case setupRemedy(err) != "":
		return err.Error() + ". " + setupRemedy(err)
	case unreachable:
		return err.Error() + ". Check endpoints, the TLS settings and the network."
	case notRecovered:
		return err.Error() + ". A node that is restarting answers like this: run again when the cluster has recovered."
	case wrongCluster:
		return err.Error() + ". Check endpoints or cloud_id, and their ELASTICSEARCH_ variables. " +
			"If this is the cluster that you mean, add its name or UUID to allowed_clusters."
	case isUnidentified:
		return err.Error() + ". " + unidentified.remedy()
	case !fromServer:
		return err.Error() + "."
	case fault.Status == http.StatusUnauthorized:
		return err.Error() + ". Check the credentials in the provider block or the environment."
	case aboutHolders && fault.Type == notOnServerless:
		return err.Error() + ". Serverless has no API for users or role mappings, so esroles_holders cannot work there."
	case aboutHolders && fault.Status == http.StatusForbidden:
		return err.Error() + ". The account needs the cluster privilege read_security."
	case isMissingAPI(err):
		return err.Error() + ". The cluster has no role API, which means that security is off. Set xpack.security.enabled: true on its nodes."
	case fault.MissingLicence != "":
		return err.Error() + ". Remove query and field_security from the role, or install a platinum, enterprise or trial licence."
	case fault.Status == http.StatusForbidden:
		return err.Error() + ". Planning needs the cluster privilege read_security, and applying needs manage_security."
	case isTemporary(fault.Status) || isTemporaryRoleFault(err):
		return err.Error() + ". The cluster is busy or unavailable: run again when it has recovered."
	default:
		return err.Error() + "."
	}
}

// setupRemedy is for the mistakes in the provider's settings that an answer gives away. It is empty for other errors.
func setupRemedy(err error) string {
	fault, fromServer := errors.AsType[*ServerError](err)
	_, lacksCredentials := errors.AsType[*NoCredentialsError](err)
	switch {
	case errors.Is(err, ErrKibana):
		return kibanaRemedy
	case lacksCredentials:
		return noCredentialsRemedy
	case fromServer && fault.surplusPath != "":
		return fmt.Sprintf(surplusPathRemedy, fault.surplusPath)
	default:
		return ""
	}
}

func (e *UnidentifiedClusterError) remedy() string {
	switch {
	case setupRemedy(e.Cause) != "":
		return setupRemedy(e.Cause)
	case errors.Is(e.Cause, errNotJoined):
		return "Run again when the cluster has recovered."
	case statusOf(e.Cause) == http.StatusUnauthorized:
		return "Check the credentials in the provider block or the environment."
	default:
		return "The account needs the cluster privilege monitor for this, and a proxy must pass on GET /."
	}
}
