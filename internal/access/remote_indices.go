package access

import (
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// remoteEntry is an entry of remote_indices, with its owner.
type remoteEntry struct {
	role.IndexEntry
	owner owner
}

// compareRemoteIndices compares what each remote cluster is sent: the entries that match its alias, which fuse there.
func (c *comparison) compareRemoteIndices(candidate role.Role, limits []role.Role) {
	var aliases table[*remoteEntry]
	add := func(r role.Role, o owner) {
		for _, e := range inEffect(r.RemoteIndices) {
			aliases.add(pattern.ParseList(e.Clusters, pattern.OtherNames), o.reading(), &remoteEntry{e, o})
		}
	}
	add(candidate, theCandidate)
	ownAliases := slices.Clone(aliases.rows)
	for i, limit := range limits {
		add(limit, owner(i))
	}

	for _, alias := range ownAliases {
		rows, err := aliases.near(alias.Pattern, c.budget)
		if err == nil {
			err = eachRegion(alias.Pattern, rows, c.budget, func(r region[*remoteEntry]) bool {
				c.compareSent(alias, r, len(limits))
				return !r.isWorst && c.budget.Left() > 0
			})
		}
		if err != nil || c.budget.Left() == 0 {
			c.noteTooComplex(Target{RemoteClusters: []string{alias.String()}})
		}
	}
}

// compareSent compares the grants that list an alias, on the clusters of one region of it.
func (c *comparison) compareSent(alias *row[*remoteEntry], r region[*remoteEntry], limits int) {
	const stepsPerEntry = 100
	sent := map[owner][]role.IndexEntry{}
	// The alias is a row too, but one that is not exact may not be found to contain itself.
	others := lists.Filter(r.rows, func(other *row[*remoteEntry]) bool { return other != alias })
	all := slices.Concat(alias.entries, entriesOf(others))
	for _, e := range all {
		sent[e.owner] = append(sent[e.owner], e.IndexEntry)
	}
	if c.budget.Spend(stepsPerEntry*len(all)) != nil {
		return
	}
	var held []*indexGrant
	for o := range owner(limits) {
		held = append(held, fuse(sent[o], o)...)
	}
	grants := fuse(sent[theCandidate], theCandidate)
	onCluster := c.onCluster(grants, held, []string{alias.String()})
	onCluster.doubt = r.doubt
	onCluster.compare(lists.Filter(grants, func(g *indexGrant) bool {
		return slices.Contains(g.entries[0].Clusters, alias.String()) // the alias's own entries come first
	}))
}
