package gate

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
)

// Unprotected is a name in always that the rule does little or nothing for.
type Unprotected struct {
	Label, Name string
	IsGroup     bool
	// IsNobody means that no user or mapping has the name. Otherwise they lack the access, or a part of it.
	IsNobody bool
}

// Unprotected leaves out those to whom this very run gives the access.
func (p Protection) Unprotected(t effect.Transition) (all []Unprotected) {
	if p.Always == nil {
		return nil
	}
	hasIt := func(s effect.Shift) bool { return p.isHeldBy(t.Before, s.Before) || p.isHeldBy(t.After, s.After) }
	for _, name := range p.Always.names(t.Before) {
		for _, user := range name.users {
			if !hasIt(effect.Shift{Before: user, After: user}) {
				all = append(all, Unprotected{Label: p.Label, Name: user.Name})
			}
		}
		if len(name.users) > 0 {
			continue
		}
		if mapped := name.mappedPeople(t); !slices.ContainsFunc(append(mapped, t.ShiftOfPeople(name.rule)), hasIt) {
			isNobody := len(mapped) == 0
			all = append(all, Unprotected{p.Label, name.pattern.String(), name.isGroup, isNobody})
		}
	}
	return all
}

// mappedPeople gives the alternatives of mappings' rules that ask for the name.
func (name listedName) mappedPeople(t effect.Transition) (shifts []effect.Shift) {
	for _, mapping := range lists.SortedKeys(t.After.Mappings) {
		for _, people := range t.After.Mappings[mapping].Body.Rule.Alternatives() {
			if rule.Follows(people, name.rule) {
				shifts = append(shifts, t.ShiftOfPeople(people))
			}
		}
	}
	return shifts
}

// isHeldBy lets a reader have a filter or a field list, unless the rule picks fields.
func (p Protection) isHeldBy(e estate.Estate, holder estate.Holder) bool {
	isOnlyALimit := func(r access.Reason) bool {
		return slices.Contains([]access.Kind{access.AllDocuments, access.SomeDocuments, access.AllFields}, r.Kind)
	}
	lacking := access.Gains(estate.Merged(e.Gets(holder).Roles), p.Access, nil)
	return lists.All(lacking, isOnlyALimit)
}
