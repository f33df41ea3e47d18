package diag

import (
	"strings"
	"unicode"
)

// Excerpt makes text from outside safe for a terminal: one printable line, cut after limit characters.
// Spaces stay as they are, so that two values that differ only in them do not look alike.
func Excerpt(text string, limit int) string {
	return strings.Map(printable, shortened(text, limit))
}

func printable(r rune) rune {
	switch {
	case r == '\n', r == '\r', r == '\t':
		return ' '
	case !unicode.IsPrint(r):
		return unicode.ReplacementChar
	default:
		return r
	}
}

func shortened(text string, limit int) string {
	for offset := range text {
		if limit--; limit < 0 {
			return text[:offset] + "..."
		}
	}
	return text
}
