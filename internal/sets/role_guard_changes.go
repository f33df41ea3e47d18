package sets

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
)

func (m *roleModel) guardChangesSince(before *roleModel) (changes []report.GuardChange) {
	changes = slices.Concat(
		guardChanges(before.Settings, m.Settings),
		patternChanges("allow_restoring", report.Loosens, before.AllowRestoring, m.AllowRestoring),
	)
	for _, key := range keysOfBoth(before.AllowWidening.V, m.AllowWidening.V) {
		subject := diag.Format("allow_widening for %s", diag.Name(key))
		changes = append(changes,
			bodyChanges(subject, report.Loosens, before.AllowWidening.V[key], m.AllowWidening.V[key])...)
	}
	for _, label := range keysOfBoth(before.ForbidAccess.V, m.ForbidAccess.V) {
		old, now := before.ForbidAccess.V[label], m.ForbidAccess.V[label]
		subject := diag.Format("forbid_access %s", diag.Quoted(label))
		changes = append(changes, bodyChanges(subject, report.Tightens, old.V.Access, now.V.Access)...)
		if old.IsKnown && now.IsKnown {
			for _, change := range patternChanges("its except", report.Loosens, old.V.Except, now.V.Except) {
				change.What = diag.Format("%s: %s", subject, change.What)
				changes = append(changes, change)
			}
		}
	}
	return changes
}

func keysOfBoth[V any](a, b map[string]V) []string {
	return lists.SortedSet(lists.SortedKeys(a), lists.SortedKeys(b))
}

// bodyChanges is for an approval or a rule. It takes the way in which more access in it changes the guard.
func bodyChanges(subject diag.Phrase, more report.Direction, before, after text) (changes []report.GuardChange) {
	note := func(direction report.Direction, words string, wider, narrower text) {
		withLimits := more == report.Loosens // a rule forbids a read whatever its filter
		parts := report.AccessOf(access.Beyond(parseBody(wider), parseBody(narrower)), withLimits)
		if len(parts) > 0 {
			const mostParts = 5
			what := diag.Format("%s "+words+" %s", subject, diag.Join(parts[:min(len(parts), mostParts)], "; "))
			if len(parts) > mostParts {
				what = what.And(diag.Words("; and more"))
			}
			changes = append(changes, report.GuardChange{Direction: direction, What: what})
		}
	}
	if before != after {
		note(more, "now covers", after, before)
		note(more.Reversed(), "no longer covers", before, after)
	}
	return changes
}

// parseBody reads a null value as no access. Any problem in it has been reported with the configuration.
func parseBody(body text) role.Role {
	parsed, _ := role.ParseText(body.V)
	return parsed
}
