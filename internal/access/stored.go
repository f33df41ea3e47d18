package access

import (
	"strings"

	"terraform-provider-esroles/internal/phrase"
	"terraform-provider-esroles/internal/role"
)

// These reasons are about a whole role.
var (
	IsNew     = Reason{verb: be, What: phrase.Words("new")}
	IsDeleted = Reason{verb: be, What: phrase.Words("deleted")}
	isEnabled = Reason{verb: be, What: phrase.Words("no longer disabled by the licence"), Gravity: everyPrivilege}
)

// GainsOverStored gives the gains that no approval allows, for a role as the server reports it.
func GainsOverStored(before role.Stored, after role.Role, approvals []role.Role, actions Actions) Reasons {
	if before.Disabled {
		return Reasons{isEnabled}
	}
	reasons := Unapproved(before.Role, after, approvals, actions)
	if len(before.UnknownKeys) > 0 {
		reasons = append(reasons, unknownKeysReason(gain, before.UnknownKeys))
	}
	return reasons
}

// unknownKeysReason is for keys that a write may drop. One of them might be a restriction.
func unknownKeysReason(v verb, keys []string) Reason {
	what := phrase.Format("access by dropping %s", phrase.Name(strings.Join(keys, ",")))
	return Reason{verb: v, What: what, Doubt: unknownKey}
}
