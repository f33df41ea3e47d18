package wildcard

import (
	"slices"
	"testing"
)

func TestMatches(t *testing.T) {
	tests := []struct {
		pattern    string
		match, not []string
	}{
		{"team_*", []string{"team_", "team_a/b"}, []string{"team", "Team_a", "xteam_a"}},
		{"a?c", []string{"abc", "aéc"}, []string{"ac", "abbc"}},
		{"*a*b", []string{"ab", "aab", "abab"}, []string{"aba", ""}},
		{`a\*`, []string{"a*"}, []string{"ab", `a\b`}},
		{`a\\*`, []string{`a\`, `a\b`}, []string{"a*"}},
		{`a\`, []string{`a\`}, []string{"a"}},
		{"[a]", []string{"[a]"}, []string{"a"}},
		{"", []string{""}, []string{"a"}},
	}
	for _, test := range tests {
		pattern := Parse(test.pattern)
		for _, name := range slices.Concat(test.match, test.not) {
			if got, want := pattern.Matches(name), slices.Contains(test.match, name); got != want {
				t.Errorf("%q matches %q = %v", test.pattern, name, got)
			}
		}
		if again := Parse(pattern.String()); !slices.Equal(again, pattern) {
			t.Errorf("%q came back as %q", test.pattern, again)
		}
	}
}
