package pattern

import (
	"os"
	"slices"
	"strings"
	"testing"
)

// verdicts gives Lucene's answers to questions of some types. testdata/questions.go describes them.
func verdicts(t *testing.T, types ...string) (rows [][]string) {
	t.Helper()
	data, err := os.ReadFile("testdata/verdicts.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		if row := strings.Split(strings.TrimRight(line, "\r\n"), "\t"); slices.Contains(types, row[1]) {
			rows = append(rows, row)
		}
	}
	if len(rows) < 2000 {
		t.Fatalf("only %d verdicts", len(rows))
	}
	return rows
}

func TestValidityAgreesWithLucene(t *testing.T) {
	rows, valid := verdicts(t, "valid"), 0
	for _, row := range rows {
		if err := Check(row[2], OtherNames, Lucene9); (err == nil) != (row[0] == "yes") {
			t.Errorf("%s: Lucene says %s, and Check %v", row[2], row[0], err)
		} else if err == nil {
			valid++
		}
	}
	t.Logf("%d patterns, of which %d are valid", len(rows), valid)
}

func readAll(patterns []Pattern, read func(Pattern) Pattern) (readings []Pattern) {
	for _, p := range patterns {
		readings = append(readings, read(p))
	}
	return readings
}

// escapes reports whether inner has a name that outer lacks. It goes through an Index, to test that too.
func escapes(t *testing.T, inner Pattern, outer []Pattern) bool {
	var nearby []Pattern
	for _, position := range NewIndex(outer).Candidates(inner) {
		nearby = append(nearby, outer[position])
	}
	return slices.ContainsFunc(regionsOf(t, inner, nearby), func(r Region) bool { return len(r.Matching) == 0 })
}

// contained gives "yes", "no", or "" when it depends on the reading.
func contained(t *testing.T, inner, outer []Pattern) string {
	verdict := "yes"
	for _, p := range inner {
		switch {
		case slices.ContainsFunc(outer, func(q Pattern) bool { return q.SurelyContains(p) }):
		case escapes(t, p.Narrowest(), readAll(outer, Pattern.Widest)):
			return "no"
		case escapes(t, p.Widest(), readAll(outer, Pattern.Narrowest)):
			verdict = ""
		}
	}
	return verdict
}

func TestContainmentAgreesWithLucene(t *testing.T) {
	var compared, widenings, inexact, undecided, refused int
	for _, row := range verdicts(t, "index", "list") {
		kind := map[string]Kind{"index": IndexNames, "list": OtherNames}[row[1]]
		inner, outer := ParseList(strings.Fields(row[2]), kind), ParseList(strings.Fields(row[3]), kind)
		exact := allExact(inner...) && allExact(outer...)
		if row[0] == "refused" {
			if refused++; exact {
				t.Errorf("%q: all patterns are exact", row)
			}
			continue
		}
		switch got := contained(t, inner, outer); {
		case got == "" && !exact:
			undecided++
		case got != row[0]:
			t.Errorf("%q: got %q", row, got)
		}
		if compared++; row[0] == "no" {
			widenings++
		}
		if !exact {
			inexact++
		}
	}
	decided := 100 * float64(compared-undecided) / float64(compared)
	t.Logf("%d pairs, %d of them widenings; %.2f%% decided; undecided are %d of the %d with an inexact pattern; "+
		"Lucene refused %d more", compared, widenings, decided, undecided, inexact, refused)
	if decided < 99 {
		t.Error("under 99% are decided")
	}
}
