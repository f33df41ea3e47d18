package access

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// This file says what an entry's query and field security do to each privilege.

// showingNothing are the privileges that show neither documents nor fields, apart from the guardedRequests.
var showingNothing = newPrivilegeSet(strings.Fields(`
	write index create create_doc delete monitor create_index delete_index maintenance auto_configure
	manage_ilm manage_follow_index manage_leader_index manage_data_stream_lifecycle`))

// showsOnlyMappings is for the privileges that field security limits, and a query does not.
func showsOnlyMappings(privilege string) bool {
	return privilege == "view_index_metadata" || privilege == "manage"
}

// showsDocuments is true of any privilege that is not known to show less.
func showsDocuments(privilege string) bool {
	return grantsSomething(privilege) && !showingNothing[privilege] && !showsOnlyMappings(privilege)
}

// readsDocuments is for the privileges whose gain is told with its Limits.
func readsDocuments(privilege string) bool {
	return showsDocuments(privilege) && indexPrivileges.overlap(privilege, "read") != disjoint
}

func (g *indexGrant) limits() Limits {
	return Limits{ReadsDocuments: true, IsFiltered: g.isFiltered(), HidesFields: g.hidesFields()}
}

// guardedRequest is one that the server cannot limit, and so refuses to a holder who has limits.
// Any query is a limit, even match_all.
type guardedRequest struct {
	kind      Kind
	privilege string // the least that allows it
	// weighed are the least privileges of the entries whose limits the server adds up.
	weighed       []string
	ignoresFields bool
}

// allowingBulk are the least privileges that allow bulk requests. An update in one weighs all their entries.
var allowingBulk = []string{"create_doc", "delete"}

var guardedRequests = []guardedRequest{
	{kind: Updates, privilege: "index", weighed: allowingBulk},
	{kind: AliasingAndCloning, privilege: "manage", weighed: []string{"manage"}},
	// Validating a query with rewrite gives away the terms of an index.
	{
		kind: QueryRewrites, privilege: "view_index_metadata",
		weighed: []string{"view_index_metadata"}, ignoresFields: true,
	},
}

// mayComeWith reports whether a privilege may allow the request.
func (r guardedRequest) mayComeWith(privilege string) bool {
	if indexPrivileges.doubtAbout(privilege) != Certain {
		return indexPrivileges.overlap(privilege, r.privilege) != disjoint
	}
	return indexPrivileges.implies(privilege, r.privilege)
}

func (r guardedRequest) mayWeigh(g *indexGrant) bool {
	return slices.ContainsFunc(r.weighed, g.grants) || slices.ContainsFunc(g.privileges.sorted(), r.mayComeWith)
}

func (g *indexGrant) hasQuery() bool {
	return !slices.ContainsFunc(g.entries, func(e role.IndexEntry) bool { return e.Query == "" })
}

// mayRefuseRequests reports whether a grant has limits that bear on one of the guardedRequests.
func (g *indexGrant) mayRefuseRequests() bool {
	return (g.hasQuery() || g.hidesFields()) && g.mayBeWeighed()
}

func (g *indexGrant) mayBeWeighed() bool {
	return slices.ContainsFunc(guardedRequests, func(r guardedRequest) bool { return r.mayWeigh(g) })
}

// unguardedExcesses gives the requests that the limit is refused, and the candidate is not.
// It takes the candidate's grants together: one without a query and one that shows every field leave no limit.
func (c *indexComparison) unguardedExcesses(grant *indexGrant, applying []*indexGrant) (found []Reason) {
	if !c.refusesRequests {
		return nil // they can then be gained only with a privilege
	}
	peers := append(ownedBy(theCandidate, applying), grant)
	held := lists.Filter(applying, func(g *indexGrant) bool { return g.owner != theCandidate })
	for _, request := range guardedRequests {
		if !request.mayWeigh(grant) {
			continue
		}
		for _, privilege := range lists.Filter(privilegesOf(peers), request.mayComeWith) {
			if grant.privileges[privilege] && !anyGrants(held, privilege) {
				continue // the privilege itself is the gain
			}
			doubt, mayBeAllowed := c.mayAllow(peers, request, privilege)
			if mayBeAllowed && !c.oneOwnerAllows(held, request, privilege) {
				doubt = cmp.Or(indexPrivileges.doubtAbout(privilege), doubt)
				found = append(found, Reason{Permission: Permission{Kind: request.kind}, Doubt: doubt})
			}
		}
	}
	return found
}

// oneOwnerAllows reports whether the limit, or one approval taken alone, surely allows a request.
func (c *comparison) oneOwnerAllows(held []*indexGrant, request guardedRequest, privilege string) bool {
	for _, ofOne := range lists.GroupBy(held, func(g *indexGrant) string { return strconv.Itoa(int(g.owner)) }) {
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
	weighed := lists.Filter(grants, func(g *indexGrant) bool {
		return g.grants(privilege) || slices.ContainsFunc(request.weighed, g.grants)
	})
	if !slices.ContainsFunc(weighed, func(g *indexGrant) bool { return !g.hasQuery() }) {
		return Certain, false
	}
	if request.ignoresFields {
		return Certain, true
	}
	doubt, mayHideField := c.findHiddenField(weighed)
	if !mayHideField {
		return Certain, true
	}
	return doubt, doubt != Certain
}
