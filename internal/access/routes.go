package access

import (
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// IndexName is a name on a cluster, with the concrete indices that a request reaches by it.
type IndexName struct {
	Name    string
	Kind    string // such as "alias"
	Indices []string
}

// route is a name, such as an alias, that a question does not match, but that leads to the data of names that it does.
type route struct {
	IndexName
	to []string // sorted
}

// Through gives a question that also asks about every other name for the same data.
func (q *Question) Through(names []IndexName) *Question {
	wider := newQuestion(q.body)
	for _, r := range q.indices.rows {
		matching, routes := routesTo(r.Pattern, names)
		wider.names = append(wider.names, matching...)
		for _, found := range routes {
			wider.names = append(wider.names, found.IndexName)
			for _, asked := range r.entries {
				byRoute := *asked
				byRoute.route = found
				wider.indices.add([]pattern.Pattern{pattern.Exactly(found.Name)}, possiblyMatched, &byRoute)
			}
		}
	}
	// Each name adds to the work of a search, and so to its budget.
	wider.body.Indices = append(slices.Clip(q.body.Indices), role.IndexEntry{Names: make([]string, len(wider.names))})
	return wider
}

func routesTo(asked pattern.Pattern, names []IndexName) (matching []IndexName, routes []*route) {
	askedAs := map[string]string{} // by concrete index: a matching name that leads to it, its own if possible
	var others []IndexName
	for _, name := range names {
		if !mayMatch(asked, name.Name) {
			others = append(others, name)
			continue
		}
		matching = append(matching, name)
		for _, index := range name.Indices {
			if askedAs[index] == "" || index == name.Name {
				askedAs[index] = name.Name
			}
		}
	}
	for _, other := range others {
		var to []string
		for _, index := range other.Indices {
			if name, isAsked := askedAs[index]; isAsked {
				to = append(to, name)
			}
		}
		if len(to) > 0 {
			routes = append(routes, &route{other, lists.SortedSet(to)})
		}
	}
	return matching, routes
}

// isRedundantFor is true of a pattern, such as *, that also matches the names which the route leads to.
func (r *route) isRedundantFor(granted pattern.Pattern) bool {
	mayMiss := func(name string) bool {
		matches, _ := granted.Narrowest().Matches(name, work.NewBudget(maxStepsPerPattern))
		return !matches
	}
	return !slices.ContainsFunc(r.to, mayMiss)
}

// shareIndex reports whether two patterns may reach one of the cluster's indices.
func (q *Question) shareIndex(a, b pattern.Pattern) bool {
	ofA := q.indicesBehind(a)
	return slices.ContainsFunc(q.indicesBehind(b), func(index string) bool { return lists.HasSorted(ofA, index) })
}

// indicesBehind gives the concrete indices that a pattern reaches by the names that matter to the question, sorted.
func (q *Question) indicesBehind(granted pattern.Pattern) (indices []string) {
	for _, name := range q.names {
		if mayMatch(granted, name.Name) {
			indices = append(indices, name.Indices...)
		}
	}
	return lists.SortedSet(indices)
}
