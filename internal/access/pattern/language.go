package pattern

import (
	"cmp"
	"strings"

	"terraform-provider-esroles/internal/work"
)

// language is a set of names: a tree, a wildcard, or with neither, the one name in prefix.
// Wildcards get their tree only when a comparison needs it, since most never do.
type language struct {
	tree           *node
	wildcard       string
	prefix, suffix string // every name starts and ends with these, though they may overlap
	oneStar        bool   // the names are exactly prefix, anything, suffix
}

func literalLanguage(name string) language { return language{prefix: name, suffix: name} }

func treeLanguage(tree *node) language {
	prefix, suffix, _ := tree.affixes()
	return language{tree: tree, prefix: prefix, suffix: suffix}
}

func (l language) isLiteral() bool { return l.tree == nil && l.wildcard == "" }

func (l language) asTree() *node {
	switch {
	case l.tree != nil:
		return l.tree
	case l.wildcard != "":
		return wildcardTree(l.wildcard)
	default:
		return literalTree(l.prefix)
	}
}

func (l language) surelyContains(other language) bool {
	if l.isLiteral() {
		return other.isLiteral() && l.prefix == other.prefix
	}
	if l.hasOnlyStars() && !l.oneStar && other.tree == nil {
		return l.hasPiecesIn(cmp.Or(other.wildcard, other.prefix))
	}
	if !l.oneStar || !strings.HasPrefix(other.prefix, l.prefix) || !strings.HasSuffix(other.suffix, l.suffix) {
		return false
	}
	// a*a does not match "a", which starts and ends right.
	shortest := max(len(other.prefix), len(other.suffix))
	if other.wildcard != "" {
		shortest = len(other.prefix) + len(other.suffix)
	}
	return shortest >= len(l.prefix)+len(l.suffix)
}

func (l language) hasOnlyStars() bool { return l.wildcard != "" && !strings.Contains(l.wildcard, "?") }

// hasPiecesIn reports whether the pieces between l's stars come in a text, in order, from its start to its end.
// If the text is a wildcard, no piece can take one of its * or ?, so whatever they stand for falls to l's stars.
func (l language) hasPiecesIn(text string) bool {
	rest, starts := strings.CutPrefix(text, l.prefix)
	rest, fits := strings.CutSuffix(rest, l.suffix)
	middle := l.wildcard[len(l.prefix) : len(l.wildcard)-len(l.suffix)]
	for piece := range strings.SplitSeq(middle, "*") {
		if fits {
			_, rest, fits = strings.Cut(rest, piece)
		}
	}
	return starts && fits
}

// mayOverlap looks only at how names start and end.
func (l language) mayOverlap(other language) bool {
	agree := func(has func(text, affix string) bool, ours, theirs string) bool {
		theirsCanGrowToOurs := !other.isLiteral() && has(ours, theirs)
		if theirsCanGrowToOurs {
			return true
		}
		oursCanGrowToTheirs := !l.isLiteral() && has(theirs, ours)
		return oursCanGrowToTheirs || ours == theirs
	}
	return agree(strings.HasPrefix, l.prefix, other.prefix) && agree(strings.HasSuffix, l.suffix, other.suffix)
}

func (l language) matches(name string, budget *work.Budget) (bool, error) {
	return (&Matcher{language: l, budget: budget}).Matches(name)
}

// Matcher tries many names on one pattern, whose automaton it builds only once. It is not safe for concurrent use.
type Matcher struct {
	language  language
	budget    *work.Budget
	automaton *automaton
	start     *state
}

// NewMatcher takes the Widest reading of a pattern that is not exact.
func NewMatcher(p Pattern, budget *work.Budget) *Matcher {
	return &Matcher{language: p.language, budget: budget}
}

func (m *Matcher) Matches(name string) (bool, error) {
	l, literal := m.language, literalLanguage(name)
	switch {
	case !l.mayOverlap(literal):
		return false, m.budget.Spend(1)
	case l.isLiteral() || l.hasOnlyStars():
		return l.surelyContains(literal), m.budget.Spend(1)
	case m.automaton == nil:
		m.automaton = newAutomaton(m.budget)
		m.start = m.automaton.compile(l.asTree())
	}
	a, s := m.automaton, m.start
	for _, character := range name {
		if s = a.step(s, character); s == a.nothing || s == a.anything {
			break
		}
	}
	return s.accepts, a.err
}
