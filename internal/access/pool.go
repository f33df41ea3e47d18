package access

import (
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/access/query"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// indexGrant is the index entries that have the same names, pooled as the server pools them.
type indexGrant struct {
	origin     origin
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

// poolKey is equal for entries that the server pools, whatever their privileges.
func poolKey(e role.IndexEntry) string {
	return string(make(id, 0, usualIDLength).flags(e.AllowRestrictedIndices).texts(lists.SortedSet(e.Names)...))
}

// pool gives one grant for each set of names. This is how a write entry without a query lifts the filter of a read
// entry on the same names.
func pool(entries []role.IndexEntry, o origin) []*indexGrant {
	var grants []*indexGrant
	byKey := make(map[string]*indexGrant, len(entries))
	for _, e := range entries {
		key := poolKey(e)
		grant := byKey[key]
		if grant == nil {
			grant = &indexGrant{origin: o, key: key, restricted: e.AllowRestrictedIndices}
			grant.names = indexPatterns(e.Names)
			byKey[key], grants = grant, append(grants, grant)
		}
		grant.entries = append(grant.entries, e)
		grant.privileges = lowerCased(grant.privileges, e.Privileges)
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

// hasQuery differs from isFiltered in that it is true of match_all.
func (g *indexGrant) hasQuery() bool {
	return lists.All(g.entries, func(e role.IndexEntry) bool { return e.Query != "" })
}

func (g *indexGrant) hasFieldSecurity() bool {
	return lists.All(g.entries, func(e role.IndexEntry) bool { return e.FieldSecurity != nil })
}

// hidesFields differs from hasFieldSecurity in that it is false of a grant of * with no except.
func (g *indexGrant) hidesFields() bool {
	return lists.All(g.entries, role.IndexEntry.LimitsFields)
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

func anyGrants(grants []*indexGrant, privilege string) bool {
	return slices.ContainsFunc(grants, func(g *indexGrant) bool { return g.grants(privilege) })
}

func privilegesOf(grants []*indexGrant) (all privilegeSet) {
	for _, g := range grants {
		all = append(all, g.privileges...)
	}
	return lists.SortedSet(all)
}

func withOrigin(o origin, grants []*indexGrant) []*indexGrant {
	return lists.Filter(grants, func(g *indexGrant) bool { return g.origin == o })
}

// heldAmong gives the grants of the baseline and of the approvals.
func heldAmong(grants []*indexGrant) []*indexGrant {
	return lists.Filter(grants, func(g *indexGrant) bool { return g.origin != fromCandidate })
}
