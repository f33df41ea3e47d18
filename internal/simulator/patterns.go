package simulator

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// isRegex tells a Lucene regular expression, /.../, from a wildcard pattern.
func isRegex(pattern string) bool {
	return strings.HasPrefix(pattern, "/")
}

func (d *dialect) checkIndexPattern(pattern string) error {
	strict := d.has(strictIndexPatterns)
	switch {
	case d.has(failureStore) && strings.Contains(pattern, "::"):
		return illegalArgument("selectors [::] are not allowed in the index name expression [%s]", pattern)
	case isRegex(pattern):
		if strict && !isWellFormedRegex(pattern) {
			return illegalArgument("invalid regular expression pattern [%s]", pattern)
		}
	case strict && strings.Contains(pattern, ","):
		return illegalArgument("commas [,] are not allowed in the index name expression [%s]", pattern)
	}
	return nil
}

func isWellFormedRegex(pattern string) bool {
	return len(pattern) >= 2 && strings.HasSuffix(pattern, "/") && isBalanced(pattern[1:len(pattern)-1]) &&
		!escapesUnknownLetter(pattern)
}

var (
	// regexEscapes also matches a range with an escaped end, where any letter may stand.
	regexEscapes = regexp.MustCompile(`[^\\]-\\.|\\.`)
	badEscape    = regexp.MustCompile(`^\\[abce-rtuvxyzABCE-RTUVXYZ]$`)
)

func escapesUnknownLetter(regex string) bool {
	return slices.ContainsFunc(regexLiterals.FindAllString(regex, -1), func(literal string) bool {
		return literal[0] != '"' && slices.ContainsFunc(regexEscapes.FindAllString(literal, -1), badEscape.MatchString)
	})
}

// regexLiterals are the parts of a Lucene regex in which brackets and quotes
// stand for themselves: escapes, character classes and quoted strings.
var regexLiterals = regexp.MustCompile(`\\.|\[(?:\\.|[^\\\]])+\]|"[^"]*"`)

// isBalanced checks only that what a regex opens is closed. Lucene's syntax is
// not Go's, so the regexp package cannot be asked for more.
func isBalanced(regex string) bool {
	depth := 0
	for _, c := range regexLiterals.ReplaceAllString(regex, "") {
		switch c {
		case '(':
			depth++
		case ')':
			depth--
		case '[', '"', '\\':
			return false
		}
		if depth < 0 {
			return false
		}
	}
	return depth == 0
}

// glob is one or more wildcard patterns in a row, each closed by endOfPattern.
// It is run as an automaton whose states are positions in it.
type glob []rune

// These are negative so that they differ from every real character.
const (
	anyRun rune = -1 - iota
	anyCharacter
	endOfPattern
	// otherCharacter stands for all the characters that no pattern spells out.
	otherCharacter
)

func compileGlob(patterns ...string) glob {
	var g glob
	for _, pattern := range patterns {
		characters := []rune(pattern)
		for i := 0; i < len(characters); i++ {
			switch c := characters[i]; {
			case c == '*':
				g = append(g, anyRun)
			case c == '?':
				g = append(g, anyCharacter)
			case c == '\\' && i+1 < len(characters):
				i++
				g = append(g, characters[i])
			default:
				g = append(g, c)
			}
		}
		g = append(g, endOfPattern)
	}
	return g
}

// enter adds a position and, as * may match nothing, those just after any *.
func (g glob) enter(states []int, position int) []int {
	for ; g[position] == anyRun; position++ {
		states = append(states, position)
	}
	return append(states, position)
}

func (g glob) start() []int {
	var states []int
	for position := range g {
		if position == 0 || g[position-1] == endOfPattern {
			states = g.enter(states, position)
		}
	}
	return states
}

func (g glob) step(states []int, c rune) []int {
	var next []int
	for _, position := range states {
		switch g[position] {
		case anyRun:
			next = g.enter(next, position)
		case anyCharacter, c:
			next = g.enter(next, position+1)
		}
	}
	slices.Sort(next)
	return slices.Compact(next)
}

func (g glob) accepts(states []int) bool {
	return slices.ContainsFunc(states, func(position int) bool { return g[position] == endOfPattern })
}

// expected lists the characters that the states tell apart from the others.
func (g glob) expected(states []int) []rune {
	var characters []rune
	for _, position := range states {
		if g[position] >= 0 {
			characters = append(characters, g[position])
		}
	}
	return characters
}

func (g glob) matches(text string) bool {
	states := g.start()
	for _, c := range text {
		if states = g.step(states, c); len(states) == 0 {
			return false
		}
	}
	return g.accepts(states)
}

// covers reports whether g matches every string that inner does, by running the
// two side by side in search of one that it does not.
func (g glob) covers(inner glob) bool {
	type pair struct{ outer, inner []int }
	seen := map[string]bool{}
	for queue := []pair{{g.start(), inner.start()}}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		if inner.accepts(at.inner) && !g.accepts(at.outer) {
			return false
		}
		for _, c := range slices.Concat(g.expected(at.outer), inner.expected(at.inner), []rune{otherCharacter}) {
			innerStates := inner.step(at.inner, c)
			if len(innerStates) == 0 {
				continue
			}
			next := pair{g.step(at.outer, c), innerStates}
			if key := fmt.Sprint(next); !seen[key] {
				seen[key] = true
				queue = append(queue, next)
			}
		}
	}
	return true
}

// grantCovers reports whether every excepted field is a granted one. Regular
// expressions get the benefit of the doubt.
func grantCovers(grant, except []string) bool {
	if len(except) == 0 || slices.Contains(grant, "*") || slices.ContainsFunc(grant, isRegex) {
		return true
	}
	// Meta fields such as _id are always granted.
	granted := compileGlob(append([]string{"_*"}, grant...)...)
	return !slices.ContainsFunc(except, func(pattern string) bool {
		return !isRegex(pattern) && !granted.covers(compileGlob(pattern))
	})
}
