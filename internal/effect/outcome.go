package effect

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// Outcome is what holders with the same roles gain and lose, from all their roles together.
type Outcome struct {
	Shifts        []Shift
	Gains, Losses access.Reasons
	// Lifted are the gains that no role gives alone, and Lifts the pairs of roles that bring them about.
	Lifted access.Reasons
	Lifts  []Lift
	// MissingRoles are newly given, and do not exist.
	MissingRoles []string
}

// Outcomes compares each set of roles once.
func (t Transition) Outcomes(shifts []Shift) []Outcome {
	rolesOf := func(s Shift) string { return diag.List(s.Before.Roles) + "\n" + diag.List(s.After.Roles) }
	return work.Map(lists.GroupBy(shifts, rolesOf), t.outcomeOf)
}

func (t Transition) outcomeOf(alike []Shift) Outcome {
	s := alike[0]
	had, has := t.Before.Gets(s.Before).Roles, t.After.Gets(s.After).Roles
	before, after := estate.Merged(had), estate.Merged(has)
	o := Outcome{Shifts: alike}
	o.Gains, o.Losses = access.Gains(before, after, t.Actions), access.Losses(before, after, t.Actions)
	if t.After.Unread[estate.Roles] == nil {
		o.MissingRoles = lists.Filter(s.After.Roles, func(name string) bool {
			return !lists.HasSorted(s.Before.Roles, name) && t.After.Roles.Lacks(name)
		})
	}
	if len(has) < 2 || len(o.Gains) == 0 {
		return o
	}

	// A third role may have shown them all of it already.
	if lifts := t.liftsFor(had, has); len(lifts) > 0 {
		each := work.Map(lists.SortedKeys(has), func(name string) role.Role { return has[name] })
		if o.Lifted = access.Lifted(before, after, each); len(o.Lifted) > 0 {
			o.Lifts = lifts
		}
	}
	return o
}

// Overlaps gives the lifts for people who match two mappings, of which each gives one of the two roles.
func (t Transition) Overlaps(shifts []Shift) (outcomes []Outcome) {
	const mostOverlaps = 100
	mapped := lists.Filter(shifts, func(s Shift) bool {
		return s.After.Kind == estate.RoleMapping && len(s.population.byTemplate) == 0
	})
	if len(mapped) == 0 {
		return nil
	}

	var overlaps []Shift
	for _, lift := range t.PossibleLifts(t.MappedRoles()) {
		for _, s := range mapped {
			holdsOnlyOne := lists.HasSorted(s.After.Roles, lift.Role) && !lists.HasSorted(s.After.Roles, lift.With)
			if holdsOnlyOne && len(overlaps) < mostOverlaps {
				overlaps = append(overlaps, t.AlsoHolding(s, lift.With)...)
			}
		}
	}
	// Where one rule follows from the other, the people are among the shifts already.
	overlaps = lists.DistinctBy(slices.Concat(shifts, overlaps), Shift.ID)[len(shifts):]
	for _, o := range t.Outcomes(overlaps) {
		if len(o.Lifts) > 0 { // all else that they gain, they gain by one of the mappings
			outcomes = append(outcomes, Outcome{Shifts: o.Shifts, Gains: o.Lifted, Lifted: o.Lifted, Lifts: o.Lifts})
		}
	}
	return outcomes
}
