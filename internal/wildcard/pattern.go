// Package wildcard works with patterns of role names: * is any run of
// characters, ? is exactly one, and \ makes the next character literal.
package wildcard

import (
	"slices"
	"strings"
	"unicode"
)

// Pattern is a sequence of literal characters and wildcards.
type Pattern []rune

const (
	anyOne rune = -1 - iota
	anyRun
)

// Parse reads a pattern. A trailing backslash stands for itself, as in Elasticsearch.
func Parse(text string) Pattern {
	runes := []rune(text)
	pattern := make(Pattern, 0, len(runes))
	for i := 0; i < len(runes); i++ {
		switch r := runes[i]; {
		case r == '*':
			pattern = append(pattern, anyRun)
		case r == '?':
			pattern = append(pattern, anyOne)
		case r == '\\' && i+1 < len(runes):
			i++
			pattern = append(pattern, runes[i])
		default:
			pattern = append(pattern, r)
		}
	}
	return pattern
}

// Literal gives the pattern that matches name and nothing else.
func Literal(name string) Pattern { return Pattern(name) }

// Literal gives the one name that p matches, if it has no wildcard.
func (p Pattern) Literal() (name string, ok bool) {
	return string(p), !slices.Contains(p, anyRun) && !slices.Contains(p, anyOne)
}

// String gives the text that Parse reads as p.
func (p Pattern) String() string {
	var text strings.Builder
	for _, r := range p {
		switch r {
		case anyRun:
			r = '*'
		case anyOne:
			r = '?'
		case '*', '?', '\\':
			text.WriteByte('\\')
		}
		text.WriteRune(r)
	}
	return text.String()
}

// Regex gives the Lucene regular expression that matches the same names.
func (p Pattern) Regex() string {
	var text strings.Builder
	for _, r := range p {
		switch {
		case r == anyRun:
			text.WriteString(".*")
		case r == anyOne:
			text.WriteString(".")
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			text.WriteRune(r)
		default:
			text.WriteString(`\` + string(r))
		}
	}
	return text.String()
}

func (p Pattern) MarshalText() ([]byte, error) { return []byte(p.String()), nil }

func (p *Pattern) UnmarshalText(text []byte) error {
	*p = Parse(string(text))
	return nil
}

// Matches reports whether p matches the whole of name.
func (p Pattern) Matches(name string) bool { return p.matches(Literal(name)) }

// matches treats a wildcard in runes as a character, which only a wildcard as wide can match.
func (p Pattern) matches(runes Pattern) bool {
	at, lastRun, lastRunEnd := 0, -1, 0
	for i := 0; i < len(runes); {
		switch {
		case at < len(p) && p[at] == anyRun:
			lastRun, lastRunEnd = at, i
			at++
		case at < len(p) && matchesOne(p[at], runes[i]):
			at++
			i++
		case lastRun >= 0: // let the latest * take one more character
			lastRunEnd++
			at, i = lastRun+1, lastRunEnd
		default:
			return false
		}
	}
	return !slices.ContainsFunc(p[at:], func(r rune) bool { return r != anyRun })
}

// matchesOne reports whether one character of a pattern stands for r. A ? is not as wide as a *.
func matchesOne(inPattern, r rune) bool { return inPattern == r || inPattern == anyOne && r != anyRun }

// List matches a name when any of its patterns does.
type List []Pattern

// Everything matches every name.
var Everything = List{{anyRun}}

func (l List) Matches(name string) bool {
	return slices.ContainsFunc(l, func(p Pattern) bool { return p.Matches(name) })
}

// Or gives the patterns of both lists, each once.
func (l List) Or(other List) List {
	both := slices.Clone(l)
	for _, p := range other {
		if !slices.ContainsFunc(both, func(q Pattern) bool { return slices.Equal(p, q) }) {
			both = append(both, p)
		}
	}
	return both
}

// Contains reports whether one pattern of the list plainly matches every name that inner does.
// It misses some cases, such as ?* and *?.
func (l List) Contains(inner Pattern) bool {
	return slices.ContainsFunc(l, func(p Pattern) bool { return p.matches(inner) })
}

// ContainsAll is Contains for each pattern of another list.
func (l List) ContainsAll(inner List) bool {
	return !slices.ContainsFunc(inner, func(p Pattern) bool { return !l.Contains(p) })
}
