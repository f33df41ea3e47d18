package access

import (
	"cmp"
	"slices"
	"strconv"

	"terraform-provider-esroles/internal/lists"
)

// guardedRequest is a request to which the server cannot apply limits, so it refuses it to a holder who has any. Every
// query counts as a limit here, even match_all.
type guardedRequest struct {
	kind      Kind
	privilege string // the least that allows it
	action    string
	// counted are the least privileges that make the server count an entry's limits for this request.
	counted       []string
	ignoresFields bool
}

var (
	// For an update in a bulk request, the server adds up the documents and fields of all entries that allow bulk.
	updating = guardedRequest{
		kind: Updates, privilege: "index", action: "indices:data/write/update",
		counted: []string{"create_doc", "delete"},
	}
	aliasing = guardedRequest{
		kind: AliasingAndCloning, privilege: "manage", action: "indices:admin/aliases", counted: []string{"manage"},
	}
	// Validating a query with rewrite gives away the terms of an index.
	rewriting = guardedRequest{
		kind: QueryRewrites, privilege: "view_index_metadata", action: "indices:admin/validate/query",
		counted: []string{"view_index_metadata"}, ignoresFields: true,
	}
	guardedRequests = []guardedRequest{updating, aliasing, rewriting}
)

// mayComeWith reports whether a privilege may allow the request.
func (r guardedRequest) mayComeWith(privilege string) bool {
	if indexPrivileges.doubtAbout(privilege) != Certain {
		return indexPrivileges.overlap(privilege, r.privilege) != disjoint
	}
	return indexPrivileges.implies(privilege, r.privilege)
}

func (r guardedRequest) mayCount(g *indexGrant) bool {
	return slices.ContainsFunc(r.counted, g.grants) || slices.ContainsFunc(g.privileges.sorted(), r.mayComeWith)
}

// mayRefuseRequests reports whether a grant has limits that count for one of the guardedRequests.
func (g *indexGrant) mayRefuseRequests() bool {
	return (g.hasQuery() || g.hidesFields()) && g.mayCountForRequests()
}

func (g *indexGrant) mayCountForRequests() bool {
	return slices.ContainsFunc(guardedRequests, func(r guardedRequest) bool { return r.mayCount(g) })
}

// compareGuardedRequests gives the requests that the held grants are refused, and the candidate is not. It takes the
// candidate's grants together: one without a query and one that shows every field leave no limit.
func (c *indexComparison) compareGuardedRequests(grant *indexGrant, applying []*indexGrant) (found []Reason) {
	if !c.refusesRequests {
		return nil // a request can then be new only if its privilege is, which has its own reason
	}
	ofCandidate := append(withOrigin(fromCandidate, applying), grant)
	held := lists.Filter(applying, func(g *indexGrant) bool { return g.origin != fromCandidate })
	for _, request := range guardedRequests {
		if !request.mayCount(grant) {
			continue
		}
		for _, privilege := range lists.Filter(privilegesOf(ofCandidate), request.mayComeWith) {
			if grant.privileges[privilege] && !anyGrants(held, privilege) {
				continue // the privilege itself is the gain
			}
			doubt, mayBeAllowed := c.mayAllow(ofCandidate, request, privilege)
			if mayBeAllowed && !c.oneRoleAllows(held, request, privilege) {
				doubt = cmp.Or(indexPrivileges.doubtAbout(privilege), doubt)
				found = append(found, Reason{Permission: Permission{Kind: request.kind}, Doubt: doubt})
			}
		}
	}
	return found
}

// oneRoleAllows reports whether the baseline, or a single approval, surely allows a request.
func (c *comparison) oneRoleAllows(held []*indexGrant, request guardedRequest, privilege string) bool {
	for _, ofOne := range lists.GroupBy(held, func(g *indexGrant) string { return strconv.Itoa(int(g.origin)) }) {
		if doubt, mayBeAllowed := c.mayAllow(ofOne, request, privilege); mayBeAllowed && doubt == Certain {
			return true
		}
	}
	return false
}

// mayAllow reports whether the grants of one role may allow a request, supposing that it comes with the privilege.
func (c *comparison) mayAllow(grants []*indexGrant, request guardedRequest, privilege string) (Doubt, bool) {
	if !anyGrants(grants, privilege) && !anyGrants(grants, request.privilege) {
		return Certain, false
	}
	counted := lists.Filter(grants, func(g *indexGrant) bool {
		return g.grants(privilege) || slices.ContainsFunc(request.counted, g.grants)
	})
	if !slices.ContainsFunc(counted, func(g *indexGrant) bool { return !g.hasQuery() }) {
		return Certain, false
	}
	if request.ignoresFields {
		return Certain, true
	}
	doubt, mayHideField := findHiddenField(counted, c.budget)
	if !mayHideField {
		return Certain, true
	}
	return doubt, doubt != Certain
}
