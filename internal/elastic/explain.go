package elastic

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
)

const (
	kibanaRemedy = "Set endpoints or ELASTICSEARCH_ENDPOINTS to the URL of Elasticsearch itself, " +
		"which usually has the port 9200, or .es. in place of .kb. on Elastic Cloud."
	surplusPathRemedy = "The path in the endpoint is wrong: Elasticsearch has no API under %q. " +
		"Remove that from the URL in endpoints or ELASTICSEARCH_ENDPOINTS, or have the proxy strip it."
	noCredentialsRemedy = "No password, key or token is configured. " +
		"In the provider block, set username and password, api_key, or bearer_token. " +
		"Or export ELASTICSEARCH_USERNAME and ELASTICSEARCH_PASSWORD, " +
		"ELASTICSEARCH_API_KEY, or ELASTICSEARCH_BEARER_TOKEN."

	timeoutRemedy      = "Check the network, or raise request_timeout."
	networkRemedy      = "Check endpoints, the TLS settings and the network."
	notRecoveredRemedy = "A node that is restarting answers like this: run again when the cluster has recovered."
	wrongClusterRemedy = "Check endpoints or cloud_id, and their ELASTICSEARCH_ variables. " +
		"If this is the cluster that you mean, add its name or UUID to allowed_clusters."
	credentialsRemedy       = "Check the credentials in the provider block or the environment."
	serverlessHoldersRemedy = "Serverless has no API for users or role mappings, " +
		"so esroles_holders cannot work there."
	holdersPrivilegeRemedy = "The account needs the cluster privilege read_security."
	securityOffRemedy      = "The cluster has no role API, which means that security is off. " +
		"Set xpack.security.enabled: true on its nodes."
	licenceRemedy = "Remove query and field_security from the role, or install a platinum, " +
		"enterprise or trial licence."
	privilegeRemedy = "Planning needs the cluster privilege read_security, " +
		"and applying needs manage_security."
	busyRemedy    = "The cluster is busy or unavailable: run again when it has recovered."
	joiningRemedy = "Run again when the cluster has recovered."
	monitorRemedy = "The account needs the cluster privilege monitor for this, and a proxy must pass on GET /."

	diskFullRemedy = "A node's disk is nearly full. Free some space or add more: " +
		"the cluster then lifts the block by itself, and you can run again."
	readOnlyClusterRemedy = "The cluster is read-only. When it may be written to again, set cluster.blocks.read_only " +
		"and cluster.blocks.read_only_allow_delete to null with PUT /_cluster/settings, and run again."
	blockedIndexRemedy = "The security index is blocked, as it is during some upgrades and restores. " +
		"Run again when that is over, or when its index.blocks setting has been removed."
	tooLargeRemedy = "Raise http.max_content_length, or the limit of a proxy in between."
)

// Explain gives an error of this package as sentences for the user, with a remedy where there is one.
func Explain(err error) string {
	if errors.Is(err, context.Canceled) {
		return "The run was interrupted."
	}
	if remedy := remedyFor(err); remedy != "" {
		return err.Error() + ". " + remedy
	}
	return err.Error() + "."
}

// remedyFor is empty when there is no advice to give.
func remedyFor(err error) string {
	serverErr, fromServer := errors.AsType[*ServerError](err)
	_, unreachable := errors.AsType[*ConnectionError](err)
	_, notRecovered := errors.AsType[*NotRecoveredError](err)
	_, wrongCluster := errors.AsType[*WrongClusterError](err)
	unidentified, isUnidentified := errors.AsType[*UnidentifiedClusterError](err)
	_, aboutHolders := errors.AsType[*UnreadableHoldersError](err)
	block, isBlocked := blockIn(err)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return timeoutRemedy
	case setupRemedy(err) != "":
		return setupRemedy(err)
	case unreachable:
		return networkRemedy
	case notRecovered:
		return notRecoveredRemedy
	case wrongCluster:
		return wrongClusterRemedy
	case isUnidentified:
		return unidentified.remedy()
	case isBlocked:
		return blockRemedy(block)
	case isTooLarge(err):
		return tooLargeRemedy
	case !fromServer:
		return ""
	case serverErr.Status == http.StatusUnauthorized:
		return credentialsRemedy
	case aboutHolders && serverErr.Type == notOnServerless:
		return serverlessHoldersRemedy
	case aboutHolders && serverErr.Status == http.StatusForbidden:
		return holdersPrivilegeRemedy
	case isMissingAPI(err):
		return securityOffRemedy
	case serverErr.MissingLicence != "":
		return licenceRemedy
	case serverErr.Status == http.StatusForbidden:
		return privilegeRemedy
	case isTemporary(serverErr.Status) || isTemporaryRoleFault(err):
		return busyRemedy
	default:
		return ""
	}
}

// blockRemedy goes by the reason, which names each block as [STATUS/number/description].
func blockRemedy(reason string) string {
	switch {
	case strings.Contains(reason, "[TOO_MANY_REQUESTS/12/"):
		return diskFullRemedy
	case strings.Contains(reason, "[FORBIDDEN/6/"), strings.Contains(reason, "[FORBIDDEN/13/"):
		return readOnlyClusterRemedy
	case strings.Contains(reason, "[FORBIDDEN/"):
		return blockedIndexRemedy
	default:
		return busyRemedy
	}
}

// setupRemedy is for the mistakes in the provider's settings that an answer gives away. It is empty for other errors.
func setupRemedy(err error) string {
	serverErr, fromServer := errors.AsType[*ServerError](err)
	_, lacksCredentials := errors.AsType[*NoCredentialsError](err)
	switch {
	case errors.Is(err, ErrKibana):
		return kibanaRemedy
	case lacksCredentials:
		return noCredentialsRemedy
	case fromServer && serverErr.surplusPath != "":
		return fmt.Sprintf(surplusPathRemedy, serverErr.surplusPath)
	default:
		return ""
	}
}

func (e *UnidentifiedClusterError) remedy() string {
	switch {
	case setupRemedy(e.Cause) != "":
		return setupRemedy(e.Cause)
	case errors.Is(e.Cause, errNotJoined):
		return joiningRemedy
	case statusOf(e.Cause) == http.StatusUnauthorized:
		return credentialsRemedy
	default:
		return monitorRemedy
	}
}
