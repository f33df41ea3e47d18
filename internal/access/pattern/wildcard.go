package pattern

import (
	"iter"
	"strings"
)

// Among the tokens of a wildcard, these stand for * and ?. Any other is a character.
const (
	starToken rune = -1 - iota
	questionToken
)

// tokens resolves the escapes of a wildcard. A final backslash is itself.
func tokens(text string) iter.Seq[rune] {
	return func(yield func(rune) bool) {
		escaped := false
		for i, token := range text {
			switch {
			case escaped:
				escaped = false
			case token == '\\' && i < len(text)-1:
				escaped = true
				continue
			case token == '*':
				token = starToken
			case token == '?':
				token = questionToken
			}
			if !yield(token) {
				return
			}
		}
	}
}

func wildcardTree(text string) *node {
	var parts []*node
	for token := range tokens(text) {
		switch token {
		case starToken:
			parts = append(parts, anyName)
		case questionToken:
			parts = append(parts, anyCharacter)
		default:
			parts = append(parts, character(token))
		}
	}
	return sequence(parts...)
}

func wildcardLanguage(text string) language {
	if strings.Contains(text, `\`) {
		return escapedLanguage(text)
	}
	first, last := strings.IndexAny(text, "*?"), strings.LastIndexAny(text, "*?")
	if first < 0 {
		return literalLanguage(text)
	}
	oneStar := first == last && text[first] == '*'
	return language{wildcard: text, prefix: text[:first], suffix: text[last+1:], oneStar: oneStar}
}

func escapedLanguage(text string) language {
	tree := wildcardTree(text)
	prefix, suffix, whole := tree.affixes()
	if whole {
		return literalLanguage(prefix)
	}
	return language{tree: tree, prefix: prefix, suffix: suffix}
}
