package wildcard

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	m.Run()
}

func TestCovers(t *testing.T) {
	tests := []struct {
		list, pattern string
		want          bool
	}{
		{"logs-*", "logs-a?", true},
		{"logs-a?", "logs-*", false},
		{"?*", "*?", true},
		{"a a?*", "a*", true},
		{"a a?", "a*", false},
		{`a\*`, "a*", false},
		{"a?", `a\*`, true},
		{"", "a", false},
	}
	for _, test := range tests {
		if got, err := ParseList(strings.Fields(test.list)).Covers(Parse(test.pattern), NewBudget()); got != test.want || err != nil {
			t.Errorf("%q covers %q = %v, %v", test.list, test.pattern, got, err)
		}
	}
}

func TestAwkwardPatternsRunOutOfBudget(t *testing.T) {
	list := ParseList([]string{"*a" + strings.Repeat("?", 40)})
	if err := list.Regions(Parse("*"), NewBudget(), func([]int) bool { return true }); !errors.Is(err, ErrTooComplex) {
		t.Errorf("got %v", err)
	}
}

func TestRegionsAgreeWithTryingEveryName(t *testing.T) {
	names := []string{""}
	for i := 0; len(names[i]) < 8; i++ {
		names = append(names, names[i]+"a", names[i]+"b", names[i]+"c")
	}
	anyPattern := rapid.Map(rapid.StringMatching(`[ab*?]{0,4}`), Parse)
	rapid.Check(t, func(t *rapid.T) {
		p, list := anyPattern.Draw(t, "p"), List(rapid.SliceOfN(anyPattern, 0, 2).Draw(t, "list"))
		want, got, covered := map[string]bool{}, map[string]bool{}, true
		for _, name := range names {
			if !p.Matches(name) {
				continue
			}
			matching := []int{}
			for i, other := range list {
				if other.Matches(name) {
					matching = append(matching, i)
				}
			}
			want[fmt.Sprint(matching)], covered = true, covered && len(matching) > 0
		}
		err := list.Regions(p, NewBudget(), func(matching []int) bool {
			got[fmt.Sprint(matching)] = true
			return true
		})
		if err != nil || !maps.Equal(got, want) {
			t.Fatalf("regions of %q under %q: got %v, %v; want %v", p, list, got, err, want)
		}
		if covers, _ := list.Covers(p, NewBudget()); covers != covered {
			t.Fatalf("%q covers %q = %v", list, p, covers)
		}
	})
}
