package access

import (
	"slices"

	"terraform-provider-esroles/internal/access/query"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// isApproved reports whether each field of each document that a grant reaches with a privilege is allowed by the
// baseline, or by a single approval.
//
// On one index, the server shows every field of any entry in every document of any entry. So the grant is judged
// together with the candidate's other grants that allow the same requests.
func (c *indexComparison) isApproved(privilege string, grant *indexGrant, applying []*indexGrant) bool {
	ofCandidate := append(withOrigin(fromCandidate, applying), grant)
	for _, other := range privilegesOf(ofCandidate) {
		if !showsDocuments(other) || indexPrivileges.areDisjoint(privilege, other) {
			continue
		}
		// This is about the requests that both privileges allow, so either one is enough to cover them.
		together := lists.Filter(ofCandidate, func(g *indexGrant) bool { return g == grant || g.privileges[other] })
		granting := lists.Filter(applying, func(g *indexGrant) bool {
			return g.origin != fromCandidate && (g.grants(privilege) || g.grants(other))
		})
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
	answers := map[string]bool{}
	showAllDocuments := func(shownBy []*fieldSet) bool {
		showing := lists.Filter(held, func(g *indexGrant) bool {
			return slices.ContainsFunc(shownBy, func(set *fieldSet) bool { return set.origin == g.origin })
		})
		key := listID(showing)
		if _, isKnown := answers[key]; !isKnown {
			answers[key] = len(query.Gains(documents, documentsOf(showing), c.budget)) == 0
		}
		return answers[key]
	}
	if len(query.Gains(documents, documentsOf(held), c.budget)) > 0 {
		return false // even with no field, these documents would show their metadata
	}
	return !slices.ContainsFunc(grants, func(g *indexGrant) bool {
		return len(c.findUncoveredFields(g, held, showAllDocuments)) > 0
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
