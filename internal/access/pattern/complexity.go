package pattern

import (
	"iter"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/work"
)

// Lucene refuses a pattern that takes too much effort to determinize: the sizes of all its sets of states, summed.
// The effort found here only comes near to Lucene's, which also varies by version. So a pattern stops being exact
// well before it is called too complex.
const (
	maxExactEffort = 50_000
	maxExactStates = 5_000 // beyond one for each character
	maxRegexEffort = 100_000
	maxListEffort  = 1_000_000

	stepsPerEffort = 60
	stepsToMeasure = stepsPerEffort * maxExactEffort
)

// maxWildcardEffort is lower where the server determinizes a wildcard by itself, and not only as a list of one.
func (l Lucene) maxWildcardEffort() int {
	if l == Lucene10_2 {
		return maxRegexEffort
	}
	return maxListEffort
}

// mayBeComplex spares everyday wildcards the measuring. Each ? after a * can double the states.
func mayBeComplex(wildcard string) bool {
	_, afterStar, _ := strings.Cut(wildcard, "*")
	return len(afterStar) > 300 || strings.Count(afterStar, "?") > 8
}

func isSurelySimple(tree *node, length int) bool {
	a := newAutomaton(work.NewBudget(stepsToMeasure))
	states, effort := 0, 0
	for s := range a.reachable(a.compile(tree)) {
		states, effort = states+1, effort+s.effort()
		if states > length+maxExactStates || effort > maxExactEffort {
			return false
		}
	}
	return a.err == nil
}

func exceedsEffort(tree *node, limit int) bool {
	if hasPartThatExceedsEffort(tree, limit) {
		return true
	}
	a := newAutomaton(work.NewBudget(stepsPerEffort * limit))
	_, fits := a.walkWithin(a.compile(tree), limit)
	return !fits
}

// hasPartThatExceedsEffort measures the operands of ~ and &, which Lucene determinizes by themselves.
func hasPartThatExceedsEffort(tree *node, limit int) bool {
	return slices.ContainsFunc(tree.parts, func(part *node) bool {
		if tree.op == opComplement || tree.op == opIntersection {
			return exceedsEffort(part, limit)
		}
		return hasPartThatExceedsEffort(part, limit)
	})
}

// walkWithin gives the states that start leads to, unless their effort is found to be past the limit.
func (a *automaton) walkWithin(start *state, limit int) (states []*state, fits bool) {
	effort := 0
	for s := range a.reachable(start) {
		if effort += s.effort(); effort > limit {
			return nil, false
		}
		states = append(states, s)
	}
	return states, true
}

func (s *state) effort() int {
	switch s.op {
	case opUnion:
		return len(s.operands)
	case opComplement:
		return s.operands[0].effort()
	default:
		return 1
	}
}

func (a *automaton) isEmpty(start *state) bool {
	for s := range a.reachable(start) {
		if s.accepts {
			return false
		}
	}
	return true
}

// reachable ends early if the budget runs out.
func (a *automaton) reachable(start *state) iter.Seq[*state] {
	return func(yield func(*state) bool) {
		seen := map[*state]bool{start: true}
		for queue := []*state{start}; len(queue) > 0 && a.err == nil && yield(queue[0]); queue = queue[1:] {
			for _, m := range a.moves(queue[0]) {
				if a.spend(1) && !seen[m.to] {
					seen[m.to], queue = true, append(queue, m.to)
				}
			}
		}
	}
}
