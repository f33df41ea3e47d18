package access_test

import (
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/report"
)

const (
	forHR      = `"rules":{"field":{"groups":"hr"}}`
	forHROrOps = `"rules":{"field":{"groups":["hr","ops"]}}`
	byTeam     = `"role_templates":[{"template":{"source":"team_{{metadata.team}}"}}]`
)

func parseMapping(t *testing.T, members string) mapping.Mapping {
	t.Helper()
	m, problems := mapping.ParseText("{" + members + "}")
	if len(problems) > 0 {
		t.Fatalf("%s: %v", members, problems)
	}
	return m
}

func TestMappingGainsAndLosses(t *testing.T) {
	const (
		team  = "the roles of template team_{{metadata.team}}"
		doubt = " (could not be compared: what a template gives depends on who signs in)"
	)
	for _, c := range []struct{ before, after, want string }{
		{`"roles":"a",` + forHR, `"roles":["a"],"metadata":{"a":1},` + forHR, ""},
		{`"roles":"a",` + forHR, `"roles":"b",` + forHR, "gives b to group hr; takes a from group hr"},
		{`"roles":"a",` + forHR, `"roles":"a",` + forHROrOps, "gives a to group ops"},
		{`"roles":"a",` + forHROrOps, `"roles":["a","b"],` + forHR, "gives b to group hr; takes a from group ops"},
		{`"roles":"a","enabled":false,` + forHR, `"roles":"a",` + forHR, "gives a to group hr"},
		{`"roles":"a",` + forHR, `"roles":"b","enabled":false,` + forHROrOps, "takes a from group hr"},
		{`"roles":"a",` + forHR, `"roles":["a","b"],"rules":{"any":[]}`, "takes a from group hr"},
		{byTeam + "," + forHROrOps, byTeam + "," + forHR, "takes " + team + " from group ops"},
		{byTeam + `,"enabled":false,` + forHR, byTeam + "," + forHR, "gives " + team + " to group hr"},
		{
			byTeam + "," + forHR, `"roles":["a","team_x"],` + forHR,
			"gives a to group hr; may give team_x to group hr" + doubt + "; may take " + team + " from group hr" + doubt,
		},
	} {
		before, after := parseMapping(t, c.before), parseMapping(t, c.after)
		gains, losses := access.MappingGains(before, after), access.MappingLosses(before, after)
		if got := strings.Join(slices.Concat(report.Sentences(gains), report.Sentences(losses)), "; "); got != c.want {
			t.Errorf("%s to %s:\n got %s\nwant %s", c.before, c.after, got, c.want)
		}
	}
}

func TestDescribeMapping(t *testing.T) {
	for _, c := range []struct {
		members, want string
		gravity       access.Gravity
	}{
		{`"roles":"a",` + forHR, "a to group hr", access.Ordinary},
		{`"roles":"a","rules":{"all":[]}`, "a to everybody", access.ReachesEverybody},
		{`"roles":"superuser",` + forHR, "superuser to group hr", access.AdministersSecurity},
		{
			`"role_templates":{"template":{"id":"s"}},` + forHR,
			"the roles of script s to group hr", access.AdministersSecurity,
		},
	} {
		m := parseMapping(t, c.members)
		if got := access.DescribeMapping(m); len(got) != 1 || report.AccessOf(got, true)[0].String() != c.want || got[0].Gravity != c.gravity {
			t.Errorf("%s: got %+v", c.members, got)
		}
		if m.Enabled = false; access.DescribeMapping(m) != nil {
			t.Errorf("%s is described when disabled", c.members)
		}
	}
}
