package pattern

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/work"
)

func parse(texts ...string) []Pattern { return ParseList(texts, IndexNames) }

func ample() *work.Budget { return work.NewBudget(20_000_000) }

func regionsOf(t testing.TB, within Pattern, others []Pattern) (regions []Region) {
	t.Helper()
	err := Regions(within, others, ample(), func(r Region) bool {
		regions = append(regions, r)
		return true
	})
	if err != nil {
		t.Fatalf("%s by %s: %v", within, others, err)
	}
	return regions
}

func TestRegions(t *testing.T) {
	for question, want := range map[string]string{
		"logs-a logs-* b /l.*/":             "[{[0 2] logs-a}]",
		"/logs-(web|db)-.*/ *-web-*":        "[{[] logs-db-a} {[0] logs-web-a}]",
		"logs-* logs-a*":                    "[{[] logs-b} {[0] logs-a}]",
		"*":                                 "[{[] a}]",
		"*-17":                              "[{[] a-17}]",
		"*-*":                               "[{[] a-a}]",
		"/a&b/ *":                           "[]",
		"/<8-11>/ ? /1./":                   "[{[0] 8} {[] 08} {[1] 10}]",
		"/@&~(a.*)/ a* * *":                 "[{[1 2] b}]",
		"/[^\x00-\ud7ff\ue000-\U0010ffff]/": "[]",
	} {
		patterns := parse(strings.Fields(question)...)
		if got := fmt.Sprint(regionsOf(t, patterns[0], patterns[1:])); got != want {
			t.Errorf("%s: got %s, want %s", question, got, want)
		}
	}
}

func TestRegionsFailClosed(t *testing.T) {
	always := func(Region) bool { return true }
	if err := Regions(parse("*")[0], parse("**"), ample(), always); !errors.Is(err, ErrInexact) {
		t.Errorf("an inexact pattern gave %v", err)
	}
	// Whatever the budget, the regions visited are true ones, and an incomplete answer comes with an error.
	within, others := parse("/(a|b)*&~(.*aa)/")[0], parse("*a?", "/~(b+)/", "ab")
	all := regionsOf(t, within, others)
	for steps, done := 0, false; !done; steps++ {
		var got []Region
		err := Regions(within, others, work.NewBudget(steps), func(r Region) bool {
			got = append(got, r)
			return true
		})
		done = err == nil
		if !done && !errors.Is(err, work.ErrTooComplex) || done && len(got) != len(all) ||
			!slices.EqualFunc(got, all[:len(got)], func(a, b Region) bool { return fmt.Sprint(a) == fmt.Sprint(b) }) {
			t.Fatalf("with %d steps: %v, %v; want %v", steps, got, err, all)
		}
	}
}

func TestOverlap(t *testing.T) {
	for question, want := range map[string]string{
		"hr-* /h.*/": "hr-a", "hr-* *-2024": "hr--2024", "a? ab": "ab", "a* b*": "", "/a+/ *b*": "", "a*a a": "",
	} {
		patterns := parse(strings.Fields(question)...)
		example, overlaps, err := Overlap(patterns[0], patterns[1], ample())
		if example != want || overlaps != (want != "") || err != nil {
			t.Errorf("%s: got %q, %v, %v; want %q", question, example, overlaps, err, want)
		}
	}
}
