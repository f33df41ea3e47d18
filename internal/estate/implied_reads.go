package estate

import (
	"maps"
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// WithImpliedReads adds to each role, and to those of the keys, the index entries that the server adds for its
// application privileges. Privileges that no stored role has are assumed to imply all such entries, without limits.
func (e Estate) WithImpliedReads() Estate {
	known, names := e.impliedByApplications(), []string{}
	for _, implied := range e.ImpliedReads {
		for _, entry := range implied.Indices {
			names = lists.SortedSet(names, entry.Names)
		}
	}
	if len(names) == 0 {
		return e
	}
	withImplied := func(body role.Role) role.Role {
		entries, isKnown := known[onlyApplications(body).AccessKey()]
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

// WithImpliedReadsAsIn lets a role whose application privileges have only been narrowed since an earlier estate imply
// what it did there. Otherwise it would be assumed to imply everything, and a revocation would count as a gain.
func (e Estate) WithImpliedReadsAsIn(earlier Estate) Estate {
	known := earlier.impliedByApplications()
	if len(known) == 0 {
		return e
	}
	e.ImpliedReads = slices.Clip(e.ImpliedReads)
	for _, name := range lists.SortedKeys(e.Roles) {
		had, has := onlyApplications(earlier.Roles[name].Body), onlyApplications(e.Roles[name].Body)
		entries, wasKnown := known[had.AccessKey()]
		_, isKnown := known[has.AccessKey()]
		hasNewApplications := len(has.Applications) > 0 && !isKnown
		if wasKnown && hasNewApplications && len(access.Exceeds(has, had)) == 0 {
			has.Indices = entries
			e.ImpliedReads = append(e.ImpliedReads, has)
		}
	}
	return e
}

func (e Estate) impliedByApplications() map[string][]role.IndexEntry {
	byKey := make(map[string][]role.IndexEntry, len(e.ImpliedReads))
	for _, implied := range e.ImpliedReads {
		byKey[onlyApplications(implied).AccessKey()] = implied.Indices
	}
	return byKey
}

func onlyApplications(body role.Role) role.Role { return role.Role{Applications: body.Applications} }
