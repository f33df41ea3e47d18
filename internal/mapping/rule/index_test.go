package rule

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestIndexAgreesWithTryingEveryRule(t *testing.T) {
	spellings := []string{
		group("A"), group("cn=a,dc=b"), group("CN=A, DC=B"), group(`cn="a",dc=b`), group("*,dc=b"), dn("CN = a"),
		dn(`cn="a"`), realm("sso"), realm("SSO"), field("metadata.n", "7"), field("metadata.n", `"7"`),
	}
	anyRule := rapid.Custom(func(r *rapid.T) Rule {
		spelt := rapid.SampledFrom(spellings).Draw(r, "spelling")
		drawn := drawRule(r, 2)
		documents := []string{spelt, drawn, all(spelt, drawn), either(spelt, drawn)}
		return parse(t, rapid.SampledFrom(documents).Draw(r, "rule"))
	})
	rapid.Check(t, func(r *rapid.T) {
		people, rules := anyRule.Draw(r, "people"), rapid.SliceOfN(anyRule, 4, 12).Draw(r, "rules")
		var want []int
		for i, other := range rules {
			if Follows(people, other) {
				want = append(want, i)
			}
		}
		if got := NewIndex(rules).Following(people); !slices.Equal(got, want) {
			r.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestIndexLeavesFewCandidates(t *testing.T) {
	var rules []Rule
	for _, document := range numbered(100, all(realm("sso"), group("g%d"))) {
		rules = append(rules, parse(t, document))
	}
	if got := NewIndex(rules).candidates(rules[50].example()); len(got) > 2 {
		t.Errorf("got %v", got)
	}
}
