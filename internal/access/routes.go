package access

import (
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/indexname"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// route is a name, such as an alias, that a question does not match, but that leads to the data of names that it does.
type route struct {
	through Through
	to      []string // sorted
}

// clusterNames are the names on a cluster, as they bear on one question.
// Many holders have the same patterns, so what a pattern reaches is worked out once.
type clusterNames struct {
	all   []indexname.Name
	index *pattern.Index
	// These are by position. A name is in question if the question matches it, or if it is a route.
	isInQuestion map[int]bool
	routes       map[int][]*row[*askedIndices]

	// These are by the text of a granted pattern.
	reached       work.Cache[string, reachedByPattern]
	failureRoutes work.Cache[string, []*alikeRoutes]
}

// reachedByPattern is what a granted pattern reaches by the names in question.
type reachedByPattern struct {
	routes  []*row[*askedIndices] // to names that it does not match itself
	indices []string              // concrete and sorted
	// withoutAlias are those of the indices that it reaches by their own names, or by their data streams.
	withoutAlias []string
}

// Through gives a question that also asks about every other name for the same data.
func (q *Question) Through(names []indexname.Name) *Question {
	exactly, leadingTo := make([]pattern.Pattern, len(names)), map[string][]int{}
	for i, name := range names {
		exactly[i] = pattern.Exactly(name.Name)
		for _, index := range name.Indices {
			leadingTo[index] = append(leadingTo[index], i)
		}
	}
	c := &clusterNames{
		all: names, index: pattern.NewIndex(exactly), isInQuestion: map[int]bool{},
		routes: map[int][]*row[*askedIndices]{}, reached: work.Cache[string, reachedByPattern]{},
		failureRoutes: work.Cache[string, []*alikeRoutes]{},
	}
	for _, asked := range q.indices.rows {
		isAsked := c.matcher(asked.Widest(), true)
		matching := lists.Filter(c.index.Candidates(asked.Pattern), func(i int) bool { return isAsked(names[i].Name) })
		for _, i := range matching {
			c.isInQuestion[i] = true
		}
		for i, to := range c.routesTo(matching, leadingTo) {
			found, entries := &route{Through{names[i].Kind, names[i].Name}, lists.SortedSet(to)}, []*askedIndices{}
			for _, entry := range asked.entries {
				byRoute := *entry
				byRoute.route, entries = found, append(entries, &byRoute)
			}
			c.isInQuestion[i] = true
			c.routes[i] = append(c.routes[i], &row[*askedIndices]{exactly[i], possiblyMatched, entries})
		}
	}

	wider := newQuestion(q.body)
	wider.names, wider.failureStores = c, q.failureRoutes(names)
	wider.indices.further = func(granted pattern.Pattern) []*row[*askedIndices] { return c.reachedBy(granted).routes }
	return wider
}

// routesTo takes the positions of some names, and gives the other names for their data, with those that each leads to.
func (c *clusterNames) routesTo(matching []int, leadingTo map[string][]int) map[int][]string {
	askedAs := map[string]string{} // by concrete index: a matching name that leads to it, its own if possible
	for _, i := range matching {
		for _, index := range c.all[i].Indices {
			if name := c.all[i].Name; askedAs[index] == "" || index == name {
				askedAs[index] = name
			}
		}
	}
	routes := map[int][]string{}
	for index, name := range askedAs {
		for _, i := range leadingTo[index] {
			if _, isMatching := slices.BinarySearch(matching, i); !isMatching {
				routes[i] = append(routes[i], name)
			}
		}
	}
	return routes
}

// reachedBy takes a nil receiver for a question that knows no names.
func (c *clusterNames) reachedBy(granted pattern.Pattern) reachedByPattern {
	if c == nil {
		return reachedByPattern{}
	}
	return c.reached.Get(granted.String(), func() reachedByPattern { return c.findReachedBy(granted) })
}

func (c *clusterNames) findReachedBy(granted pattern.Pattern) (reached reachedByPattern) {
	mayMatch, surelyMatches := c.matcher(granted.Widest(), true), c.matcher(granted.Narrowest(), false)
	for _, i := range c.index.Candidates(granted) {
		if !c.isInQuestion[i] || !mayMatch(c.all[i].Name) {
			continue
		}
		reached.indices = append(reached.indices, c.all[i].Indices...)
		if c.all[i].Kind != indexname.Alias {
			reached.withoutAlias = append(reached.withoutAlias, c.all[i].Indices...)
		}
		for _, r := range c.routes[i] {
			// A pattern such as * also matches the names that the route leads to, and so does not need it.
			if !lists.All(r.entries[0].route.to, surelyMatches) {
				reached.routes = append(reached.routes, r)
			}
		}
	}
	reached.indices, reached.withoutAlias = lists.SortedSet(reached.indices), lists.SortedSet(reached.withoutAlias)
	return reached
}

// matcher tries many of the names on a pattern, and gives ifTooComplex where it cannot tell.
func (c *clusterNames) matcher(p pattern.Pattern, ifTooComplex bool) func(name string) bool {
	m := pattern.NewMatcher(p, work.NewBudget(maxStepsPerPattern+stepsPerName*len(c.all)))
	return func(name string) bool {
		matches, err := m.Matches(name)
		if err != nil {
			return ifTooComplex
		}
		return matches
	}
}

// exists is true of a name in question, with no wildcard, that an index or a data stream has.
func (c *clusterNames) exists(asked pattern.Pattern) bool {
	_, isOneName := asked.Literal()
	return isOneName && len(c.reachedBy(asked).withoutAlias) > 0
}

// shareIndex reports whether two patterns may reach one of the cluster's indices.
func (c *clusterNames) shareIndex(a, b pattern.Pattern) bool {
	return shareAny(c.reachedBy(a).indices, c.reachedBy(b).indices)
}

// shareStream reports whether one pattern may match a data stream, and the other an index that backs it.
// Both then allow a request that names that index.
func (c *clusterNames) shareStream(a, b pattern.Pattern) bool {
	return shareAny(c.reachedBy(a).withoutAlias, c.reachedBy(b).withoutAlias)
}

// shareAny takes sorted lists.
func shareAny(fewer, more []string) bool {
	if len(fewer) > len(more) {
		fewer, more = more, fewer
	}
	return slices.ContainsFunc(fewer, func(name string) bool { return lists.HasSorted(more, name) })
}
