package access

import (
	"cmp"
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/indexname"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// This file finds the ways to the documents that a data stream has refused. They are read with read_failure_store on
// the stream or an alias of it, or with read on the failure indices.

// failureRoute is one of those names.
type failureRoute struct {
	name string
	to   []string // the names in question whose data it leads to, sorted
	failureAccess
}

// failureAccess is the privilege that opens a route, for one entry of a question.
type failureAccess struct {
	privilege string
	asked     *askedIndices
}

// failureRoutes takes the names on a cluster. A question about reading a stream is about what it has refused too.
func (q *Question) failureRoutes(names []indexname.Name) (routes table[*failureRoute]) {
	streams := lists.Filter(names, func(name indexname.Name) bool { return len(name.FailureIndices) > 0 })
	for _, r := range q.indices.rows {
		for _, asked := range r.entries {
			askedAs := asked.failureIndices(r.Pattern, streams)
			add := func(name, privilege string, indices ...string) {
				var to []string
				for _, index := range indices {
					to = append(to, askedAs[index]...)
				}
				if len(to) > 0 {
					route := &failureRoute{name, lists.SortedSet(to), failureAccess{privilege, asked}}
					routes.add([]pattern.Pattern{pattern.Exactly(name)}, possiblyMatched, route)
				}
			}
			for _, stream := range streams {
				add(stream.Name, "read_failure_store", stream.FailureIndices...)
			}
			for _, index := range lists.SortedKeys(askedAs) {
				add(index, "read", index)
			}
		}
	}
	return routes
}

// failureIndices gives those that an entry asks about, each with the names by which it does.
func (asked *askedIndices) failureIndices(p pattern.Pattern, streams []indexname.Name) map[string][]string {
	askedAs := map[string][]string{}
	reads := asked.includesReading()
	for _, stream := range streams {
		isAsked := (reads || slices.Contains(asked.privileges, "read_failure_store")) && mayMatch(p, stream.Name)
		for _, index := range stream.FailureIndices {
			if isAsked {
				askedAs[index] = append(askedAs[index], stream.Name)
			} else if reads && mayMatch(p, index) {
				askedAs[index] = append(askedAs[index], index)
			}
		}
	}
	return askedAs
}

// inFailures adds the place where a failure index keeps a refused document.
func (asked *askedFields) inFailures() *askedFields {
	if asked == nil {
		return nil
	}
	wider := *asked
	wider.named = append(otherPatterns([]string{"document.source.*"}), asked.named...)
	return &wider
}

// alikeRoutes are failure routes that a pattern may match, and that a grant on it opens all or none of.
type alikeRoutes struct {
	routeTraits
	routes []*failureRoute
	to     []string // of all the routes, sorted
}

// routeTraits are what alikeRoutes have in common.
type routeTraits struct {
	failureAccess
	doubt Doubt
	// isCovered means that the pattern also matches the names that the routes lead to.
	isCovered bool
}

// failureRoutesOf works once for each pattern, since many holders have one such as * that matches thousands.
func (q *Question) failureRoutesOf(granted pattern.Pattern) []*alikeRoutes {
	return q.names.failureRoutes.Get(granted.String(), func() []*alikeRoutes { return q.findFailureRoutes(granted) })
}

func (q *Question) findFailureRoutes(granted pattern.Pattern) (all []*alikeRoutes) {
	s, byTraits := &search{budget: q.budgetWith(role.Role{})}, map[routeTraits]*alikeRoutes{}
	surelyMatches := q.names.matcher(granted.Narrowest(), false)
	eachOverlapping(s, granted, &q.failureStores, func(_ pattern.Pattern, r *failureRoute, doubt Doubt) {
		traits := routeTraits{r.failureAccess, doubt, lists.All(r.to, surelyMatches)}
		if byTraits[traits] == nil {
			byTraits[traits] = &alikeRoutes{routeTraits: traits}
			all = append(all, byTraits[traits])
		}
		alike := byTraits[traits]
		alike.routes, alike.to = append(alike.routes, r), append(alike.to, r.to...)
	})
	for _, alike := range all {
		alike.to = lists.SortedSet(alike.to)
	}
	return all
}

func (s *search) findFailureStores(grant *indexGrant, q *Question) {
	s.eachOpened(grant, q, func(name pattern.Pattern, alike *alikeRoutes, held string, doubt Doubt) {
		// A pattern such as * has a direct way already.
		isDirect := alike.isCovered && slices.ContainsFunc(alike.asked.privileges, grant.grants)
		if showsAskedFields := alike.asked.fields == nil || !grant.hasFieldSecurity(); isDirect && showsAskedFields {
			return
		}
		for _, r := range alike.routes {
			through := Through{indexname.FailureStore, r.name}
			if r.privilege == "read_failure_store" {
				through.Name += "::failures"
			}
			match := nameMatch{grant: grant, name: name, indices: Target{Names: r.to, Through: through}}
			way := match.way(held, doubt)
			way.Detour, way.Limits = ByFailureStore, grant.limits()
			s.add(way)
		}
	})
}

// eachOpened visits the failure routes that a grant opens, with each privilege that does so.
func (s *search) eachOpened(
	grant *indexGrant, q *Question, visit func(name pattern.Pattern, alike *alikeRoutes, held string, doubt Doubt),
) {
	if len(q.failureStores.rows) == 0 {
		return
	}
	for _, name := range grant.names {
		for _, alike := range q.failureRoutesOf(name) {
			shown := s.shownFields(grant, alike.asked.fields.inFailures())
			for _, held := range grant.privileges {
				doubt, opens := indexPrivileges.overlapsAny(held, alike.privilege)
				if !opens && alike.privilege == "read" && grant.isUnlimited() {
					doubt, opens = updating.isAllowedBy(held)
				}
				if opens && len(shown) > 0 {
					visit(name, alike, held, cmp.Or(alike.doubt, doubt, shown[0].doubt))
				}
			}
		}
	}
}

// opensFailureStore reports whether the grants of one way open the failure store that another leads to, by any name.
func (s *search) opensFailureStore(w, byFailureStore Way, q *Question) (opens bool) {
	for _, grant := range w.grants {
		s.eachOpened(grant, q, func(_ pattern.Pattern, alike *alikeRoutes, _ string, _ Doubt) {
			opens = opens || shareAny(alike.to, byFailureStore.Names)
		})
	}
	return opens
}
