package sets

import (
	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
)

func (m *roleModel) guardChangesSince(before *roleModel) (changes []report.GuardChange) {
	changes = guardChanges(before.Settings, m.Settings, beyondRole(true))
	for _, label := range keysOfBoth(before.ForbidAccess.V, m.ForbidAccess.V) {
		old, now := before.ForbidAccess.V[label], m.ForbidAccess.V[label]
		subject := diag.Format("forbid_access %s", diag.Quoted(label))
		// A rule forbids a read whatever its filter.
		ofAccess := bodyChanges(subject, report.Tightens, old.V.Access, now.V.Access, beyondRole(false))
		changes = append(changes, ofAccess...)
		if old.IsKnown && now.IsKnown {
			for _, change := range patternChanges("its except", report.Loosens, old.V.Except, now.V.Except) {
				change.What = diag.Format("%s: %s", subject, change.What)
				changes = append(changes, change)
			}
		}
	}
	return changes
}

// beyondRole gives the access that one approval or rule covers and another does not.
func beyondRole(withLimits bool) beyond {
	return func(wider, narrower text) []diag.Phrase {
		return report.AccessOf(access.Beyond(parseBody(wider), parseBody(narrower)), withLimits)
	}
}

// parseBody reads a null value as no access. Any problem in it has been reported with the configuration.
func parseBody(body text) role.Role {
	parsed, _ := role.ParseText(body.V)
	return parsed
}
