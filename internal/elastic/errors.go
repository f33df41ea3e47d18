package elastic

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/elastic/transport"
)

// serverCauses gives the [transport.ServerError] in err, if there is one, and then each cause under it.
func serverCauses(err error) []*transport.ServerError {
	var causes []*transport.ServerError
	for cause, _ := errors.AsType[*transport.ServerError](err); cause != nil; cause = cause.CausedBy {
		causes = append(causes, cause)
	}
	return causes
}

// notOnServerless is the type of error for an API that Serverless keeps from its customers.
const notOnServerless = "api_not_available_exception"

func IsNotOnServerless(err error) bool {
	serverErr, ok := errors.AsType[*transport.ServerError](err)
	return ok && serverErr.Type == notOnServerless
}

// isMissingAPI reports whether the server has no such API: it is too old, it is Serverless,
// or security is off. The first and last come as an error without a type.
func isMissingAPI(err error) bool {
	serverErr, ok := errors.AsType[*transport.ServerError](err)
	if !ok {
		return false
	}
	if serverErr.Type == "" {
		return serverErr.Status == http.StatusBadRequest || serverErr.Status == http.StatusMethodNotAllowed
	}
	return serverErr.Type == notOnServerless
}

// IsUnavailableToCaller reports whether err only means that a call is not open to us: the credentials
// may not make it, this kind of server lacks it, or a proxy does not pass it on.
func IsUnavailableToCaller(err error) bool {
	if _, isPartial := errors.AsType[*PartialViewError](err); isPartial || errors.Is(err, ErrUnconfirmed) {
		return true
	}
	status := transport.StatusOf(err)
	isRefusal := status != 0 && status < http.StatusInternalServerError && !transport.IsTemporary(status)
	return isRefusal && !isBadRequest(err) && !isTooLarge(err)
}

// isBadRequest reports whether the server has the API, and finds fault with what we sent it.
func isBadRequest(err error) bool {
	serverErr, ok := errors.AsType[*transport.ServerError](err)
	return ok && serverErr.Status == http.StatusBadRequest && !isMissingAPI(err)
}

// CauseOf gives a text that is equal for roles that failed for the same reason.
func (e ItemErrors) CauseOf(name string) string {
	if foreign, ok := errors.AsType[*transport.UnexpectedAnswerError](e[name]); ok {
		return fmt.Sprint("HTTP ", foreign.Status)
	}
	causes := serverCauses(e[name])
	if len(causes) == 0 {
		return e[name].Error()
	}
	root := causes[len(causes)-1]
	if isTemporaryRoleFault(root) { // its reason has the figures of the moment
		return root.Type
	}
	return root.Type + ": " + strings.ReplaceAll(root.Reason, documentID(name), "")
}

// blockIn gives the reason if a block on the cluster or on its security index has refused a request.
func blockIn(err error) (reason string, isBlocked bool) {
	for _, cause := range serverCauses(err) {
		if cause.Type == "cluster_block_exception" {
			return cause.Reason, true
		}
	}
	return "", false
}

// reasonMentions is for the faults that have no type of their own.
func reasonMentions(err error, text string) bool {
	return slices.ContainsFunc(serverCauses(err), func(cause *transport.ServerError) bool {
		return strings.Contains(cause.Reason, text)
	})
}

// temporaryRoleFaults are the types of fault that a resend can cure, when they come for one role inside a 200.
var temporaryRoleFaults = []string{
	"version_conflict_engine_exception", "es_rejected_execution_exception", "circuit_breaking_exception",
	"unavailable_shards_exception", "no_shard_available_action_exception", "node_closed_exception",
}

func isTemporaryRoleFault(err error) bool {
	for _, cause := range serverCauses(err) {
		if slices.Contains(temporaryRoleFaults, cause.Type) {
			return true
		}
	}
	return false
}

func isTooLarge(err error) bool { return transport.StatusOf(err) == http.StatusRequestEntityTooLarge }

// FirstFault gives the first error of some optional questions that is worth a warning. That is
// none for a question that the credentials may not ask, or that this kind of server lacks.
func FirstFault(errs ...error) error {
	for _, err := range errs {
		if err != nil && !IsUnavailableToCaller(err) {
			return err
		}
	}
	return nil
}
