package effect

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
)

// editOf gives the role for the search for lifts, as it changes from a baseline.
func editOf(c RoleChange, baseline role.Role) access.Edit {
	switch {
	case c.Verdict == plan.Released:
		return access.Edit{Before: baseline, After: baseline}
	case c.After == nil, c.Verdict == plan.Noop && c.Before.Disabled:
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
	lifts := EachPairOnce(access.FindLifts(edits, lifters))
	for i, c := range changes {
		changes[i].Lifts = lifts[c.Name]
	}
	return changes
}

// EachPairOnce keeps a lift between two edited roles only under the one that does the lifting.
func EachPairOnce(byRole map[string][]access.Lift) map[string][]access.Lift {
	kept := make(map[string][]access.Lift, len(byRole))
	for name, lifts := range byRole {
		kept[name] = lists.Filter(lifts, func(lift access.Lift) bool {
			isThisPair := func(other access.Lift) bool { return other.With == name }
			return !lift.IsOwn || !slices.ContainsFunc(byRole[lift.With], isThisPair)
		})
	}
	return kept
}

// HeldLift is a lift that somebody really gets, through an edit of the Role.
type HeldLift struct {
	access.Lift
	Role    string
	Holders []estate.Holder
}

// HeldLifts gives the lifts that the edits of some roles, which are sorted, bring about for the holders.
func HeldLifts(before, after estate.Estate, holders []estate.Holder, lifters []string) (found []HeldLift) {
	for _, alike := range lists.GroupBy(holders, func(h estate.Holder) string { return diag.List(h.Roles) }) {
		held, had, has := alike[0].Roles, before.Gets(alike[0]).Roles, after.Gets(alike[0]).Roles
		edits, inOrder := map[string]access.Edit{}, []access.Edit(nil)
		for _, name := range held {
			edits[name] = access.Edit{Before: had[name], After: has[name]}
			inOrder = append(inOrder, edits[name])
		}

		lifts := access.FindLifts(edits, lists.Filter(held, func(name string) bool { return lists.HasSorted(lifters, name) }))
		if len(lifts) == 0 || !access.GrowTogether(inOrder...) { // a third role may have shown them all of it already
			continue
		}
		for _, name := range lists.SortedKeys(lifts) {
			for _, lift := range lifts[name] {
				found = append(found, HeldLift{lift, name, alike})
			}
		}
	}
	return found
}
