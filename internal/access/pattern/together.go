package pattern

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

const (
	stepsForList = 200 * maxListEffort

	// So few wildcards with a star before their end come nowhere near the limit.
	fewInnerStars = 4
)

// AreTooComplexTogether reports whether the server fails to compile texts as one list, though each may pass Check.
// It takes the server's steps: it joins the patterns that have the same outer stars, without those stars, and then
// joins these groups. Each join has the limit on effort.
func AreTooComplexTogether(texts []string, kind Kind, lucene Lucene) bool {
	compiled := lists.Filter(texts, func(text string) bool { return !isPlainIndexName(text, kind) })
	if len(compiled) < 2 || slices.Contains(compiled, "*") || areSurelySimpleTogether(compiled) {
		return false
	}
	a := newAutomaton(work.NewBudget(stepsForList))
	groups := lists.GroupBy(lists.SortedSet(compiled), outerStars)
	var joinedGroups []*state
	for _, group := range groups {
		var cores []*state
		for _, text := range group {
			cores = append(cores, a.compileCore(text, lucene))
		}
		states, fits := a.walkWithin(a.sideBySide(cores), maxListEffort)
		_, leading, trailing := stripStars(group[0])
		if isLastJoin := len(groups) == 1 && !leading && !trailing; isLastJoin || !fits {
			return !fits
		}
		joined := a.minimal(states)
		if trailing {
			joined = a.sequence(joined, a.sequence(a.anything, a.newState(true)))
		}
		if leading {
			joined = a.sequence(a.anything, joined)
		}
		joinedGroups = append(joinedGroups, joined)
	}
	_, fits := a.walkWithin(a.union(joinedGroups), maxListEffort)
	return !fits
}

// areSurelySimpleTogether spares most lists the measuring.
func areSurelySimpleTogether(texts []string) bool {
	innerStars := 0
	for _, text := range texts {
		if IsRegex(text) || strings.Contains(text, "?") {
			return false
		}
		if strings.Contains(strings.TrimSuffix(text, "*"), "*") {
			innerStars++
		}
	}
	return innerStars <= fewInnerStars
}

func outerStars(text string) string {
	_, leading, trailing := stripStars(text)
	return fmt.Sprint(leading, trailing)
}

// compileCore compiles a pattern without its outer stars. Elasticsearch 8 leaves a wildcard as it is and minimizes a
// regular expression, while 9 determinizes both. For an unknown server both are minimized, which fails least.
func (a *automaton) compileCore(text string, lucene Lucene) *state {
	core, _, _ := stripStars(text)
	tree := wildcardTree(core)
	if IsRegex(core) {
		r, err := parseFor(core, lucene)
		if err != nil {
			return a.nothing // Check reports it
		}
		tree = r.tree
	} else if lucene == Lucene9 {
		return a.compile(tree)
	}
	switch states, fits := a.walkWithin(a.compile(tree), maxRegexEffort); {
	case !fits:
		return a.nothing // whether it is too complex alone is for Check to say
	case lucene == Lucene10_2:
		return a.copyOf(states, func(s *state) *state { return s })
	default:
		return a.minimal(states)
	}
}

// sideBySide is a union whose members share no state, as in Lucene. Each gets an end of its own for that.
func (a *automaton) sideBySide(members []*state) *state {
	apart := make([]*state, len(members))
	for i, member := range members {
		apart[i] = a.sequence(member, a.newState(true))
	}
	return a.union(apart)
}

// newState is equal to no other state, and has only the moves that it is given.
func (a *automaton) newState(accepts bool) *state {
	s := a.intern(node{op: opClass, least: len(a.states)}, accepts)
	s.hasMoves = true
	return s
}

// minimal is like copyOf, but gives the fewest states. It parts them by whether they accept and by where they lead,
// until no more can be parted (Moore's algorithm).
func (a *automaton) minimal(states []*state) *state {
	var standIns map[*state]*state // lacks the states that are not known to lead to a name
	for isFinal := false; !isFinal && a.err == nil; {
		byKey, parted := map[string]*state{}, make(map[*state]*state, len(states))
		for _, s := range states {
			key, moves := strconv.AppendBool(nil, s.accepts), a.redirect(s.moves, standIns)
			for _, m := range moves {
				key = appendNumbers(key, int(m.first), int(m.last), m.to.id)
			}
			if s.accepts || len(moves) > 0 {
				parted[s] = cmp.Or(byKey[string(key)], s)
				byKey[string(key)] = parted[s]
			}
		}
		standIns, isFinal = parted, maps.Equal(parted, standIns)
	}
	return a.copyOf(states, func(s *state) *state { return standIns[s] })
}

// copyOf takes all the states that the first leads to, and gives the start of a copy in which each has an effort of 1.
// A state is replaced by its stand-in, which is itself, another state, or nil to leave it out.
func (a *automaton) copyOf(states []*state, standIn func(*state) *state) *state {
	if a.err != nil {
		return a.nothing
	}
	copies := map[*state]*state{}
	kept := lists.Filter(states, func(s *state) bool { return standIn(s) == s })
	for _, s := range kept {
		copies[s] = a.newState(s.accepts)
	}
	for _, s := range states {
		copies[s] = copies[standIn(s)]
	}
	for _, s := range kept {
		copies[s].moves = a.redirect(s.moves, copies)
	}
	return cmp.Or(copies[states[0]], a.nothing)
}

// redirect drops the moves whose target has no new one.
func (a *automaton) redirect(moves []move[*state], targets map[*state]*state) []move[*state] {
	return a.merge(moves, func(to []*state) *state { return cmp.Or(targets[to[0]], a.nothing) })
}
