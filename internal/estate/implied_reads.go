package estate

import (
	"maps"
	"slices"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// WithImpliedReads adds to each role, and to those of the keys, the index entries that the server adds for its
// application privileges. Privileges that no stored role has are assumed to imply all such entries, without limits.
func (e Estate) WithImpliedReads() Estate {
	keyOf := func(body role.Role) string { return role.Role{Applications: body.Applications}.AccessKey() }
	known, names := map[string][]role.IndexEntry{}, []string{}
	for _, implied := range e.ImpliedReads {
		known[keyOf(implied)] = implied.Indices
		for _, entry := range implied.Indices {
			names = lists.SortedSet(names, entry.Names)
		}
	}
	if len(names) == 0 {
		return e
	}
	withImplied := func(body role.Role) role.Role {
		entries, isKnown := known[keyOf(body)]
		if !isKnown && len(body.Applications) > 0 {
			entries = []role.IndexEntry{{Names: names, Privileges: []string{"read"}}}
		}
		body.Indices = append(slices.Clip(body.Indices), entries...)
		return body
	}
	eachWithImplied := func(bodies map[string]role.Role) map[string]role.Role {
		bodies = maps.Clone(bodies)
		for name, body := range bodies {
			bodies[name] = withImplied(body)
		}
		return bodies
	}

	e.Roles, e.Keys, e.ImpliedReads = maps.Clone(e.Roles), slices.Clone(e.Keys), nil
	for name, stored := range e.Roles {
		stored.Body = withImplied(stored.Body)
		e.Roles[name] = stored
	}
	for i, key := range e.Keys {
		e.Keys[i].Descriptors, e.Keys[i].LimitedBy = eachWithImplied(key.Descriptors), eachWithImplied(key.LimitedBy)
	}
	return e
}
