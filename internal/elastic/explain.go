package elastic

import (
	"context"
	"errors"
	"net/http"
)

// Explain gives an error of this package as sentences for the user, with a remedy where there is one.
func Explain(err error) string {
	fault, fromServer := errors.AsType[*ServerError](err)
	_, unreachable := errors.AsType[*ConnectionError](err)
	switch {
	case errors.Is(err, context.Canceled):
		return "The run was interrupted."
	case errors.Is(err, context.DeadlineExceeded):
		return err.Error() + ". Check the network, or raise request_timeout."
	case unreachable:
		return err.Error() + ". Check endpoints, the TLS settings and the network."
	case !fromServer:
		return err.Error() + "."
	case fault.Status == http.StatusUnauthorized:
		return err.Error() + ". Check the credentials in the provider block or the environment."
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
