package access

import (
	"slices"

	"terraform-provider-esroles/internal/access/query"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// isApproved reports whether each field of each document that a grant reaches with a privilege is allowed by the
// baseline, or by a single approval.
//
// On one index, the server shows every field of any entry in every document of any entry. So the grant is judged
// together with the candidate's other grants that allow the same requests.
func (c *indexComparison) isApproved(privilege string, grant *indexGrant, applying []*indexGrant) bool {
	ofCandidate, held := append(withOrigin(fromCandidate, applying), grant), heldAmong(applying)
	for _, other := range privilegesOf(ofCandidate) {
		if !showsDocuments(other) || indexPrivileges.areDisjoint(privilege, other) {
			continue
		}
		// This is about the requests that both privileges allow, so either one is enough to cover them.
		together := lists.Filter(ofCandidate, func(g *indexGrant) bool {
			return g == grant || lists.HasSorted(g.privileges, other)
		})
		granting := lists.Filter(held, func(g *indexGrant) bool { return g.grants(privilege) || g.grants(other) })
		if !c.isEachPairAllowed(together, granting) {
			return false
		}
	}
	return true
}

// isEachPairAllowed reports whether, for each field that the grants show, all their documents are allowed by the held
// roles that show this field.
func (c *indexComparison) isEachPairAllowed(grants, held []*indexGrant) bool {
	documents := documentsOf(grants)
	answers := work.Cache[string, bool]{}
	showAllDocuments := func(shownBy []*fieldSet) bool {
		showing := lists.Filter(held, func(g *indexGrant) bool {
			return slices.ContainsFunc(shownBy, func(set *fieldSet) bool { return set.origin == g.origin })
		})
		return answers.Get(listID(showing), func() bool {
			return len(query.Gains(documents, documentsOf(showing), c.budget)) == 0
		})
	}
	if len(query.Gains(documents, documentsOf(held), c.budget)) > 0 {
		return false // even with no field, these documents would show their metadata
	}
	return lists.All(grants, func(g *indexGrant) bool {
		return len(c.findUncoveredFields(g, held, showAllDocuments)) == 0
	})
}

// EntryByEntry divides an approval so that no index entry is pooled with another. As one role, a filtered read and a
// create_doc on the same names would approve a read with no filter.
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
