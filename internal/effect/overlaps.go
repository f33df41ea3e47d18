package effect

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/role"
)

// An overlap is the people who match several mappings, and so hold the roles of all of them.

// Among gives the part of a shift's people who also match a rule, if there may be any.
func (t Transition) Among(s Shift, also rule.Rule) (Shift, bool) {
	p := s.population
	if rule.Follows(p.people, also) {
		return s, true
	}
	if p.people = rule.AllOf(p.people, also); !p.people.MayMatch() {
		return Shift{}, false
	}
	part := t.shiftOf(p, s.Mappings)
	part.IsOverlap = true
	return part, true
}

// AlsoHolding gives the parts of a shift's people who get a further role after the transition, by another mapping.
func (t Transition) AlsoHolding(s Shift, role string) (parts []Shift) {
	for _, name := range t.signInAfter.MappingsGiving(role) {
		if part, mayExist := t.alsoReceiving(s, []mappedRole{{name, role}}); mayExist {
			parts = append(parts, part)
		}
	}
	return parts
}

// AlsoHoldingMost narrows a shift's people to those who get each of some further roles in turn, by the first
// mapping that can give it to them. It skips a role that would leave nobody, or nobody who is wanted.
func (t Transition) AlsoHoldingMost(s Shift, roles []string, isWanted func(Shift) bool) Shift {
	if len(roles) < 2 {
		for _, role := range roles {
			if parts := lists.Filter(t.AlsoHolding(s, role), isWanted); len(parts) > 0 {
				return parts[0]
			}
		}
		return s
	}

	// Most mappings go together, and to add hundreds of them one by one would take minutes.
	var further []mappedRole
	for _, role := range roles {
		if mappings := t.signInAfter.MappingsGiving(role); len(mappings) > 0 {
			further = append(further, mappedRole{mappings[0], role})
		}
	}
	if len(further) == 0 {
		return s
	}
	if part, mayExist := t.alsoReceiving(s, further); mayExist && isWanted(part) {
		return part
	}
	half := len(roles) / 2
	return t.AlsoHoldingMost(t.AlsoHoldingMost(s, roles[:half], isWanted), roles[half:], isWanted)
}

// mappedRole is one that a mapping gives, or that its template could.
type mappedRole struct{ mapping, role string }

// alsoReceiving gives the part of a shift's people who get all the further roles, if there may be any.
func (t Transition) alsoReceiving(s Shift, further []mappedRole) (Shift, bool) {
	var rules []rule.Rule
	var mappings []string
	s.population.byTemplate = slices.Clip(s.population.byTemplate)
	for _, g := range further {
		body := t.After.Mappings[g.mapping].Body
		rules, mappings = append(rules, body.Rule), append(mappings, g.mapping)
		if i := slices.IndexFunc(body.Templates, func(t mapping.Template) bool { return t.CouldGive(g.role) }); i >= 0 {
			s.population.byTemplate = append(s.population.byTemplate, templateRole{body.Templates[i].Key(), g.role})
		}
	}

	part, mayExist := t.Among(s, rule.AllOf(rules...))
	if !mayExist {
		return Shift{}, false
	}
	part = t.withTemplateRoles(part, part.population)
	part.Mappings, part.IsOverlap = lists.SortedSet(s.Mappings, mappings), true
	return part, true
}

// CombiningOverlaps gives the parts of the shifts' people who also get one of some roles from another mapping, if that
// role may combine with one that changes for them. They may gain what the others do not, or lose what only both gave.
func (t Transition) CombiningOverlaps(shifts []Shift, roles []string, mostParts int) (parts []Shift) {
	for _, s := range shifts {
		if !s.IsOfMappings() {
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

// changingEntries has the old and the new index entries of the ChangingRoles.
func (t Transition) changingEntries(s Shift) (all role.Role) {
	for _, name := range t.ChangingRoles(s) {
		all.Indices = slices.Concat(all.Indices, t.Before.Roles[name].Body.Indices, t.After.Roles[name].Body.Indices)
	}
	return all
}
