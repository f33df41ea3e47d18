package effect

import (
	"fmt"
	"maps"
	"slices"

	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/work"
)

// Nobody can list those who sign in through mappings, so they are taken in populations: each alternative of a
// rule, such as one of its groups. A population has the roles of every mapping that all its people surely match.

type population struct {
	mapping string // whose rule it comes from
	people  rule.Rule
	// byTemplate narrows it to those to whom templates give these roles.
	byTemplate []templateRole
}

type templateRole struct{ templateKey, role string }

func (p population) id() string { return fmt.Sprintf("%s %q", p.people.ID(), p.byTemplate) }

// TemplateRoles are the roles that templates are supposed to give to a shift's people.
func (s Shift) TemplateRoles() []string {
	return work.Map(s.population.byTemplate, func(given templateRole) string { return given.role })
}

// shiftsOfMappings gives the populations that a changed mapping reaches, or that hold any of the roles.
func (t Transition) shiftsOfMappings(roles []string) []Shift {
	reachesEverybody := holdsAny(t.After.AnonymousRoles(), roles)
	isInvolved := func(name string) bool {
		body := t.After.Mappings[name].Body
		if reachesEverybody || t.changesMapping(name) || holdsAny(body.Roles, roles) {
			return true
		}
		return len(body.Templates) > 0 && slices.ContainsFunc(roles, body.CouldGive)
	}
	involved := lists.Filter(t.allMappings, isInvolved)
	if len(involved) == 0 {
		return nil
	}

	// Those of the involved mappings come first, and so give their names to a population that others share.
	populations := t.populationsOf(lists.Distinct(slices.Concat(involved, t.allMappings)))
	shiftsOf := func(p population) []Shift { return t.shiftsOf(p, involved, roles) }
	return slices.Concat(work.Map(populations, shiftsOf)...)
}

func (t Transition) populationsOf(mappings []string) (all []population) {
	for _, name := range mappings {
		for _, cluster := range []estate.Estate{t.After, t.Before} {
			for _, people := range matchedBy(cluster, name).Alternatives() {
				all = append(all, population{mapping: name, people: people})
			}
		}
	}
	divided := work.Map(lists.DistinctBy(all, population.id), t.ruleEdits().divide)
	return lists.DistinctBy(slices.Concat(divided...), population.id)
}

// matchedBy matches nobody if the mapping is missing or disabled.
func matchedBy(e estate.Estate, mapping string) rule.Rule {
	if body := e.Mappings[mapping].Body; body.Enabled {
		return body.Rule
	}
	return rule.Rule{}
}

// shiftsOf gives the shift of a population if it has one, and one more for each role that a template may give it.
func (t Transition) shiftsOf(p population, involved, roles []string) (shifts []Shift) {
	matched := lists.SortedSet(t.signInBefore.MappingsOf(p.people), t.signInAfter.MappingsOf(p.people))
	mappings := lists.Filter(matched, func(name string) bool { return lists.HasSorted(involved, name) })
	if len(mappings) == 0 || !p.people.MayMatch() {
		return nil
	}

	plain := t.shiftOf(p, mappings)
	shifts = append(shifts, plain)
	for _, given := range t.templateRolesOf(lists.SortedSet(plain.Before.Unsettled, plain.After.Unsettled)) {
		p.byTemplate = []templateRole{given}
		shifts = append(shifts, t.withTemplateRoles(plain, p))
	}
	return lists.Filter(shifts, func(s Shift) bool {
		return !slices.Equal(s.Before.Roles, s.After.Roles) || holdsAny(s.After.Roles, roles)
	})
}

// templateRolesOf gives each existing role that a template of the mappings could give, before or after.
func (t Transition) templateRolesOf(mappings []string) (all []templateRole) {
	for _, name := range mappings {
		existing := lists.SortedSet(lists.SortedKeys(t.Before.Roles), t.changedRoles)
		before, after := t.Before.Mappings[name].Body, t.After.Mappings[name].Body
		for _, template := range slices.Concat(before.Templates, after.Templates) {
			key := template.Key()
			for _, role := range lists.Filter(existing, template.Names().Matches) {
				all = append(all, templateRole{key, role})
			}
		}
	}
	return lists.Distinct(all)
}

func (t Transition) shiftOf(p population, mappings []string) Shift {
	return t.withTemplateRoles(Shift{
		Before: t.signInBefore.People(p.mapping, p.people), After: t.signInAfter.People(p.mapping, p.people),
		Mappings: mappings,
	}, p)
}

func (t Transition) withTemplateRoles(s Shift, p population) Shift {
	s.population = p
	for _, given := range p.byTemplate {
		s.Before, s.After = given.addTo(s.Before, t.Before), given.addTo(s.After, t.After)
	}
	return s
}

func (given templateRole) addTo(holder estate.Holder, e estate.Estate) estate.Holder {
	givers := lists.Filter(holder.Unsettled, func(name string) bool {
		return hasTemplate(e.Mappings[name].Body, given.templateKey)
	})
	if len(givers) > 0 {
		holder.GivenBy = maps.Clone(holder.GivenBy)
		holder.GivenBy[given.role] = lists.SortedSet(holder.GivenBy[given.role], givers)
		holder.Roles = lists.SortedSet(holder.Roles, []string{given.role})
	}
	return holder
}

// ShiftOfPeople is for those of whom nothing is known but that they match a rule.
func (t Transition) ShiftOfPeople(people rule.Rule) Shift {
	return t.shiftOf(population{people: people}, nil)
}

// MappedRoles names the existing roles that a mapping gives after the transition, or that its template could, sorted.
func (t Transition) MappedRoles() (names []string) {
	existing := lists.SortedKeys(t.After.Roles)
	for _, stored := range t.After.Mappings {
		if stored.Body.Enabled {
			names = append(names, stored.Body.Roles...)
			for _, template := range stored.Body.Templates {
				names = append(names, lists.Filter(existing, template.Names().Matches)...)
			}
		}
	}
	return lists.SortedSet(names)
}

// Broadest leaves out the people whom another of the shifts includes.
func Broadest(shifts []Shift) []Shift {
	people := lists.Filter(shifts, Shift.IsOfMappings)
	index := rule.NewIndex(work.Map(people, func(s Shift) rule.Rule { return s.After.People }))
	isLeftOut := make([]bool, len(people))
	for i, s := range slices.Backward(people) { // of two that include each other, the first stays
		isLeftOut[i] = slices.ContainsFunc(index.Following(s.After.People), func(wider int) bool {
			return wider != i && !isLeftOut[wider] && len(people[wider].population.byTemplate) == 0
		})
	}

	kept := lists.Filter(shifts, func(s Shift) bool { return !s.IsOfMappings() })
	for i, s := range people {
		if !isLeftOut[i] {
			kept = append(kept, s)
		}
	}
	return kept
}
