package access

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

// pattern is a set of names. An opaque one is known only to equal itself and to lie within *.
type pattern struct {
	text     string
	wildcard wildcard.Pattern
	opaque   bool
}

// indexPattern follows the server, which takes a name without wildcards as it stands, backslashes included.
func indexPattern(text string) pattern {
	switch {
	case role.IsRegex(text):
		return pattern{text: text, wildcard: wildcard.Everything[0], opaque: true}
	case strings.ContainsAny(text, "*?"):
		return pattern{text: text, wildcard: wildcard.Parse(text)}
	default:
		return pattern{text: text, wildcard: wildcard.Literal(text)}
	}
}

// namePattern is for users, fields, clusters and resources. For those, it is
// not certain whether a backslash in a name without wildcards escapes.
func namePattern(text string) pattern {
	if strings.Contains(text, `\`) && !strings.ContainsAny(text, "*?") {
		return pattern{text: text, wildcard: wildcard.Everything[0], opaque: true}
	}
	return indexPattern(text)
}

type patterns []pattern

func parseAll(texts []string, parse func(string) pattern) patterns {
	all := make(patterns, len(texts))
	for i, text := range texts {
		all[i] = parse(text)
	}
	return all
}

// contain is a quick test that one of the patterns matches all that inner does.
func (all patterns) contain(inner pattern) bool {
	return slices.ContainsFunc(all, func(p pattern) bool { return p.text == inner.text || !p.opaque && p.wildcard.Contains(inner.wildcard) })
}

// region is some names that no pattern in a comparison tells apart, opaque patterns aside.
type region struct {
	within   pattern
	matching map[string]bool
}

func (r region) surelyIn(all patterns) bool {
	return slices.ContainsFunc(all, func(p pattern) bool { return r.matching[p.text] })
}

func (r region) mayBeIn(all patterns) bool {
	return r.surelyIn(all) || slices.ContainsFunc(all, func(p pattern) bool { return p.opaque })
}

// possiblyIn also allows that an opaque pattern has no names in this region, but only in others.
func (r region) possiblyIn(all patterns) bool {
	return r.mayBeIn(all) || r.within.opaque && len(all) > 0
}

// eachRegion divides the names of within by which of the others match them. It reports whether it came to the end.
func (c *comparison) eachRegion(within pattern, others patterns, visit func(region)) bool {
	others = where(others, func(p pattern) bool { return !p.opaque })
	list := make(wildcard.List, len(others))
	for i, p := range others {
		list[i] = p.wildcard
	}
	return nil == list.Regions(within.wildcard, c.budget, func(positions []int) bool {
		r := region{within, map[string]bool{within.text: true}}
		for _, i := range positions {
			r.matching[others[i].text] = true
		}
		visit(r)
		return true
	})
}

// escapes reports whether inner may match a name that none of outer does.
func (c *comparison) escapes(inner pattern, outer patterns) (bool, doubt) {
	if outer.contain(inner) {
		return false, certain
	}
	var found uncovered
	finished := c.eachRegion(inner, outer, func(r region) {
		found.surely = found.surely || !r.possiblyIn(outer)
		found.possibly = found.possibly || !r.surelyIn(outer)
	})
	return found.conclude(finished)
}

// uncovered is whether a walk over regions has met names that are not allowed.
type uncovered struct{ surely, possibly bool }

func (u uncovered) conclude(finished bool) (bool, doubt) {
	switch {
	case u.surely:
		return true, certain
	case !finished:
		return true, tooComplex
	default:
		return u.possibly, opaquePattern
	}
}
