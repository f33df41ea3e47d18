package access

import (
	"slices"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// remoteEntry is an entry of remote_indices, with the role that it comes from.
type remoteEntry struct {
	role.IndexEntry
	origin origin
}

// compareRemoteIndices compares what each remote cluster is sent: the entries that match its alias, which are pooled
// there.
func (c *comparison) compareRemoteIndices(candidate role.Role, against []role.Role) {
	var aliases table[*remoteEntry]
	add := func(r role.Role, o origin) {
		for _, e := range inEffect(r.RemoteIndices) {
			aliases.add(otherPatterns(e.Clusters), o.mode(), &remoteEntry{e, o})
		}
	}
	add(candidate, fromCandidate)
	candidateAliases := slices.Clone(aliases.rows)
	for i, other := range against {
		add(other, origin(i))
	}

	for _, alias := range candidateAliases {
		rows, err := aliases.lookUp(alias.Pattern, c.budget)
		if err == nil {
			err = eachRegion(alias.Pattern, rows, c.budget, func(r region[*remoteEntry]) bool {
				c.compareSent(alias, r, len(against))
				return !r.isWorstCase && c.budget.Left() > 0
			})
		}
		if err != nil || c.budget.Left() == 0 {
			c.noteTooComplex(Target{RemoteClusters: []string{alias.String()}})
		}
	}
}

// compareSent compares the candidate's grants that list a pattern of aliases, on the clusters in one region of that
// pattern.
func (c *comparison) compareSent(alias *row[*remoteEntry], r region[*remoteEntry], heldRoles int) {
	const stepsPerEntry = 100
	sent := map[origin][]role.IndexEntry{}
	// The pattern's own row is added by hand, since one that is not exact may be missing from its own region.
	others := lists.Filter(r.rows, func(other *row[*remoteEntry]) bool { return other != alias })
	all := slices.Concat(alias.entries, entriesOf(others))
	for _, e := range all {
		sent[e.origin] = append(sent[e.origin], e.IndexEntry)
	}
	if c.budget.Spend(stepsPerEntry*len(all)) != nil {
		return
	}
	var held []*indexGrant
	for o := range origin(heldRoles) {
		held = append(held, pool(sent[o], o)...)
	}
	grants := pool(sent[fromCandidate], fromCandidate)
	onCluster := c.onCluster(grants, held, []string{alias.String()})
	onCluster.doubt = r.doubt
	onCluster.compare(lists.Filter(grants, func(g *indexGrant) bool {
		return slices.Contains(g.entries[0].Clusters, alias.String()) // the alias's own entries come first
	}))
}
