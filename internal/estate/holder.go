package estate

import (
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// Kind is what a holder is.
type Kind string

const (
	User        Kind = "user"
	RoleMapping Kind = "role_mapping" // the people of one
	APIKey      Kind = "api_key"
	Person      Kind = "person" // someone who is tried against the mappings
)

// Holder is somebody with all the roles that they have, those of anonymous access included.
type Holder struct {
	Kind Kind
	Name string // a key's is its ID
	// Roles are sorted. The server skips a name that has no role.
	Roles []string

	// People are those of a RoleMapping: all whom its rule matches, or a part of them.
	People rule.Rule
	// GivenBy has the mappings that give each role, sorted.
	GivenBy map[string][]string
	// Unsettled are the mappings that may give further roles, by a template or a rule that only the server can decide.
	Unsettled []string

	Key *elastic.APIKey
}

// Holders gives the enabled users, and then the people of each enabled mapping.
func (e Estate) Holders() []Holder {
	signIn := e.SignIn()
	ofMapping := func(name string) Holder { return signIn.People(name, e.Mappings[name].Body.Rule) }
	return append(e.UserHolders(), work.Map(signIn.mappings, ofMapping)...)
}

// UserHolders gives the enabled users.
func (e Estate) UserHolders() (holders []Holder) {
	anonymous := e.AnonymousRoles()
	for _, name := range lists.SortedKeys(e.Users) {
		if user := e.Users[name]; !user.IsDisabled {
			holders = append(holders, Holder{Kind: User, Name: name, Roles: lists.SortedSet(user.Roles, anonymous)})
		}
	}
	return holders
}

// KeyHolders gives the API keys. A key's roles are its own copy, which no edit reaches.
func (e Estate) KeyHolders() []Holder {
	holders := make([]Holder, len(e.Keys))
	for i := range e.Keys {
		holders[i] = Holder{Kind: APIKey, Name: e.Keys[i].ID, Key: &e.Keys[i]}
		holders[i].Roles = lists.SortedKeys(e.Gets(holders[i]).Roles)
	}
	return holders
}

// Grants are what a holder gets.
type Grants struct {
	// Roles are held together, so one can lift the limits of another.
	Roles item.Bodies[role.Role]
	// Descriptors are a key's own. If it has any, it gets only what both they and the Roles allow.
	Descriptors item.Bodies[role.Role]
}

// Gets says what a holder gets on this estate.
func (e Estate) Gets(holder Holder) Grants {
	switch key := holder.Key; {
	case key == nil:
		return Grants{Roles: e.RolesNamed(holder.Roles)}
	case key.LimitedBy == nil: // a cross-cluster key has no owner's roles to be limited by
		return Grants{Roles: key.Descriptors}
	default:
		return Grants{Roles: key.LimitedBy, Descriptors: key.Descriptors}
	}
}

// RolesNamed gives those of some roles that exist.
func (e Estate) RolesNamed(names []string) item.Bodies[role.Role] {
	roles := make(item.Bodies[role.Role], len(names))
	for _, name := range names {
		if stored, exists := e.Roles[name]; exists {
			roles[name] = stored.Body
		}
	}
	return roles
}

// Merged gives one role that allows what the roles do together.
func Merged(roles item.Bodies[role.Role]) role.Role {
	all := make([]role.Role, 0, len(roles))
	for _, name := range lists.SortedKeys(roles) {
		all = append(all, roles[name])
	}
	merged, _ := role.Merge(all) // a category of global that cannot be merged still counts as access
	return merged
}

// AnonymousRoles are those that the server adds to every user's.
func (e Estate) AnonymousRoles() []string {
	for _, user := range e.Users {
		if user.IsAnonymous && !user.IsDisabled {
			return user.Roles
		}
	}
	return nil
}

// HeldRoles names the roles of the holders, sorted.
func HeldRoles(holders []Holder) (names []string) {
	for _, holder := range holders {
		names = append(names, holder.Roles...)
	}
	return lists.SortedSet(names)
}
