package effect

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/role"
)

// Interplaying gives the parts of the shifts' people who get, from another mapping, one of some roles that works
// together with one that changes for them. They may gain what the others do not, or lose what only both roles gave.
func (t Transition) Interplaying(shifts []Shift, roles []string, mostParts int) (parts []Shift) {
	for _, s := range shifts {
		if s.After.Kind != estate.RoleMapping {
			continue
		}
		changing := t.changingEntries(s)
		for _, name := range roles {
			mayAddPart := len(parts) < mostParts && !lists.HasSorted(s.After.Roles, name)
			if mayAddPart && access.MayCombine(changing, t.After.Roles[name].Body) {
				parts = append(parts, t.AlsoHolding(s, name)...)
			}
		}
	}
	return lists.DistinctBy(parts, Shift.ID)
}

// ChangingRoles names the roles that a holder gets, loses or has edited.
func (t Transition) ChangingRoles(s Shift) []string {
	return lists.Filter(lists.SortedSet(s.Before.Roles, s.After.Roles), func(name string) bool {
		return t.changesRole(name) || lists.HasSorted(s.Before.Roles, name) != lists.HasSorted(s.After.Roles, name)
	})
}

// changingEntries has the old and the new index entries of the ChangingRoles.
func (t Transition) changingEntries(s Shift) (all role.Role) {
	for _, name := range t.ChangingRoles(s) {
		all.Indices = slices.Concat(all.Indices, t.Before.Roles[name].Body.Indices, t.After.Roles[name].Body.Indices)
	}
	return all
}

// ofInterplay gives the gains of people whom the known outcomes do not name as gaining, and likewise the losses.
func (t Transition) ofInterplay(shifts []Shift, known []Outcome) (outcomes []Outcome) {
	// A warning can show only a few of these, so it does not look for them all.
	const mostPairs, mostParts = 20_000, 100
	roles := t.MappedRoles()
	mapped := lists.Filter(shifts, func(s Shift) bool { return s.After.Kind == estate.RoleMapping })
	mapped = mapped[:min(len(mapped), 1+mostPairs/(1+len(roles)))]

	for _, o := range t.Outcomes(t.Interplaying(mapped, roles, mostParts)) {
		for _, s := range o.Shifts {
			further := Outcome{Shifts: []Shift{s}, Gains: o.Gains, Losses: o.Losses, Lifted: o.Lifted, Lifts: o.Lifts}
			for _, other := range known {
				if slices.ContainsFunc(other.Shifts, s.isPartOf) {
					further.leaveOutHeadingsOf(other)
				}
			}
			if len(further.Gains)+len(further.Losses) > 0 {
				outcomes = append(outcomes, further)
			}
		}
	}
	return outcomes
}

func (o *Outcome) leaveOutHeadingsOf(other Outcome) {
	if len(other.Gains) > 0 {
		o.Gains, o.Lifted, o.Lifts = nil, nil, nil
	}
	if len(other.Losses) > 0 {
		o.Losses = nil
	}
}

func (s Shift) isPartOf(wider Shift) bool {
	isLacking := func(given templateRole) bool { return !slices.Contains(s.population.byTemplate, given) }
	return wider.After.Kind == estate.RoleMapping && !slices.ContainsFunc(wider.population.byTemplate, isLacking) &&
		rule.Follows(s.After.People, wider.After.People)
}
