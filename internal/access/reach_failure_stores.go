package access

import (
	"cmp"
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/indexname"
	"terraform-provider-esroles/internal/lists"
)

// This file finds the ways to the documents that a data stream has refused. They are read with read_failure_store on
// the stream or an alias of it, or with read on the failure indices.

// failureRoute is one of those names, with the privilege that opens it.
type failureRoute struct {
	name, privilege string
	to              []string // the names in question whose data it leads to, sorted
	wanted          []string // the privileges in question
	fields          *askedFields
}

// failureRoutes takes the names on a cluster. A question about reading a stream is about what it has refused too.
func (q *Question) failureRoutes(names []indexname.Name) (routes table[*failureRoute]) {
	streams := lists.Filter(names, func(name indexname.Name) bool { return len(name.FailureIndices) > 0 })
	for _, r := range q.indices.rows {
		for _, asked := range r.entries {
			askedAs := asked.failureIndices(r.Pattern, streams)
			add := func(name, privilege string, indices ...string) {
				route := &failureRoute{name, privilege, nil, asked.privileges, asked.fields.inFailures()}
				for _, index := range indices {
					route.to = lists.SortedSet(route.to, askedAs[index])
				}
				if len(route.to) > 0 {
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

func (s *search) findFailureStores(grant *indexGrant, q *Question) {
	s.eachFailureRoute(grant, q, func(name pattern.Pattern, r *failureRoute, held string, doubt Doubt) {
		// A pattern such as * has a direct way already.
		surelyMatches := q.names.matcher(name.Narrowest(), false)
		isDirect := slices.ContainsFunc(r.wanted, grant.grants) && lists.All(r.to, surelyMatches)
		if showsAskedFields := r.fields == nil || !grant.hasFieldSecurity(); isDirect && showsAskedFields {
			return
		}
		through := Through{indexname.FailureStore, r.name}
		if r.privilege == "read_failure_store" {
			through.Name += "::failures"
		}
		match := nameMatch{grant: grant, name: name, indices: Target{Names: r.to, Through: through}}
		way := match.way(held, doubt)
		way.Detour, way.Limits = ByFailureStore, grant.limits()
		s.add(way)
	})
}

// eachFailureRoute visits the routes that a grant opens, with each privilege that does so.
func (s *search) eachFailureRoute(
	grant *indexGrant, q *Question, visit func(name pattern.Pattern, r *failureRoute, held string, doubt Doubt),
) {
	if len(q.failureStores.rows) == 0 {
		return
	}
	for _, name := range grant.names {
		eachOverlapping(s, name, &q.failureStores, func(_ pattern.Pattern, r *failureRoute, nameDoubt Doubt) {
			shown := s.shownFields(grant, r.fields)
			for _, held := range grant.privileges.sorted() {
				doubt, opens := indexPrivileges.overlapsAny(held, r.privilege)
				if !opens && r.privilege == "read" && grant.isUnlimited() {
					doubt, opens = updating.isAllowedBy(held)
				}
				if opens && len(shown) > 0 {
					visit(name, r, held, cmp.Or(nameDoubt, doubt, shown[0].doubt))
				}
			}
		})
	}
}

// opensFailureStore reports whether the grants of one way open the failure store that another leads to, by any name.
func (s *search) opensFailureStore(w, byFailureStore Way, q *Question) (opens bool) {
	for _, grant := range w.grants {
		s.eachFailureRoute(grant, q, func(_ pattern.Pattern, r *failureRoute, _ string, _ Doubt) {
			opens = opens || shareAny(r.to, byFailureStore.Names)
		})
	}
	return opens
}
