// Package pattern reads the wildcards and Lucene regular expressions of a role, and compares the names that they
// match. Go's regexp cannot: Lucene has complement, intersection and ranges of numbers.
//
// Some patterns mean different things on different servers, or beside different patterns. Those are not exact, and
// are compared through their Widest and Narrowest readings.
package pattern

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/work"
)

// Kind is the kind of name that a pattern is for.
type Kind int

const (
	// IndexNames stand as they are, backslashes included, unless they have a wildcard.
	IndexNames Kind = iota
	// OtherNames are fields, users, resources and clusters, where a backslash always escapes.
	OtherNames
)

// Pattern is immutable, cheap to copy and safe for concurrent use.
type Pattern struct {
	text        string
	kind        Kind
	language    language     // when not exact, the widest reading
	uncertainty *uncertainty // nil when exact
	variant     variant
	stripped    bool // its list is certain to have the outer stars cut off
}

// uncertainty is what is known of a pattern that is not exact.
type uncertainty struct {
	narrowest     language
	dependsOnList bool
}

// variant says how a Pattern was made from its text. Two with the same text are equal only if this is too.
type variant uint8

const (
	asWritten variant = iota
	widest
	narrowest
	plainWildcard
	verbatim
)

// ParseList gives one pattern for each text. A text that is no valid pattern gives one that is not exact.
func ParseList(texts []string, kind Kind) []Pattern {
	patterns, stripped := make([]Pattern, len(texts)), stripsStars(texts, kind)
	for i, text := range texts {
		patterns[i] = Pattern{text: text, kind: kind, stripped: stripped}
		patterns[i].language, patterns[i].uncertainty = read(text, kind)
	}
	return patterns
}

// IsRegex reports whether the server reads text as a regular expression.
func IsRegex(text string) bool { return strings.HasPrefix(text, "/") }

// String gives the pattern as written, also for its Widest and Narrowest.
func (p Pattern) String() string { return p.text }

// Literal gives the one name that an exact pattern without wildcards matches.
func (p Pattern) Literal() (name string, ok bool) {
	if p.IsExact() && p.language.isLiteral() {
		return p.language.prefix, true
	}
	return "", false
}

func (p Pattern) IsRegex() bool { return IsRegex(p.text) }

// IsExact reports whether p is known to match the same names on every server and in every list.
func (p Pattern) IsExact() bool { return p.uncertainty == nil }

// Widest is exact, and matches all that p may match on any server, alone or pooled with others.
func (p Pattern) Widest() Pattern {
	if p.IsExact() {
		return p
	}
	return Pattern{text: p.text, kind: p.kind, language: p.language, variant: widest}
}

// Narrowest is exact, and matches only what p surely matches, which may be nothing.
func (p Pattern) Narrowest() Pattern {
	if p.IsExact() {
		return p
	}
	return Pattern{text: p.text, kind: p.kind, language: p.uncertainty.narrowest, variant: narrowest}
}

// AsWildcard is exact: what the text means as a wildcard, without the server's quirks.
func (p Pattern) AsWildcard() Pattern {
	return Pattern{text: p.text, kind: p.kind, language: wildcardLanguage(p.text), variant: plainWildcard}
}

// SurelyContains is a quick test that p matches all that q does. False proves nothing.
func (p Pattern) SurelyContains(q Pattern) bool {
	if p.text == q.text && p.kind == q.kind && p.variant == q.variant {
		readAlike := p.IsExact() || !p.uncertainty.dependsOnList || p.stripped && q.stripped
		if readAlike {
			return true
		}
	}
	return p.Narrowest().language.surelyContains(q.language)
}

func allExact(patterns ...Pattern) bool {
	return !slices.ContainsFunc(patterns, func(p Pattern) bool { return !p.IsExact() })
}

// Exactly matches one name, whatever characters it has.
func Exactly(name string) Pattern {
	return Pattern{text: name, language: literalLanguage(name), variant: verbatim}
}

// EndingWith matches the names that end with suffix, whatever characters it has.
func EndingWith(suffix string) Pattern {
	tree := sequence(anyName, literalTree(suffix))
	return Pattern{text: "*" + suffix, language: treeLanguage(tree), variant: verbatim}
}

// Matches reports whether an exact pattern matches a name.
func (p Pattern) Matches(name string, budget *work.Budget) (bool, error) {
	if !p.IsExact() {
		return false, ErrInexact
	}
	return p.language.matches(name, budget)
}
