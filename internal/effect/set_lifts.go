package effect

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
)

// editOf gives the role for the search for lifts, as it changes from a baseline.
func editOf(c RoleChange, baseline role.Role) access.Edit {
	switch {
	case c.Verdict == plan.Released:
		return access.Edit{Before: baseline, After: baseline}
	case c.After == nil, c.Verdict == plan.Noop && c.Before.Disabled: // it allows nothing afterwards
		return access.Edit{Before: baseline}
	case c.IsPartial(): // an unknown limit would look like none, so it waits for the plan made during apply
		return access.Edit{Before: baseline}
	default:
		return access.Edit{Before: baseline, After: *c.After}
	}
}

// withLifts adds the lifts that the run newly makes possible between the set's own roles.
func withLifts(changes RoleChanges) RoleChanges {
	lifters := changes.Where(func(c RoleChange) bool { return c.MayLift }).Names()
	if len(lifters) == 0 {
		return changes
	}

	edits := make(map[string]access.Edit, len(changes))
	for _, c := range changes {
		edits[c.Name] = editOf(c, c.Baselines()[0])
	}
	lifts := eachPairOnce(access.FindLifts(edits, lifters))
	for i, c := range changes {
		changes[i].Lifts = lifts[c.Name]
	}
	return changes
}

// eachPairOnce keeps a lift between two edited roles only under the one that does the lifting.
func eachPairOnce(byRole map[string][]access.Lift) map[string][]access.Lift {
	kept := make(map[string][]access.Lift, len(byRole))
	for name, lifts := range byRole {
		kept[name] = lists.Filter(lifts, func(lift access.Lift) bool {
			isThisPair := func(other access.Lift) bool { return other.With == name }
			return !lift.IsOwn || !slices.ContainsFunc(byRole[lift.With], isThisPair)
		})
	}
	return kept
}
