package access

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/access/query"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// indexGrant is what the index entries on one set of names allow together.
type indexGrant struct {
	owner      owner
	key        string
	entries    []role.IndexEntry
	names      []pattern.Pattern
	restricted bool
	privileges privilegeSet

	// These are made on first use.
	queries []query.Query
	fields  *fieldGrants
}

// inEffect gives the entries that the server does not skip.
func inEffect(entries []role.IndexEntry) []role.IndexEntry {
	if role.Void(entries) {
		return nil
	}
	return entries
}

// fuseKey is equal for entries that the server fuses, whatever their privileges.
func fuseKey(e role.IndexEntry) string {
	key := strconv.AppendBool(nil, e.AllowRestrictedIndices)
	for _, name := range lists.SortedSet(e.Names) {
		key = append(append(strconv.AppendInt(append(key, ' '), int64(len(name)), 10), ':'), name...)
	}
	return string(key)
}

// fuse pools entries as the server does. This is how a bare write
// entry lifts the filter of a read entry on the same names.
func fuse(entries []role.IndexEntry, o owner) []*indexGrant {
	var grants []*indexGrant
	byKey := make(map[string]*indexGrant, len(entries))
	for _, e := range entries {
		key := fuseKey(e)
		grant := byKey[key]
		if grant == nil {
			grant = &indexGrant{owner: o, key: key, restricted: e.AllowRestrictedIndices, privileges: privilegeSet{}}
			grant.names = pattern.ParseList(e.Names, pattern.IndexNames)
			byKey[key], grants = grant, append(grants, grant)
		}
		grant.entries = append(grant.entries, e)
		grant.privileges.add(e.Privileges)
	}
	return grants
}

func (g *indexGrant) documents() []query.Query {
	if g.queries == nil {
		for _, e := range g.entries {
			g.queries = append(g.queries, query.Parse(e.Query))
		}
	}
	return g.queries
}

func (g *indexGrant) isFiltered() bool {
	return !slices.ContainsFunc(g.documents(), query.Query.MatchesAll)
}

func (g *indexGrant) hasFieldSecurity() bool {
	return !slices.ContainsFunc(g.entries, func(e role.IndexEntry) bool { return e.FieldSecurity == nil })
}

func (g *indexGrant) isUnlimited() bool { return !g.hasQuery() && !g.hasFieldSecurity() }

func (g *indexGrant) grants(privilege string) bool {
	return indexPrivileges.grants(g.privileges, privilege)
}

func documentsOf(grants []*indexGrant) (all []query.Query) {
	for _, g := range grants {
		all = append(all, g.documents()...)
	}
	return all
}

// identify gives a text that differs for different lists of grants, within one comparison.
func identify(grants []*indexGrant) string {
	var text []byte
	for _, g := range grants {
		text = fmt.Appendf(text, "%p", g)
	}
	return string(text)
}

func anyGrants(grants []*indexGrant, privilege string) bool {
	return slices.ContainsFunc(grants, func(g *indexGrant) bool { return g.grants(privilege) })
}

func privilegesOf(grants []*indexGrant) []string {
	all := privilegeSet{}
	for _, g := range grants {
		maps.Copy(all, g.privileges)
	}
	return all.sorted()
}
