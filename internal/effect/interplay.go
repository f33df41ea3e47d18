package effect

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/role"
)

// Interplaying gives the parts of the shifts' people who get, from another mapping, a role that works together
// with one that changes for them. They may gain what the others do not, or lose what only the two roles gave.
func (t Transition) Interplaying(shifts []Shift) (parts []Shift) {
	const mostPairs, mostParts = 20_000, 100
	mapped, pairs := t.MappedRoles(), 0
	for _, s := range shifts {
		if s.After.Kind != estate.RoleMapping || pairs > mostPairs {
			continue
		}
		changing := t.changingEntries(s)
		for _, name := range mapped {
			if pairs++; len(parts) >= mostParts || lists.HasSorted(s.After.Roles, name) {
				continue
			}
			if access.MayInterplay(changing, t.After.Roles[name].Body) {
				parts = append(parts, t.AlsoHolding(s, name)...)
			}
		}
	}
	return lists.DistinctBy(parts, Shift.ID)
}

// changingEntries has the old and the new index entries of the roles that a holder gets, loses or has edited.
func (t Transition) changingEntries(s Shift) (all role.Role) {
	for _, name := range lists.SortedSet(s.Before.Roles, s.After.Roles) {
		if t.changesRole(name) || lists.HasSorted(s.Before.Roles, name) != lists.HasSorted(s.After.Roles, name) {
			before, after := t.Before.Roles[name].Body, t.After.Roles[name].Body
			all.Indices = slices.Concat(all.Indices, before.Indices, after.Indices)
		}
	}
	return all
}

// ofInterplay gives the gains of people whom the known outcomes do not name as gaining, and likewise the losses.
func (t Transition) ofInterplay(shifts []Shift, known []Outcome) (outcomes []Outcome) {
	for _, o := range t.Outcomes(t.Interplaying(shifts)) {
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
