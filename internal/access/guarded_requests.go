package access

import (
	"cmp"
	"slices"

	"terraform-provider-esroles/internal/lists"
)

// guardedRequest is a request to which the server cannot apply limits, so it refuses it to a holder who has any. Every
// query counts as a limit here, even match_all.
type guardedRequest struct {
	kind   Kind
	action string
	// carrier is the action of a request that this one can be a part of.
	carrier       string
	ignoresFields bool
}

const bulkAction = "indices:data/write/bulk"

var (
	// For an update in a bulk request, the server adds up the documents and fields of all entries that allow bulk.
	updating = guardedRequest{kind: Updates, action: "indices:data/write/update", carrier: bulkAction + "[s]"}
	aliasing = guardedRequest{kind: AliasingAndCloning, action: "indices:admin/aliases"}
	cloning  = guardedRequest{kind: AliasingAndCloning, action: "indices:admin/resize"}
	// Validating a query with rewrite gives away the terms of an index.
	rewriting       = guardedRequest{kind: QueryRewrites, action: "indices:admin/validate/query", ignoresFields: true}
	guardedRequests = []guardedRequest{updating, aliasing, cloning, rewriting}
)

// counted gives the action that makes the server count an entry's limits for the request.
func (r guardedRequest) counted() string { return cmp.Or(r.carrier, r.action) }

// mayComeWith reports whether a privilege may allow the request.
func (r guardedRequest) mayComeWith(privilege string) bool {
	_, allows := indexPrivileges.allowsAction(privilege, r.action)
	return allows
}

func (r guardedRequest) mayCount(g *indexGrant) bool {
	for _, privilege := range g.privileges {
		if _, counts := indexPrivileges.allowsAction(privilege, r.counted()); counts || r.mayComeWith(privilege) {
			return true
		}
	}
	return false
}

func (g *indexGrant) surelyAllows(action string) bool {
	for _, privilege := range g.privileges {
		if indexPrivileges.surelyAllows(privilege, action) {
			return true
		}
	}
	return false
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
	ofCandidate, held := append(withOrigin(fromCandidate, applying), grant), heldAmong(applying)
	for _, request := range guardedRequests {
		if !request.mayCount(grant) {
			continue
		}
		for _, privilege := range lists.Filter(privilegesOf(ofCandidate), request.mayComeWith) {
			if lists.HasSorted(grant.privileges, privilege) && !anyGrants(held, privilege) {
				continue // the privilege itself is the gain
			}
			doubt, mayBeAllowed := c.mayAllow(ofCandidate, request, privilege)
			if mayBeAllowed && !c.oneRoleAllows(held, request, privilege) {
				privilegeDoubt, _ := indexPrivileges.allowsAction(privilege, request.action)
				doubt = cmp.Or(privilegeDoubt, doubt)
				found = append(found, Reason{Permission: Permission{Kind: request.kind}, Doubt: doubt})
			}
		}
	}
	return found
}

// oneRoleAllows reports whether the baseline, or a single approval, surely allows a request.
func (c *comparison) oneRoleAllows(held []*indexGrant, request guardedRequest, privilege string) bool {
	for _, ofOne := range lists.GroupBy(held, func(g *indexGrant) origin { return g.origin }) {
		if doubt, mayBeAllowed := c.mayAllow(ofOne, request, privilege); mayBeAllowed && doubt == Certain {
			return true
		}
	}
	return false
}

// mayAllow reports whether the grants of one role may allow a request, supposing that it comes with the privilege.
func (c *comparison) mayAllow(grants []*indexGrant, request guardedRequest, privilege string) (Doubt, bool) {
	allows := func(g *indexGrant) bool { return g.grants(privilege) || g.surelyAllows(request.action) }
	if !slices.ContainsFunc(grants, allows) {
		return Certain, false
	}
	counted := lists.Filter(grants, func(g *indexGrant) bool {
		return g.grants(privilege) || g.surelyAllows(request.counted())
	})
	if lists.All(counted, (*indexGrant).hasQuery) {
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
