package effect

import (
	"slices"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
)

// This file finds what the people of an overlap gain or lose that those of either mapping alone do not.

// liftsInOverlaps gives the lifts for people who match two mappings, of which each gives one of the two roles.
func (t Transition) liftsInOverlaps(shifts []Shift) (outcomes []Outcome) {
	const mostOverlaps = 100
	mapped := lists.Filter(shifts, func(s Shift) bool { return s.IsOfMappings() && len(s.population.byTemplate) == 0 })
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

// furtherInOverlaps gives the gains of people whom no known outcome names as gaining, and likewise the losses.
func (t Transition) furtherInOverlaps(shifts []Shift, known []Outcome) (outcomes []Outcome) {
	// A warning can show only a few of these, so it does not look for them all.
	const mostPairs, mostParts = 20_000, 100
	roles := t.MappedRoles()
	mapped := lists.Filter(shifts, Shift.IsOfMappings)
	mapped = mapped[:min(len(mapped), 1+mostPairs/(1+len(roles)))]

	for _, o := range t.Outcomes(t.CombiningOverlaps(mapped, roles, mostParts)) {
		for _, s := range o.Shifts {
			further := Outcome{Shifts: []Shift{s}, Gains: o.Gains, Losses: o.Losses, Lifted: o.Lifted, Lifts: o.Lifts}
			for _, other := range known {
				if slices.ContainsFunc(other.Shifts, s.isPartOf) {
					further.leaveOutIfKnown(other)
				}
			}
			if len(further.Gains)+len(further.Losses) > 0 {
				outcomes = append(outcomes, further)
			}
		}
	}
	return outcomes
}

// leaveOutIfKnown takes an outcome of the same people or more. If it has any gain, they are already named as gaining.
func (o *Outcome) leaveOutIfKnown(other Outcome) {
	if len(other.Gains) > 0 {
		o.Gains, o.Lifted, o.Lifts = nil, nil, nil
	}
	if len(other.Losses) > 0 {
		o.Losses = nil
	}
}

// isPartOf reports whether the people of a shift are all among those of another.
func (s Shift) isPartOf(wider Shift) bool {
	isGiven := func(given templateRole) bool { return slices.Contains(s.population.byTemplate, given) }
	return wider.IsOfMappings() && lists.All(wider.population.byTemplate, isGiven) &&
		rule.Follows(s.After.People, wider.After.People)
}
