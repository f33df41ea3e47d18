package pattern

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
)

type operator uint8

const (
	opClass operator = iota // one character of a class
	opSequence
	opUnion
	opIntersection
	opComplement
	opRepeat
)

const unbounded = -1

// node is an immutable syntax tree.
type node struct {
	op          operator
	class       class
	parts       []*node
	least, most int // of opRepeat
}

var (
	noName       = union()
	anyCharacter = oneOf(class{{0, unicode.MaxRune}})
	anyName      = repeat(anyCharacter, 0, unbounded)
)

func oneOf(c class) *node               { return &node{op: opClass, class: c} }
func character(r rune) *node            { return oneOf(class{{r, r}}) }
func sequence(parts ...*node) *node     { return combine(opSequence, parts) }
func union(parts ...*node) *node        { return combine(opUnion, parts) }
func intersection(parts ...*node) *node { return combine(opIntersection, parts) }
func complement(part *node) *node       { return &node{op: opComplement, parts: []*node{part}} }

func repeat(part *node, least, most int) *node {
	return &node{op: opRepeat, parts: []*node{part}, least: least, most: most}
}

func combine(op operator, parts []*node) *node {
	if len(parts) == 1 {
		return parts[0]
	}
	return &node{op: op, parts: parts}
}

func literalTree(name string) *node {
	var parts []*node
	for _, r := range name {
		parts = append(parts, character(r))
	}
	return sequence(parts...)
}

// appendFactors adds the parts that follow one another in n.
func (n *node) appendFactors(factors []*node) []*node {
	if n.op != opSequence {
		return append(factors, n)
	}
	for _, part := range n.parts {
		factors = part.appendFactors(factors)
	}
	return factors
}

// affixes gives bytes that every name of n starts and ends with, and whether they are its only name.
func (n *node) affixes() (prefix, suffix string, whole bool) {
	switch {
	case n.op == opClass && len(n.class) == 1 && n.class[0].first == n.class[0].last:
		return string(n.class[0].first), string(n.class[0].first), true
	case n.op == opSequence:
		return sequenceAffixes(n.appendFactors(nil))
	case n.op == opRepeat && n.least > 0:
		prefix, suffix, _ = n.parts[0].affixes()
	case n.op == opUnion:
		for i, part := range n.parts {
			start, end, _ := part.affixes()
			if i == 0 {
				prefix, suffix = start, end
			}
			prefix, suffix = commonPrefix(prefix, start), commonSuffix(suffix, end)
		}
	case n.op == opIntersection:
		for _, part := range n.parts {
			start, end, _ := part.affixes()
			prefix, suffix = longer(prefix, start), longer(suffix, end)
		}
	}
	return prefix, suffix, false
}

func sequenceAffixes(factors []*node) (prefix, suffix string, whole bool) {
	var starts, ends []string
	whole = true
	for _, factor := range factors {
		start, end, isWhole := factor.affixes()
		if whole {
			starts = append(starts, start)
		}
		if !isWhole {
			whole, ends = false, ends[:0]
		}
		ends = append(ends, end)
	}
	return strings.Join(starts, ""), strings.Join(ends, ""), whole
}

func commonPrefix(a, b string) string {
	n := 0
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return a[:n]
}

func commonSuffix(a, b string) string {
	n := 0
	for n < min(len(a), len(b)) && a[len(a)-1-n] == b[len(b)-1-n] {
		n++
	}
	return a[len(a)-n:]
}

func longer(a, b string) string {
	if len(b) > len(a) {
		return b
	}
	return a
}

// span is a range of characters, with both ends.
type span struct{ first, last rune }

// class is a set of characters, as ascending spans that do not touch.
type class []span

func newClass(spans []span) class {
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.first, b.first) })
	var c class
	for _, s := range spans {
		if end := len(c) - 1; end >= 0 && s.first <= c[end].last+1 {
			c[end].last = max(c[end].last, s.last)
		} else {
			c = append(c, s)
		}
	}
	return c
}

func (c class) negated() class {
	var gaps class
	next := rune(0)
	for _, s := range c {
		if s.first > next {
			gaps = append(gaps, span{next, s.first - 1})
		}
		next = s.last + 1
	}
	if next <= unicode.MaxRune {
		gaps = append(gaps, span{next, unicode.MaxRune})
	}
	return gaps
}
