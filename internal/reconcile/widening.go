package reconcile

import (
	"slices"

	"terraform-provider-esroles/internal/access"
)

// reviewAccess finds the roles that may allow more than before, and refuses those in ForbidWidening. It gives
// nil while a verdict is open, since Terraform does not let a map's keys change between its two plans.
func (p *planner) reviewAccess() map[string][]string {
	widened := map[string][]string{}
	for _, name := range sortedKeys(p.Desired.Roles) {
		reasons := p.reasonsToReview(name)
		if len(reasons) == 0 {
			continue
		}
		widened[name] = reasons
		if p.Desired.ForbidWidening.Matches(name) {
			p.report.Fail(InRole(name, ""), "Role may not be widened", "Role %q matches forbid_widening, and it:\n\n%s\n\n"+
				"Undo the change. If it is meant, take the role out of forbid_widening for this run.", name, indented(reasons))
		}
	}
	open := namesWith(p.verdicts, Undecided)
	p.checkGuardOfReplacement(open)
	if len(open) > 0 {
		return nil
	}
	return widened
}

func (p *planner) reasonsToReview(name string) []string {
	switch existing := p.existing[name]; {
	case p.verdicts[name] == Created:
		return []string{"is new"}
	case p.verdicts[name] != Updated:
		return nil
	case p.server.Disables(existing):
		return []string{"is no longer disabled by the licence"}
	default:
		return access.Exceeds(p.Desired.Roles[name], existing)
	}
}

// checkGuardOfReplacement refuses a replacement in which forbid_widening could
// only decide during apply: by then, the old set's roles would be deleted.
func (p *planner) checkGuardOfReplacement(open []string) {
	guarded := len(p.Desired.ForbidWidening) > 0
	undecided := p.GuardsUnknown || guarded && p.DeletionsUnknown || slices.ContainsFunc(open, p.Desired.ForbidWidening.Matches)
	if undecided && len(p.replaced.Roles) > 0 {
		p.report.Fail(AtArgument("forbid_widening"), "Cannot check a replacement for widening", "Some of the set's values are not known until "+
			"apply, and a refusal then would leave its roles deleted. Apply without replacing the set first.")
	}
}
