package pattern

import (
	"cmp"
	"encoding/binary"
	"slices"
	"unicode"

	"terraform-provider-esroles/internal/work"
)

// automaton is deterministic, and is built only as far as it is walked. Each state is an expression for what may
// still follow (a Brzozowski derivative), which makes complement and intersection as easy as union.
//
// One automaton serves one question, so that no answer depends on the questions before it.
type automaton struct {
	budget *work.Budget
	err    error // once set, states are meaningless and walks end soon
	states map[string]*state
	key    []byte

	nothing, empty, anything *state // no name, only the empty name, every name
}

// state is an expression. Equal expressions are one state.
type state struct {
	node     // parts is unused
	operands []*state
	id       int
	accepts  bool // it matches the empty name
	moves    []move[*state]
	hasMoves bool
}

// stepsPerState is about what it costs to make and remember a state.
const stepsPerState = 8

func newAutomaton(budget *work.Budget) *automaton {
	a := &automaton{budget: budget, states: map[string]*state{}}
	a.nothing = a.intern(node{op: opUnion}, false)
	a.empty = a.intern(node{op: opSequence}, true)
	a.anything = a.intern(node{op: opComplement}, true, a.nothing)
	return a
}

func (a *automaton) spend(steps int) bool {
	if a.err == nil {
		a.err = a.budget.Spend(steps)
	}
	return a.err == nil
}

func appendNumbers(key []byte, numbers ...int) []byte {
	for _, n := range numbers {
		key = binary.AppendVarint(key, int64(n))
	}
	return key
}

func (a *automaton) intern(n node, accepts bool, operands ...*state) *state {
	a.spend(2 + len(n.class) + len(operands))
	a.key = appendNumbers(a.key[:0], int(n.op), n.least, n.most)
	for _, s := range n.class {
		a.key = appendNumbers(a.key, int(s.first), int(s.last))
	}
	for _, operand := range operands {
		a.key = appendNumbers(a.key, operand.id)
	}
	s := a.states[string(a.key)]
	if s == nil {
		a.spend(stepsPerState)
		s = &state{node: n, operands: slices.Clone(operands), id: len(a.states), accepts: accepts}
		a.states[string(a.key)] = s
	}
	return s
}

func (a *automaton) compile(n *node) *state {
	if !a.spend(1) {
		return a.nothing
	}
	operands := make([]*state, len(n.parts))
	for i, part := range n.parts {
		operands[i] = a.compile(part)
	}
	switch n.op {
	case opClass:
		return a.intern(node{op: opClass, class: n.class}, false)
	case opSequence:
		s := a.empty
		for _, operand := range slices.Backward(operands) {
			s = a.sequence(operand, s)
		}
		return s
	case opUnion:
		return a.union(operands)
	case opIntersection:
		return a.intersection(operands)
	case opComplement:
		return a.complement(operands[0])
	default:
		return a.repeat(operands[0], n.least, n.most)
	}
}

func (a *automaton) sequence(head, tail *state) *state {
	switch {
	case head == a.nothing || tail == a.nothing:
		return a.nothing
	case head == a.empty:
		return tail
	case tail == a.empty, head == a.anything && tail == a.anything:
		return head
	default:
		return a.intern(node{op: opSequence}, head.accepts && tail.accepts, head, tail)
	}
}

func (a *automaton) union(operands []*state) *state {
	return a.set(opUnion, operands, a.nothing, a.anything)
}

func (a *automaton) intersection(operands []*state) *state {
	return a.set(opIntersection, operands, a.anything, a.nothing)
}

// set sorts operands and drops repeats, which is what keeps the number of states finite.
func (a *automaton) set(op operator, operands []*state, neutral, absorbing *state) *state {
	var members []*state
	for _, s := range operands {
		switch {
		case s == absorbing || !a.spend(1+len(s.operands)):
			return absorbing
		case s.op == op:
			members = append(members, s.operands...)
		case s != neutral:
			members = append(members, s)
		}
	}
	slices.SortFunc(members, func(x, y *state) int { return cmp.Compare(x.id, y.id) })
	switch members = slices.Compact(members); len(members) {
	case 0:
		return neutral
	case 1:
		return members[0]
	}
	accepts := neutral.accepts
	if slices.ContainsFunc(members, func(s *state) bool { return s.accepts == absorbing.accepts }) {
		accepts = absorbing.accepts
	}
	return a.intern(node{op: op}, accepts, members...)
}

func (a *automaton) complement(s *state) *state {
	if s.op == opComplement {
		return s.operands[0]
	}
	return a.intern(node{op: opComplement}, !s.accepts, s)
}

func (a *automaton) repeat(s *state, least, most int) *state {
	if s.accepts {
		least = 0
	}
	isAnyNumber := least == 0 && most == unbounded
	switch {
	case most == 0:
		return a.empty
	case s == a.anything, isAnyNumber && slices.Equal(s.class, anyCharacter.class):
		return a.anything
	default:
		return a.intern(node{op: opRepeat, least: least, most: most}, least == 0, s)
	}
}

// step gives the state after one character.
func (a *automaton) step(s *state, character rune) *state {
	moves := a.moves(s)
	i, _ := slices.BinarySearchFunc(moves, character, func(m move[*state], r rune) int { return int(m.last - r) })
	if !a.spend(1) || i == len(moves) || moves[i].first > character {
		return a.nothing
	}
	return moves[i].to
}

// moves ascend and do not overlap. A character without one leads to nothing.
func (a *automaton) moves(s *state) []move[*state] {
	if !s.hasMoves && a.spend(stepsPerState) {
		s.moves, s.hasMoves = a.derive(s), true
	}
	return s.moves
}

func (a *automaton) derive(s *state) []move[*state] {
	switch {
	case s == a.empty:
		return nil
	case s.op == opClass:
		return movesTo(a.empty, s.class)
	case s.op == opSequence:
		head, tail := s.operands[0], s.operands[1]
		moves := a.followedBy(a.moves(head), tail)
		if !head.accepts {
			return moves
		}
		return a.merge(append(moves, a.moves(tail)...), a.union)
	case s.op == opRepeat:
		most := max(s.most-1, unbounded)
		return a.followedBy(a.moves(s.operands[0]), a.repeat(s.operands[0], max(s.least-1, 0), most))
	}
	var moves []move[*state]
	for _, operand := range s.operands {
		if a.spend(len(a.moves(operand))) {
			moves = append(moves, operand.moves...)
		}
	}
	switch s.op {
	case opUnion:
		return a.merge(moves, a.union)
	case opIntersection:
		return a.merge(moves, func(targets []*state) *state {
			if len(targets) < len(s.operands) {
				return a.nothing
			}
			return a.intersection(targets)
		})
	default:
		moves = append(moves, move[*state]{span{0, unicode.MaxRune}, a.nothing}) // fills the gaps
		return a.merge(moves, func(targets []*state) *state { return a.complement(targets[0]) })
	}
}

func movesTo(target *state, c class) []move[*state] {
	moves := make([]move[*state], len(c))
	for i, characters := range c {
		moves[i] = move[*state]{characters, target}
	}
	return moves
}

// followedBy puts tail after each alternative by itself, so that equal alternatives can meet in one union.
func (a *automaton) followedBy(moves []move[*state], tail *state) []move[*state] {
	var result []move[*state]
	for _, m := range moves {
		if !a.spend(1) {
			return nil
		}
		if m.to.op != opUnion {
			result = append(result, move[*state]{m.span, a.sequence(m.to, tail)})
			continue
		}
		alternatives := make([]*state, len(m.to.operands))
		for i, alternative := range m.to.operands {
			alternatives[i] = a.sequence(alternative, tail)
		}
		result = append(result, move[*state]{m.span, a.union(alternatives)})
	}
	return result
}

// merge makes one move of those that share a character.
func (a *automaton) merge(moves []move[*state], join func([]*state) *state) []move[*state] {
	var merged []move[*state]
	for _, m := range split(a, moves) {
		target, end := join(m.to), len(merged)-1
		switch {
		case target == a.nothing:
		case end >= 0 && merged[end].to == target && merged[end].last+1 == m.first:
			merged[end].last = m.last
		default:
			merged = append(merged, move[*state]{m.span, target})
		}
	}
	return merged
}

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
