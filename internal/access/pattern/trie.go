package pattern

import (
	"cmp"
	"slices"
)

// fork is a place in a trie of patterns, whose edges are their factors. Patterns that start alike are followed
// as one until they part, so that a step costs little even among thousands of patterns such as *-17.
type fork struct {
	id     int
	edges  []thread
	ending []int // the positions of the patterns that end here
}

// thread is a place on an edge of the trie: what is left to read before a fork.
type thread struct {
	left *state
	to   *fork
}

// isSettled reports whether the thread matches whatever follows.
func (a *automaton) isSettled(t thread) bool { return t.left == a.anything && len(t.to.edges) == 0 }

type trie struct {
	*automaton
	root  *fork
	forks map[trieEdge]*fork
}

type trieEdge struct {
	from   *fork
	factor *state
}

func newTrie(a *automaton) trie { return trie{a, &fork{}, map[trieEdge]*fork{}} }

func (t trie) add(position int, l language) {
	at := t.root
	for _, factor := range l.asTree().appendFactors(nil) {
		edge := trieEdge{at, t.compile(factor)}
		if t.forks[edge] == nil {
			t.spend(stepsPerState)
			next := &fork{id: len(t.forks) + 1}
			t.forks[edge], at.edges = next, append(at.edges, thread{edge.factor, next})
		}
		at = t.forks[edge]
	}
	at.ending = append(at.ending, position)
}

// arrive lets the threads that can end here go on past their fork. It also gives the forks where patterns end.
func (t trie) arrive(threads []thread) (running []thread, ends []*fork) {
	passed := map[*fork]bool{}
	for pending := slices.Clone(threads); len(pending) > 0 && t.spend(1); pending = pending[1:] {
		next := pending[0]
		if next.left != t.empty {
			running = append(running, next)
		}
		if !next.left.accepts || passed[next.to] {
			continue
		}
		passed[next.to] = true
		pending = append(pending, next.to.edges...)
		if len(next.to.ending) > 0 {
			ends = append(ends, next.to)
		}
	}
	slices.SortFunc(ends, func(x, y *fork) int { return cmp.Compare(x.id, y.id) })
	return distinct(running), ends
}

func distinct(threads []thread) []thread {
	slices.SortFunc(threads, func(x, y thread) int { return cmp.Or(x.to.id-y.to.id, x.left.id-y.left.id) })
	return slices.Compact(threads)
}
