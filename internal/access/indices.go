package access

import (
	"cmp"
	"maps"
	"slices"

	"terraform-provider-esroles/internal/role"
)

// The server's restricted indices vary by version, but all start with a dot.
var mayBeRestricted = patterns{indexPattern(".*")}

// compareIndices can take the candidate's grants one at a time: the server
// adds up privileges, documents and fields each on their own.
func (c *comparison) compareIndices(candidate, limit []*indexGrant, suffix string) {
	for _, grant := range candidate {
		for _, name := range grant.names {
			c.compareIndexName(grant, name, limit, suffix)
		}
	}
}

func (c *comparison) compareIndexName(grant *indexGrant, name pattern, limit []*indexGrant, suffix string) {
	// Most often, the grants that contain the whole pattern are enough.
	containing := where(limit, func(g *indexGrant) bool { return (g.restricted || !grant.restricted) && g.names.contain(name) })
	if len(c.excesses(grant, containing)) == 0 {
		return
	}

	others := slices.Clone(mayBeRestricted)
	for _, g := range limit {
		others = append(others, g.names...)
	}
	forRestricted := where(limit, func(g *indexGrant) bool { return g.restricted })
	reachesRestricted := certain
	if name.opaque {
		reachesRestricted = opaquePattern
	}
	finished := c.eachRegion(name, others, func(r region) {
		c.compareInRegion(r, grant, limit, shown(name.text)+suffix, certain)
		if grant.restricted && r.surelyIn(mayBeRestricted) {
			c.compareInRegion(r, grant, forRestricted, "restricted indices matching "+shown(name.text)+suffix, reachesRestricted)
		}
	})
	if !finished {
		c.note(tooComplex, "gain", "access to "+shown(name.text)+suffix)
	}
}

func (c *comparison) compareInRegion(r region, grant *indexGrant, limit []*indexGrant, indices string, exists doubt) {
	against := func(matches func(patterns) bool) func(*comparison) {
		return func(c *comparison) {
			for _, e := range c.excesses(grant, where(limit, func(g *indexGrant) bool { return matches(g.names) })) {
				c.note(cmp.Or(e.why, exists), e.verb, e.what+" on "+indices)
			}
		}
	}
	c.noteBetween(against(r.surelyIn), against(r.possiblyIn))
}

// excesses compares a grant with others that apply to the same index. Its reasons do not yet name the index.
func (c *comparison) excesses(grant *indexGrant, limit []*indexGrant) (found []reason) {
	for _, privilege := range grant.privileges {
		if indexPrivileges.grants(nil, privilege) {
			continue
		}
		granting := where(limit, func(g *indexGrant) bool { return indexPrivileges.grants(g.privileges, privilege) })
		if len(granting) == 0 {
			found = append(found, reason{"gain", shown(privilege), indexPrivileges.doubtAbout(privilege)})
			continue
		}
		found = slices.Concat(found, documentExcesses(grant, granting), c.fieldExcesses(grant, granting))
	}
	return found
}

func documentExcesses(grant *indexGrant, limit []*indexGrant) []reason {
	allowed := gather(limit, func(g *indexGrant) []string { return g.queries })
	switch {
	case slices.Contains(allowed, ""):
		return nil
	case slices.Contains(grant.queries, ""):
		return []reason{{"lose", "its document filter", certain}}
	case slices.ContainsFunc(grant.queries, func(query string) bool { return !slices.Contains(allowed, query) }):
		return []reason{{"gain", "documents", otherQuery}}
	default:
		return nil
	}
}

// compareRemoteIndices compares what each remote cluster is sent: the entries that match its alias, which fuse there.
func (c *comparison) compareRemoteIndices(candidate, limit []role.IndexEntry) {
	aliasesOf := func(entries ...role.IndexEntry) patterns {
		return parseAll(gather(entries, func(e role.IndexEntry) []string { return e.Clusters }), namePattern)
	}
	partners := map[string][]role.IndexEntry{}
	for _, e := range candidate {
		partners[fuseKey(e)] = append(partners[fuseKey(e)], e)
	}
	for _, key := range slices.Sorted(maps.Keys(partners)) {
		entries := partners[key]
		for _, alias := range aliasesOf(entries...) {
			suffix := " in remote cluster " + shown(alias.text)
			finished := c.eachRegion(alias, aliasesOf(slices.Concat(entries, limit)...), func(r region) {
				sent := func(all []role.IndexEntry, matches func(patterns) bool) []*indexGrant {
					return fuse(where(all, func(e role.IndexEntry) bool { return matches(aliasesOf(e)) }))
				}
				c.noteBetween(
					func(c *comparison) { c.compareIndices(sent(entries, r.mayBeIn), sent(limit, r.surelyIn), suffix) },
					func(c *comparison) { c.compareIndices(sent(entries, r.surelyIn), sent(limit, r.possiblyIn), suffix) },
				)
			})
			if !finished {
				c.note(tooComplex, "gain", "access"+suffix)
			}
		}
	}
}
