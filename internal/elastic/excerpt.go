package elastic

import (
	"strings"
	"unicode"
)

// The server's reason for an unknown privilege lists every privilege that it has.
const maxReasonLength = 400

// excerpt makes text from outside safe for a terminal: one line, printable, and short.
// Text that may hold a secret goes through [redactor.excerpt].
func excerpt(text string, limit int) string {
	var kept []rune
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) }) {
		if len(kept) > 0 {
			kept = append(kept, ' ')
		}
		if kept = append(kept, []rune(word[:min(len(word), 4*limit+4)])...); len(kept) > limit {
			return string(kept[:limit]) + "..."
		}
	}
	return string(kept)
}
