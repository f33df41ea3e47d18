package estate

import (
	"slices"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/work"
)

// SignIn gives roles to those who sign in through a realm that uses mappings.
type SignIn struct {
	mappings  []string // the enabled ones, sorted
	bodies    []mapping.Mapping
	rules     *rule.Index
	anonymous []string
	users     map[string]elastic.User
}

func (e Estate) SignIn() SignIn {
	s := SignIn{anonymous: e.AnonymousRoles(), users: e.Users}
	for _, name := range lists.SortedKeys(e.Mappings) {
		if body := e.Mappings[name].Body; body.Enabled {
			s.mappings, s.bodies = append(s.mappings, name), append(s.bodies, body)
		}
	}
	s.rules = rule.NewIndex(work.Map(s.bodies, func(m mapping.Mapping) rule.Rule { return m.Rule }))
	return s
}

// MappingsOf names the enabled mappings that some people all surely match, sorted.
func (s SignIn) MappingsOf(people rule.Rule) (names []string) {
	for _, i := range s.rules.Following(people) {
		names = append(names, s.mappings[i])
	}
	return names
}

// MappingsGiving names the enabled mappings that give a role, or whose templates could, sorted.
func (s SignIn) MappingsGiving(role string) (names []string) {
	for i := range s.bodies {
		if body := &s.bodies[i]; slices.Contains(body.Roles, role) || len(body.Templates) > 0 && body.CouldGive(role) {
			names = append(names, s.mappings[i])
		}
	}
	return names
}

// People gives those who match a rule, with the roles of every mapping that they all surely match.
func (s SignIn) People(name string, people rule.Rule) Holder {
	h := Holder{Kind: RoleMapping, Name: name, People: people, GivenBy: map[string][]string{}}
	for _, i := range s.rules.Following(people) {
		h.receive(s.mappings[i], s.bodies[i].Roles, len(s.bodies[i].Templates) == 0)
	}
	return s.withRoles(h)
}

// Person gives one person, whose templates can be rendered. A native or built-in user has their own
// roles and skips mappings. So does a user of the file realm, whose own roles no API shows.
func (s SignIn) Person(label string, person rule.Person) Holder {
	h := Holder{Kind: Person, Name: label, GivenBy: map[string][]string{}}
	if user, isNative := s.NativeUser(person); isNative && !user.IsDisabled {
		h.Roles = lists.SortedSet(user.Roles, s.anonymous)
		return h
	}
	if !rule.SkipsMappings(person.Realm) {
		for i, name := range s.mappings {
			roles, areAll := s.bodies[i].RolesFor(person)
			h.receive(name, roles, areAll)
		}
	}
	return s.withRoles(h)
}

// NativeUser gives the native or built-in user that a person is. Someone who has that name and also
// groups signs in through another realm.
func (s SignIn) NativeUser(person rule.Person) (user elastic.User, isNative bool) {
	user, isListed := s.users[person.Username]
	hasOnlyName := person.Realm == "" && person.DN == "" && len(person.Groups) == 0
	return user, isListed && (hasOnlyName || person.Realm == realmOf(user))
}

func realmOf(user elastic.User) string {
	if user.IsBuiltIn {
		return rule.ReservedRealm
	}
	return rule.NativeRealm
}

// receive takes roles that a mapping gives, and whether they are surely all that it does.
func (h *Holder) receive(mapping string, roles []string, areAll bool) {
	for _, given := range roles {
		h.GivenBy[given] = slices.Compact(append(h.GivenBy[given], mapping))
	}
	if !areAll {
		h.Unsettled = append(h.Unsettled, mapping)
	}
}

func (s SignIn) withRoles(h Holder) Holder {
	h.Roles = lists.SortedSet(lists.SortedKeys(h.GivenBy), s.anonymous)
	return h
}
