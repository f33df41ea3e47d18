package effect

import (
	"maps"
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/item"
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

// Lift is one that the Role brings about, by being edited or newly given.
type Lift struct {
	access.Lift
	Role string
}

func findLifts(edits map[string]access.Edit, lifters []string) (lifts []Lift) {
	byRole := access.FindLifts(edits, lifters)
	for _, name := range lists.SortedKeys(byRole) {
		for _, lift := range byRole[name] {
			lifts = append(lifts, Lift{lift, name})
		}
	}
	return lifts
}

// liftsFor gives the lifts among the roles that one holder has before and after.
func (t Transition) liftsFor(had, has item.Bodies[role.Role]) []Lift {
	edits := make(map[string]access.Edit, len(has))
	var lifters []string
	for _, name := range lists.SortedKeys(has) {
		before, wasHeld := had[name]
		if edits[name] = (access.Edit{Before: before, After: has[name]}); !wasHeld || t.changesRole(name) {
			lifters = append(lifters, name)
		}
	}
	return findLifts(edits, lifters)
}

// PossibleLifts gives the lifts between any two of some roles, whoever holds them.
func (t Transition) PossibleLifts(roles []string) []Lift {
	had, has := t.Before.RolesNamed(roles), t.After.RolesNamed(roles)
	maps.DeleteFunc(had, func(name string, _ role.Role) bool { return len(t.NewlyGiving(name)) > 0 })
	return t.liftsFor(had, has)
}

// NewlyGiving names the changed mappings that may give a role to somebody who did not get it from them.
func (t Transition) NewlyGiving(role string) []string {
	return lists.Filter(t.changedMappings, func(name string) bool {
		before, after := t.Before.Mappings[name].Body, t.After.Mappings[name].Body
		if !slices.Contains(after.Roles, role) {
			return after.CouldGive(role) && len(access.MappingGains(before, after)) > 0
		}
		after.Roles = []string{role}
		return len(access.MappingGains(before, after)) > 0
	})
}
