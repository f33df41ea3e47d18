package access

import (
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/role"
)

// These reasons are about a whole role.
var (
	IsNew     = Reason{verb: be, What: diag.Words("new")}
	IsDeleted = Reason{verb: be, What: diag.Words("deleted")}
	isEnabled = Reason{verb: be, What: diag.Words("no longer disabled by the licence"), Gravity: everyPrivilege}
)

// CompareStored gives the gains and the losses of writing over a role as the server reports it.
func CompareStored(before role.Stored, after role.Role, actions Actions) (gains, losses Reasons) {
	if before.Disabled {
		return Reasons{isEnabled}, nil
	}
	differing := keysToCompare(after, []role.Role{before.Role})
	gains = (&comparison{verb: gain, actions: actions}).compareKeys(differing, after, []role.Role{before.Role})
	losses = (&comparison{verb: lose, actions: actions}).compareKeys(differing, before.Role, []role.Role{after})
	if keys := before.UnknownKeys; len(keys) > 0 {
		gains, losses = append(gains, unknownKeysReason(gain, keys)), append(losses, unknownKeysReason(lose, keys))
	}
	return gains, losses
}

// unknownKeysReason is for keys that a write may drop. One might grant, or restrict.
func unknownKeysReason(v verb, keys []string) Reason {
	what := diag.Format("access by dropping %s", diag.Name(strings.Join(keys, ",")))
	return Reason{verb: v, What: what, Doubt: unknownKey}
}
