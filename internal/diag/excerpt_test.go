package diag

import "testing"

func TestExcerptIsOneShortPrintableLine(t *testing.T) {
	for text, want := range map[string]string{
		"a  b\nc":  "a  b c",
		"\x1b[0m":  "\uFFFD[0m",
		"a\u202Eb": "a\uFFFDb",
		"éééééé":   "éééééé",
		"ééééééé":  "éééééé...",
	} {
		if got := Excerpt(text, 6); got != want {
			t.Errorf("Excerpt(%q) = %q, want %q", text, got, want)
		}
	}
}
