package pattern

import (
	"slices"
	"sort"
	"strings"
)

// Index finds the few patterns of a long list that another may overlap. It is safe for concurrent use.
type Index struct {
	patterns []Pattern
	// Patterns are shelved by whether they have a prefix and a suffix. Otherwise those without a prefix would
	// spoil every search by prefix, and those without a suffix every search by suffix.
	shelves []shelf
}

// fewPatterns are quicker to try one by one than to sort.
const fewPatterns = 16

type shelf struct{ byPrefix, bySuffix catalogue }

// catalogue is sorted by key. Suffixes are reversed, to be searched as prefixes are.
type catalogue struct {
	cards   []card
	lengths []int // of the keys, ascending and distinct
}

type card struct {
	key      string
	position int
}

// NewIndex keeps patterns, which must not change afterwards.
func NewIndex(patterns []Pattern) *Index {
	ix := &Index{patterns: patterns}
	if len(patterns) <= fewPatterns {
		return ix
	}
	ix.shelves = make([]shelf, 4)
	for i, p := range patterns {
		s := &ix.shelves[2*min(len(p.language.prefix), 1)+min(len(p.language.suffix), 1)]
		s.byPrefix.add(p.language.prefix, i)
		s.bySuffix.add(reversed(p.language.suffix), i)
	}
	for i := range ix.shelves {
		ix.shelves[i].byPrefix.sort()
		ix.shelves[i].bySuffix.sort()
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
	if ix.shelves == nil {
		for position := range ix.patterns {
			consider(position)
		}
		return positions
	}
	suffix, extensible := reversed(p.language.suffix), !p.language.isLiteral()
	for _, s := range ix.shelves {
		runs, count := s.byPrefix.find(p.language.prefix, extensible)
		if suffixRuns, suffixCount := s.bySuffix.find(suffix, extensible); suffixCount < count {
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

func (c *catalogue) add(key string, position int) {
	c.cards, c.lengths = append(c.cards, card{key, position}), append(c.lengths, len(key))
}

func (c *catalogue) sort() {
	slices.SortFunc(c.cards, func(a, b card) int { return strings.Compare(a.key, b.key) })
	slices.Sort(c.lengths)
	c.lengths = slices.Compact(c.lengths)
}

// find gives the cards whose keys start key, and if it is extensible, those whose keys start with it.
func (c *catalogue) find(key string, extensible bool) (runs [][]card, count int) {
	collect := func(from string, belongs func(string) bool) {
		rest := c.cards[sort.Search(len(c.cards), func(i int) bool { return c.cards[i].key >= from }):]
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
	collect(key, func(other string) bool { return other == key || extensible && strings.HasPrefix(other, key) })
	return runs, count
}
