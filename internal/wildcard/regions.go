package wildcard

import (
	"encoding/binary"
	"errors"
	"slices"
)

// ErrTooComplex means that a comparison ran out of its Budget.
var ErrTooComplex = errors.New("the patterns are too complex to compare")

// Budget bounds the work on patterns, which can be exponential in their number.
type Budget struct{ steps int }

// NewBudget gives a budget that lasts for a fraction of a second.
func NewBudget() *Budget { return &Budget{steps: 5_000_000} }

// Covers reports whether every name that p matches is matched by some pattern of the list.
func (l List) Covers(p Pattern, budget *Budget) (bool, error) {
	if slices.ContainsFunc(l, func(outer Pattern) bool { return outer.Contains(p) }) {
		return true, nil
	}
	covered := true
	err := l.Regions(p, budget, func(matching []int) bool {
		covered = len(matching) > 0
		return covered
	})
	return covered && err == nil, err
}

// Contains is a quick test that p matches every name that inner does. It misses
// some cases, such as ?* and *?, which Covers gets right.
func (p Pattern) Contains(inner Pattern) bool { return p.matches(inner) }

// Regions divides the names that p matches by which patterns of the list match them too. It calls
// visit once for each region, with the positions of those patterns, until visit returns false.
func (l List) Regions(p Pattern, budget *Budget, visit func(matching []int) bool) error {
	// This walks all the patterns at once, as one automaton whose states are made as they are reached.
	all := append(List{p}, l...)
	var start state
	for i := range all {
		start = start.with(all, cursor{i, 0})
	}
	reached, reported := map[string]bool{start.key(): true}, map[string]bool{}
	for queue := []state{start}; len(queue) > 0; queue = queue[1:] {
		current := queue[0]
		if ended := current.ended(all); len(ended) > 0 && ended[0].pattern == 0 && !reported[ended.key()] {
			reported[ended.key()] = true
			if !visit(ended[1:].positionsInList()) {
				return nil
			}
		}
		for _, character := range current.alphabet(all) {
			if budget.steps -= len(current) + stateCost; budget.steps < 0 {
				return ErrTooComplex
			}
			if next := current.after(all, character); !reached[next.key()] {
				reached[next.key()] = true
				queue = append(queue, next)
			}
		}
	}
	return nil
}

// stateCost is what remembering a state costs, counted in moves of a cursor.
const stateCost = 20

// cursor is how much of one pattern has been matched.
type cursor struct{ pattern, at int }

// state is every cursor that a name can have led to, in order.
type state []cursor

// with adds a cursor, and those after it that a * lets it skip to.
func (s state) with(all List, c cursor) state {
	for p := all[c.pattern]; ; c.at++ {
		if n := len(s); n == 0 || s[n-1].pattern != c.pattern || s[n-1].at < c.at {
			s = append(s, c)
		}
		if c.at == len(p) || p[c.at] != anyRun {
			return s
		}
	}
}

func (s state) after(all List, character rune) (next state) {
	for _, c := range s {
		switch p := all[c.pattern]; {
		case c.at == len(p):
		case p[c.at] == anyRun:
			// A cursor that has reached a * can do all that the earlier ones of its pattern can.
			for len(next) > 0 && next[len(next)-1].pattern == c.pattern {
				next = next[:len(next)-1]
			}
			next = next.with(all, c)
		case p[c.at] == anyOne || p[c.at] == character:
			next = next.with(all, cursor{c.pattern, c.at + 1})
		}
	}
	return next
}

// alphabet gives the characters with which the first pattern can go on,
// with anyOne standing for all those that no pattern names here.
func (s state) alphabet(all List) []rune {
	var own, named []rune
	for _, c := range s {
		if p := all[c.pattern]; c.at < len(p) {
			if named = append(named, max(p[c.at], anyOne)); c.pattern == 0 {
				own = append(own, p[c.at])
			}
		}
	}
	if slices.Contains(own, anyRun) || slices.Contains(own, anyOne) {
		own = named
	}
	slices.Sort(own)
	return slices.Compact(own)
}

func (s state) ended(all List) state {
	return slices.DeleteFunc(slices.Clone(s), func(c cursor) bool { return c.at < len(all[c.pattern]) })
}

func (s state) positionsInList() []int {
	positions := make([]int, len(s))
	for i, c := range s {
		positions[i] = c.pattern - 1
	}
	return positions
}

func (s state) key() string {
	var key []byte
	for _, c := range s {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(c.pattern)), uint64(c.at))
	}
	return string(key)
}
