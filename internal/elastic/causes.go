package elastic

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// CauseOf gives a text that is equal for roles that failed for the same reason.
func (e RoleErrors) CauseOf(name string) string {
	if foreign, ok := errors.AsType[*UnexpectedAnswerError](e[name]); ok {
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
	return slices.ContainsFunc(serverCauses(err), func(cause *ServerError) bool {
		return strings.Contains(cause.Reason, text)
	})
}
