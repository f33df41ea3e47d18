package denial

import (
	"slices"

	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
)

// Subject is the holder whom a question is about.
type Subject struct {
	estate.Holder
	// Person is set for someone who signs in through mappings.
	Person                *rule.Person
	IsDisabled, IsBuiltIn bool
	// Sources say where each role comes from.
	Sources map[string][]Source
	// CurrentRoles are the holder's, or for a key those that its owner has now, as far as an API shows them.
	CurrentRoles []string
}

// Source is where a role comes from. Name is that of the user, the mapping, or the key's owner.
type Source struct {
	Kind SourceKind
	Name string
}

type SourceKind int

const (
	FromUser SourceKind = iota
	FromMapping
	FromAnonymousAccess
	FromKeysCopy
	FromKeysDescriptors
)

// User finds a native or built-in user, even a disabled one.
func User(e estate.Estate, name string) (s Subject, exists bool) {
	user, exists := e.Users[name]
	s = newSubject(estate.Holder{Kind: estate.User, Name: name, Roles: lists.SortedSet(user.Roles, e.AnonymousRoles())})
	s.IsDisabled, s.IsBuiltIn = user.IsDisabled, user.IsBuiltIn
	s.addSource(user.Roles, Source{FromUser, name})
	s.addSource(e.AnonymousRoles(), Source{Kind: FromAnonymousAccess})
	return s, exists
}

// SignIn gives someone who signs in. If that is a native user, it gives the user.
func SignIn(e estate.Estate, person rule.Person) Subject {
	signIn := e.SignIn()
	if user, isNative := signIn.NativeUser(person); isNative {
		s, _ := User(e, user.Name)
		return s
	}
	s := newSubject(signIn.Person(person.Username, person))
	s.Person = &person
	for name, mappings := range s.GivenBy {
		for _, mapping := range mappings {
			s.addSource([]string{name}, Source{FromMapping, mapping})
		}
	}
	s.addSource(e.AnonymousRoles(), Source{Kind: FromAnonymousAccess})
	return s
}

// Key finds an API key that is in force.
func Key(e estate.Estate, id string) (s Subject, exists bool) {
	holders := e.KeyHolders()
	i := slices.IndexFunc(holders, func(holder estate.Holder) bool { return holder.Name == id })
	if i < 0 {
		return Subject{}, false
	}
	s = newSubject(holders[i])
	s.addSource(lists.SortedKeys(s.Key.LimitedBy), Source{FromKeysCopy, s.Key.Owner})
	s.addSource(lists.SortedKeys(s.Key.Descriptors), Source{Kind: FromKeysDescriptors})

	s.CurrentRoles = lists.SortedKeys(s.Key.LimitedBy)
	if owner, isListed := User(e, s.Key.Owner); isListed && s.Key.IsOwnerNative {
		s.CurrentRoles = owner.Roles
	}
	return s, true
}

func newSubject(holder estate.Holder) Subject {
	return Subject{Holder: holder, Sources: map[string][]Source{}, CurrentRoles: holder.Roles}
}

func (s Subject) addSource(roles []string, source Source) {
	for _, name := range lists.SortedSet(roles) {
		s.Sources[name] = append(s.Sources[name], source)
	}
}
