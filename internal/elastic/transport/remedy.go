package transport

import (
	"cmp"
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
	noCredentialsRemedy = "No password, key or token is configured. " +
		"In the provider block, set username and password, api_key, or bearer_token. " +
		"Or export ELASTICSEARCH_USERNAME and ELASTICSEARCH_PASSWORD, " +
		"ELASTICSEARCH_API_KEY, or ELASTICSEARCH_BEARER_TOKEN."
	timeoutRemedy      = "Check the network, or raise request_timeout."
	networkRemedy      = "Check endpoints, the TLS settings and the network."
	wrongClusterRemedy = "Check endpoints or cloud_id, and their ELASTICSEARCH_ variables. " +
		"If this is the cluster that you mean, add its name or UUID to allowed_clusters."
	credentialsRemedy = "Check the credentials in the provider block or the environment."
	joiningRemedy     = "Run again when the cluster has recovered."
	monitorRemedy     = "The account needs the cluster privilege monitor for this, and a proxy must pass on GET /."
)

// Remedy is the advice for a fault in the provider's settings or the network. It is empty for other errors.
func Remedy(err error) string {
	if unidentified, ok := errors.AsType[*unidentifiedClusterError](err); ok {
		return cmp.Or(Remedy(unidentified.Cause), monitorRemedy)
	}
	serverErr, fromServer := errors.AsType[*ServerError](err)
	_, lacksCredentials := errors.AsType[*noCredentialsError](err)
	_, unreachable := errors.AsType[*ConnectionError](err)
	_, wrongCluster := errors.AsType[*WrongClusterError](err)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return timeoutRemedy
	case errors.Is(err, errKibana):
		return kibanaRemedy
	case errors.Is(err, ErrNotJoined):
		return joiningRemedy
	case lacksCredentials:
		return noCredentialsRemedy
	case fromServer && serverErr.surplusPath != "":
		return fmt.Sprintf(surplusPathRemedy, serverErr.redact.excerpt(serverErr.surplusPath, 100))
	case unreachable:
		return networkRemedy
	case wrongCluster:
		return wrongClusterRemedy
	case StatusOf(err) == http.StatusUnauthorized:
		return credentialsRemedy
	default:
		return ""
	}
}
