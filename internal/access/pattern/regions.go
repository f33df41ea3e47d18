package pattern

import (
	"cmp"
	"errors"
	"slices"

	"terraform-provider-esroles/internal/work"
)

// ErrInexact means that a pattern was compared in place of its Widest or Narrowest.
var ErrInexact = errors.New("the pattern has no exact reading")

// Region is the names that one choice of patterns match, and the rest do not.
type Region struct {
	Matching []int // positions in others, ascending
	Example  string
}

// Regions divides the names that within matches by which others match them too. It visits each region once, until
// visit returns false. The patterns must be exact.
//
// Regions with few matches tend to come early: short names are tried first, except that a name waits if it is
// already bound to match more of the others, whatever follows.
func Regions(within Pattern, others []Pattern, b *work.Budget, visit func(Region) bool) error {
	if !within.IsExact() || !allExact(others...) {
		return ErrInexact
	}
	if err := b.Spend(1 + len(others)); err != nil {
		return err
	}
	if name, ok := within.Literal(); ok {
		return visitName(name, others, b, visit)
	}
	s := search{trie: newTrie(newAutomaton(b)), visit: visit, seen: map[string]bool{}, visited: map[string]bool{}}
	for i, other := range others {
		if s.err == nil && within.language.mayOverlap(other.language) {
			s.add(i, other.language)
		}
	}
	s.run(s.compile(within.language.asTree()))
	return s.err
}

func visitName(name string, others []Pattern, b *work.Budget, visit func(Region) bool) error {
	region := Region{Example: name}
	for i, other := range others {
		matches, err := other.language.matches(name, b)
		if err != nil {
			return err
		}
		if matches {
			region.Matching = append(region.Matching, i)
		}
	}
	visit(region)
	return nil
}

// Overlap finds a name that two exact patterns both match.
func Overlap(a, b Pattern, budget *work.Budget) (example string, overlaps bool, err error) {
	if !allExact(a, b) {
		return "", false, ErrInexact
	}
	if !a.language.mayOverlap(b.language) {
		return "", false, budget.Spend(1)
	}
	if x, y := a.language, b.language; x.oneStar && y.oneStar {
		// Their beginnings and ends agree, and the stars take what lies between.
		return longer(x.prefix, y.prefix) + longer(x.suffix, y.suffix), true, budget.Spend(1)
	}
	if b.language.isLiteral() {
		a, b = b, a
	}
	if name, ok := a.Literal(); ok {
		if overlaps, err = b.language.matches(name, budget); err != nil || !overlaps {
			return "", false, err
		}
		return name, true, nil
	}
	both := Pattern{language: language{tree: intersection(a.language.asTree(), b.language.asTree())}}
	err = Regions(both, nil, budget, func(r Region) bool {
		example, overlaps = r.Example, true
		return false
	})
	return example, overlaps, err
}

// search walks one pattern and a trie of others in step.
type search struct {
	trie
	visit   func(Region) bool
	start   *state
	seen    map[string]bool // places
	visited map[string]bool // regions
	queues  [][]*place      // by the number of settled threads
	lowest  int             // the queues before this one are empty
	stopped bool
}

// place is where a name leads.
type place struct {
	within  *state
	threads []thread
	ends    []*fork
	before  *place
	last    rune // of the name
}

func (p *place) name() string {
	var name []rune
	for ; p.before != nil; p = p.before {
		name = append(name, p.last)
	}
	slices.Reverse(name)
	return string(name)
}

func (s *search) isRunning() bool { return !s.stopped && s.err == nil }

func (s *search) run(start *state) {
	s.start = start
	s.reach(s.origin())
	for s.lowest < len(s.queues) && s.isRunning() {
		queue := s.queues[s.lowest]
		if len(queue) == 0 {
			s.lowest++
			continue
		}
		s.queues[s.lowest] = queue[1:]
		for _, next := range s.successors(queue[0]) {
			if s.isRunning() {
				s.reach(next)
			}
		}
	}
}

func (s *search) origin() place { return place{within: s.start, threads: []thread{{s.empty, s.root}}} }

// successors come with letters and digits first, and among those, the ones that the fewest others go on with.
func (s *search) successors(from *place) []place {
	var moves []move[thread]
	for _, t := range append([]thread{{left: from.within}}, from.threads...) {
		if !s.spend(1 + len(s.moves(t.left))) {
			return nil
		}
		for _, m := range t.left.moves {
			moves = append(moves, move[thread]{m.span, thread{m.to, t.to}})
		}
	}
	var next []place
	for _, m := range split(s.automaton, moves) {
		staysWithin := m.to[0].to == nil
		if last, exists := m.mostReadable(); staysWithin && exists {
			next = append(next, place{within: m.to[0].left, threads: distinct(m.to[1:]), before: from, last: last})
		}
	}
	slices.SortStableFunc(next, func(x, y place) int {
		return cmp.Or(oddness(x.last)-oddness(y.last), len(x.threads)-len(y.threads), rank(x.last)-rank(y.last))
	})
	return next
}

func (s *search) reach(p place) {
	s.key = appendNumbers(s.key[:0], p.within.id)
	for _, t := range p.threads {
		s.key = appendNumbers(s.key, t.to.id, t.left.id)
	}
	if !s.spend(2+len(p.threads)) || s.seen[string(s.key)] {
		return
	}
	s.seen[string(s.key)] = true
	s.spend(2 * stepsPerState)
	s.enter(p)
}

func (s *search) enter(p place) {
	p.threads, p.ends = s.arrive(p.threads)
	region := regionKey(p.ends)
	if p.within.accepts && !s.visited[region] {
		s.visited[region] = true
		s.report(&p)
	}
	settled := 0
	for _, t := range p.threads {
		if s.isSettled(t) {
			settled++
		}
	}
	regionIsFinal := settled == len(p.threads) && settled == len(p.ends)
	if regionIsFinal && s.visited[region] {
		return
	}
	for len(s.queues) <= settled {
		s.queues = append(s.queues, nil)
	}
	s.queues[settled], s.lowest = append(s.queues[settled], &p), min(s.lowest, settled)
}

func regionKey(ends []*fork) string {
	var key []byte
	for _, end := range ends {
		key = appendNumbers(key, end.id)
	}
	return string(key)
}

func (s *search) report(p *place) {
	region := Region{Example: readable(p.name(), func(name string) bool { return s.leadsTo(name, p.ends) })}
	for _, end := range p.ends {
		region.Matching = append(region.Matching, end.ending...)
	}
	slices.Sort(region.Matching)
	if s.spend(len(region.Matching) + len(region.Example)) {
		s.stopped = !s.visit(region)
	}
}

// leadsTo reports whether a name is in the region of the patterns with these ends.
func (s *search) leadsTo(name string, ends []*fork) bool {
	p := s.origin()
	p.threads, p.ends = s.arrive(p.threads)
	for _, character := range name {
		if p.within = s.step(p.within, character); p.within == s.nothing {
			return false
		}
		var alive []thread
		for _, t := range p.threads {
			if left := s.step(t.left, character); left != s.nothing {
				alive = append(alive, thread{left, t.to})
			}
		}
		p.threads, p.ends = s.arrive(alive)
	}
	return p.within.accepts && slices.Equal(p.ends, ends)
}
