package estate

import (
	"slices"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/mapping/rule"
)

// SignIn gives roles to those who sign in through a realm that uses mappings.
type SignIn struct {
	mappings  []string // the enabled ones, sorted
	bodies    []mapping.Mapping
	anonymous []string
}

func (e Estate) SignIn() SignIn {
	s := SignIn{anonymous: e.AnonymousRoles()}
	for _, name := range lists.SortedKeys(e.Mappings) {
		if body := e.Mappings[name].Body; body.Enabled {
			s.mappings, s.bodies = append(s.mappings, name), append(s.bodies, body)
		}
	}
	return s
}

// People gives those who match a rule, with the roles of every mapping that they all surely match.
func (s SignIn) People(name string, people rule.Rule) Holder {
	return s.holder(Holder{Kind: RoleMapping, Name: name, People: people}, func(m mapping.Mapping) ([]string, bool) {
		if !rule.Follows(people, m.Rule) {
			return nil, true
		}
		return m.Roles, len(m.Templates) == 0
	})
}

// Person gives one person, whose templates can be rendered.
func (s SignIn) Person(label string, person rule.Person) Holder {
	rolesFrom := func(m mapping.Mapping) ([]string, bool) { return m.RolesFor(person) }
	return s.holder(Holder{Kind: Person, Name: label}, rolesFrom)
}

func (s SignIn) holder(h Holder, rolesFrom func(mapping.Mapping) (roles []string, areAll bool)) Holder {
	h.GivenBy = map[string][]string{}
	for i, name := range s.mappings {
		roles, areAll := rolesFrom(s.bodies[i])
		for _, given := range roles {
			h.GivenBy[given] = slices.Compact(append(h.GivenBy[given], name))
		}
		if !areAll {
			h.Unsettled = append(h.Unsettled, name)
		}
	}
	h.Roles = lists.SortedSet(lists.SortedKeys(h.GivenBy), s.anonymous)
	return h
}
