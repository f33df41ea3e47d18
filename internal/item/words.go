package item

import (
	"strings"

	"terraform-provider-esroles/internal/diag"
)

// Noun gives "role" or "mapping".
func Noun[B Body[B]]() string {
	var none B
	return none.Noun()
}

// Count gives "1 role" or "2 mappings".
func Count[B Body[B], T any](items []T) string { return diag.Count(len(items), Noun[B]()) }

// Say puts the noun in the place of {item} and {Item}. The words are our own, and hold no text of the user's.
func Say[B Body[B]](words string) string {
	noun := Noun[B]()
	return strings.NewReplacer("{item}", noun, "{Item}", diag.Capitalised(noun)).Replace(words)
}

// Fail adds an error, whose summary and format are passed through Say.
func Fail[B Body[B]](problems *diag.Problems, place diag.Place, summary, format string, args ...any) {
	problems.Fail(place, Say[B](summary), Say[B](format), args...)
}

// Warn adds a warning, likewise.
func Warn[B Body[B]](problems *diag.Problems, summary, format string, args ...any) {
	problems.Warn(Say[B](summary), Say[B](format), args...)
}
