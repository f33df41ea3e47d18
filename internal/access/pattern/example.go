package pattern

import (
	"strings"
	"unicode/utf8"
)

// preferredCharacters are those that examples are made of, best first.
var preferredCharacters = []span{
	{'a', 'z'}, {'0', '9'}, {'-', '.'}, {'_', '_'}, {'A', 'Z'}, {'!', '~'},
	{'À', 0xD7FF}, {0, 0xD7FF}, {0xE000, utf8.MaxRune},
}

// mostReadable finds nothing in a span of surrogates, which no name has.
func (s span) mostReadable() (character rune, exists bool) {
	for _, preferred := range preferredCharacters {
		if first := max(s.first, preferred.first); first <= min(s.last, preferred.last) {
			return first, true
		}
	}
	return 0, false
}

func rank(character rune) int {
	for i, preferred := range preferredCharacters {
		if preferred.first <= character && character <= preferred.last {
			return i
		}
	}
	return len(preferredCharacters)
}

// oddness is like rank, but holds letters and digits equal.
func oddness(character rune) int { return max(rank(character), 1) }

// readable pads a name that would not pass for an index name, if a padded one fits too.
func readable(name string, fits func(string) bool) string {
	badStart := strings.IndexAny(name, "-_+") == 0
	badEnd := name == "" || strings.ContainsAny(name[len(name)-1:], "-._")
	try := func(atStart, atEnd bool) bool {
		for _, filler := range []string{"a", "b", "x", "z", "0", "1"} {
			padded := name
			if atStart {
				padded = filler + padded
			}
			if atEnd {
				padded += filler
			}
			if fits(padded) {
				name = padded
				return true
			}
		}
		return false
	}
	if badStart && badEnd && try(true, true) {
		return name
	}
	if badEnd {
		try(false, true)
	}
	if badStart {
		try(true, false)
	}
	return name
}
