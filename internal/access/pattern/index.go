package pattern

import (
	"slices"
	"sort"
	"strings"
)

// Index finds the few patterns of a long list that another may overlap. It is safe for concurrent use.
type Index struct {
	patterns []Pattern
	// Patterns are grouped by whether they have a prefix and a suffix. Otherwise every search by prefix would find all
	// that have none, and the same for suffixes.
	groups []group
}

// fewPatterns are quicker to try one by one than to sort.
const fewPatterns = 16

type group struct{ byPrefix, bySuffix sortedKeys }

// sortedKeys are the prefixes of a group, or its suffixes. Those are reversed, to be searched in the same way.
type sortedKeys struct {
	entries []indexEntry
	lengths []int // of the keys, ascending and distinct
}

type indexEntry struct {
	key      string
	position int
}

// NewIndex keeps patterns, which must not change afterwards.
func NewIndex(patterns []Pattern) *Index {
	ix := &Index{patterns: patterns}
	if len(patterns) <= fewPatterns {
		return ix
	}
	ix.groups = make([]group, 4)
	for i, p := range patterns {
		g := &ix.groups[2*min(len(p.language.prefix), 1)+min(len(p.language.suffix), 1)]
		g.byPrefix.add(p.language.prefix, i)
		g.bySuffix.add(reversed(p.language.suffix), i)
	}
	for i := range ix.groups {
		ix.groups[i].byPrefix.sort()
		ix.groups[i].bySuffix.sort()
	}
	return ix
}

// Candidates gives ascending positions, among them those of all patterns whose Widest overlaps p's Widest.
func (ix *Index) Candidates(p Pattern) []int {
	var positions []int
	consider := func(position int) {
		if p.language.mayOverlap(ix.patterns[position].language) {
			positions = append(positions, position)
		}
	}
	if ix.groups == nil {
		for position := range ix.patterns {
			consider(position)
		}
		return positions
	}
	suffix, canGrow := reversed(p.language.suffix), !p.language.isLiteral()
	for _, g := range ix.groups {
		runs, count := g.byPrefix.find(p.language.prefix, canGrow)
		if suffixRuns, suffixCount := g.bySuffix.find(suffix, canGrow); suffixCount < count {
			runs = suffixRuns
		}
		for _, run := range runs {
			for _, c := range run {
				consider(c.position)
			}
		}
	}
	slices.Sort(positions)
	return positions
}

func reversed(text string) string {
	bytes := []byte(text)
	slices.Reverse(bytes)
	return string(bytes)
}

func (c *sortedKeys) add(key string, position int) {
	c.entries, c.lengths = append(c.entries, indexEntry{key, position}), append(c.lengths, len(key))
}

func (c *sortedKeys) sort() {
	slices.SortFunc(c.entries, func(a, b indexEntry) int { return strings.Compare(a.key, b.key) })
	slices.Sort(c.lengths)
	c.lengths = slices.Compact(c.lengths)
}

// find gives the entries whose key is a prefix of this one. If names can grow past this key, it also gives those whose
// key starts with it.
func (c *sortedKeys) find(key string, canGrow bool) (runs [][]indexEntry, count int) {
	collect := func(from string, belongs func(string) bool) {
		rest := c.entries[sort.Search(len(c.entries), func(i int) bool { return c.entries[i].key >= from }):]
		if n := sort.Search(len(rest), func(i int) bool { return !belongs(rest[i].key) }); n > 0 {
			runs, count = append(runs, rest[:n]), count+n
		}
	}
	for _, length := range c.lengths {
		if length >= len(key) {
			break
		}
		collect(key[:length], func(other string) bool { return other == key[:length] })
	}
	collect(key, func(other string) bool { return other == key || canGrow && strings.HasPrefix(other, key) })
	return runs, count
}
