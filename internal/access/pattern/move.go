package pattern

import "slices"

// move leads to a target on any character of a span.
type move[T any] struct {
	span
	to T
}

// split cuts moves that overlap into ascending ones that do not. Each has all its targets, in the order given.
func split[T any](a *automaton, moves []move[T]) []move[[]T] {
	if len(moves) == 0 || !a.spend(2*len(moves)) {
		return nil
	}
	cuts := make([]rune, 0, 2*len(moves))
	for _, m := range moves {
		cuts = append(cuts, m.first, m.last+1)
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)

	pieces := make([]move[[]T], len(cuts)-1)
	for _, m := range moves {
		start, _ := slices.BinarySearch(cuts, m.first)
		for i := start; cuts[i] <= m.last; i++ {
			if !a.spend(1) {
				return nil
			}
			pieces[i] = move[[]T]{span{cuts[i], cuts[i+1] - 1}, append(pieces[i].to, m.to)}
		}
	}
	return slices.DeleteFunc(pieces, func(piece move[[]T]) bool { return piece.to == nil })
}
