package sets

import (
	"strings"
	"testing"
)

func TestIsOwner(t *testing.T) {
	for text, want := range map[string]bool{
		"a": true, "team a": true, "a\u00a0b": true, strings.Repeat("é", 200): true, strings.Repeat("a", 201): false,
		"": false, " a": false, "a\u00a0": false, "a\u2028": false, "a\nb": false, "a\u200bb": false,
	} {
		if isOwner(text) != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
}
