package access

import (
	"slices"

	"terraform-provider-esroles/internal/access/query"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// isApproved reports whether each field of each document that a grant reaches
// with a privilege is allowed by the limit, or by one approval taken alone.
//
// On one index, the server shows every field of any entry in every document of any entry. So the
// grant is judged together with its peers: the candidate's other grants that allow the same requests.
func (c *indexComparison) isApproved(privilege string, grant *indexGrant, applying []*indexGrant) bool {
	peers := append(ownedBy(theCandidate, applying), grant)
	for _, other := range privilegesOf(peers) {
		if !showsDocuments(other) || indexPrivileges.overlap(privilege, other) == disjoint {
			continue
		}
		// This is about the requests that both privileges allow, so either one is enough to cover them.
		together := lists.Filter(peers, func(g *indexGrant) bool { return g == grant || g.privileges[other] })
		granting := lists.Filter(applying, func(g *indexGrant) bool {
			return g.owner != theCandidate && (g.grants(privilege) || g.grants(other))
		})
		if !c.isEachPairAllowed(together, granting) {
			return false
		}
	}
	return true
}

// isEachPairAllowed takes each field of the grants, and compares
// their documents with those of the owners that show that field.
func (c *indexComparison) isEachPairAllowed(grants, limits []*indexGrant) bool {
	documents := documentsOf(grants)
	answers := map[string]bool{}
	showAllDocuments := func(shownBy []*fieldSet) bool {
		showing := lists.Filter(limits, func(g *indexGrant) bool {
			return slices.ContainsFunc(shownBy, func(set *fieldSet) bool { return set.owner == g.owner })
		})
		key := identify(showing)
		if _, isKnown := answers[key]; !isKnown {
			answers[key] = len(query.Gains(documents, documentsOf(showing), c.budget)) == 0
		}
		return answers[key]
	}
	if len(query.Gains(documents, documentsOf(limits), c.budget)) > 0 {
		return false // their metadata fields would be shown
	}
	return !slices.ContainsFunc(grants, func(g *indexGrant) bool {
		return len(c.findFieldExcesses(g, limits, showAllDocuments)) > 0
	})
}

// EntryByEntry divides an approval so that no index entry fuses with another. As one role, a
// filtered read and a create_doc on the same names would approve a read with no filter.
func EntryByEntry(approval role.Role) (parts []role.Role) {
	for _, e := range approval.Indices {
		parts = append(parts, role.Role{Indices: []role.IndexEntry{e}})
	}
	for _, e := range approval.RemoteIndices {
		parts = append(parts, role.Role{RemoteIndices: []role.IndexEntry{e}})
	}
	approval.Indices, approval.RemoteIndices = nil, nil
	return append(parts, approval)
}

// Beyond gives what one approval or question covers and another does not.
func Beyond(wider, narrower role.Role) (reasons Reasons) {
	for _, part := range EntryByEntry(wider) {
		reasons = reasons.And(Unapproved(role.Role{}, part, EntryByEntry(narrower), nil))
	}
	return reasons
}
