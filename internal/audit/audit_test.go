package audit_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/audit"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/indexname"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
)

const (
	teamA    = `,"query":{"term":{"team":"a"}}`
	onlyName = `,"field_security":{"grant":["name"]}`
	salaries = `{"indices":[{"names":["pay"],"privileges":["read"],"field_security":{"grant":["salary"]}}]}`
)

func on(name, privilege, limits string) string {
	return fmt.Sprintf(`{"indices":[{"names":[%q],"privileges":[%q]%s}]}`, name, privilege, limits)
}

var sampleRoles = map[string]string{
	"reader": on("pay", "read", ""), "filtered": on("pay", "read", teamA), "names": on("pay", "read", onlyName),
	"by_alias": on("comp", "read", ""), "names_by_alias": on("comp", "read", onlyName), "wide": on("*", "read", ""),
	"writer": on("pay", "write", ""), "all": on("pay", "all", ""), "monitor": on("pay", "monitor", ""),
	"stats": on("pay", "monitor", ""), "as_ann": `{"run_as":["ann"]}`, "as_anyone": `{"run_as":["*"]}`,
}

// sample has the sample roles, and an index pay with the alias comp.
type sample struct {
	estate.Estate
	t      *testing.T
	people map[string]rule.Person
}

func newSample(t *testing.T) *sample {
	s := &sample{t: t, Estate: estate.Estate{
		Roles: elastic.Roles{}, Mappings: elastic.Mappings{},
		Users: map[string]elastic.User{},
		IndexNames: []indexname.Name{
			{Name: "comp", Kind: "alias", Indices: []string{"pay"}}, {Name: "pay", Kind: "index", Indices: []string{"pay"}},
		},
	}}
	for name, body := range sampleRoles {
		s.addRole(name, body)
	}
	return s
}

func (s *sample) addRole(name, body string) {
	parsed, problems := role.ParseText(body)
	if len(problems) > 0 {
		s.t.Fatal(problems)
	}
	s.Roles[name] = role.Stored{Body: parsed}
}

func (s *sample) addUser(name string, roles ...string) {
	s.Users[name] = elastic.User{Name: name, Roles: roles}
}

// addMapping is for the group of its name, but everybody is for everybody.
func (s *sample) addMapping(name string, roles ...string) {
	rules := fmt.Sprintf(`{"field":{"groups":%q}}`, name)
	if name == "everybody" {
		rules = `{"all":[]}`
	}
	parsed, _ := mapping.ParseText(`{"enabled":true,"roles":["x"],"rules":` + rules + `}`)
	parsed.Roles = roles
	s.Mappings[name] = item.Stored[mapping.Mapping]{Body: parsed}
}

func (s *sample) addTemplate(name, script string) {
	s.addMapping(name)
	templated := s.Mappings[name]
	templated.Body.Templates = []mapping.Template{{Script: script}}
	s.Mappings[name] = templated
}

// addKey makes a key of ann's, with the ID k. It takes names of roles, with spaces between them.
func (s *sample) addKey(copied, descriptors string) {
	bodies := func(names string) map[string]role.Role {
		picked := map[string]role.Role{}
		for name := range strings.FieldsSeq(names) {
			picked[name] = s.Roles[name].Body
		}
		return picked
	}
	s.Keys = append(s.Keys, elastic.APIKey{
		ID: "k", Name: "ci", Owner: "ann", IsOwnerNative: true, LimitedBy: bodies(copied), Descriptors: bodies(descriptors),
	})
}

func (s *sample) ask() report.Audit {
	_, question, _ := lint.ParseQuestion(salaries)
	return report.NewAudit(audit.New(s.Estate, question).Answer(s.people))
}

func wantWays(t *testing.T, got report.WaysIn, want ...string) {
	t.Helper()
	var lines []string
	for _, name := range lists.SortedKeys(got) {
		for _, way := range got[name] {
			lines = append(lines, name+": "+way.String())
		}
	}
	if !slices.Equal(lines, want) {
		t.Errorf("\n got %q\nwant %q", lines, want)
	}
}

func TestUsers(t *testing.T) {
	s := newSample(t)
	s.addUser("ann", "reader")
	s.addUser("bob", "names", "monitor", "as_ann")
	s.addUser("cho", "filtered", "names_by_alias")
	s.addUser("dee", "names")
	s.Users["left"] = elastic.User{Name: "left", Roles: []string{"reader"}, IsDisabled: true}
	wantWays(t, s.ask().Users,
		"ann: read on pay, unfiltered, by role reader",
		"bob: read on pay, unfiltered, by roles monitor and names together",
		"bob: run_as user ann, who can reach it, by role as_ann",
		"cho: read on pay together with read on pay through alias comp, unfiltered, by roles filtered and names_by_alias together",
		"cho: read on pay, filtered, by role filtered")
}

func TestEveryUserHasTheAnonymousRoles(t *testing.T) {
	s := newSample(t)
	s.addUser("ann", "names")
	s.Users["guest"] = elastic.User{Name: "guest", Roles: []string{"monitor"}, IsAnonymous: true}
	wantWays(t, s.ask().Users, "ann: read on pay, unfiltered, by roles monitor and names together")
}

func TestMappingsAndPeople(t *testing.T) {
	s := newSample(t)
	s.addMapping("everybody", "names")
	s.addMapping("ops", "monitor")
	s.addTemplate("teams", `{"source":"by_{{username}}"}`)
	s.people = map[string]rule.Person{
		"an operator": {Groups: []string{"ops"}}, "a stranger": {},
		"in a team": {Username: "alias", Groups: []string{"teams"}}, "in another": {Username: "x", Groups: []string{"teams"}},
	}
	answer := s.ask()
	const lifted = "read on pay, unfiltered, by roles monitor and names together, from mappings everybody and ops"
	wantWays(t, answer.Mappings, "ops: "+lifted, "teams: may get role by_alias from the template of mapping teams")
	wantWays(t, answer.People, "an operator: "+lifted,
		"in a team: read on pay through alias comp, unfiltered, by role by_alias, from mapping teams")
}

func TestKeysGetWhatBothSidesAllow(t *testing.T) {
	tests := []struct{ name, copied, descriptors, want string }{
		{"no descriptors", "reader", "", "read on pay, unfiltered, by role reader"},
		{"made by a key", "", "reader", ""},
		{"a filter of its own", "wide", "filtered", "read on pay, filtered, by role wide"},
		{"the owner's filter", "filtered", "wide", "read on pay, filtered, by role filtered"},
		{"a hidden field", "reader", "names", ""},
		{"another name", "reader", "by_alias", ""},
		{"both names at once", "reader names_by_alias", "by_alias names", "read on pay through alias comp, unfiltered, by role reader"},
		{"updating, which the owner may not", "reader", "writer", ""},
		{"reading, which the owner may not", "writer", "reader", ""},
		{"updating", "all", "writer", "write on pay reads whole documents through _update: use create_doc or create in its place, by role all"},
		{"run_as", "as_anyone", "as_anyone", "run_as user bob, who can reach it, by role as_anyone"},
		{"run_as someone else", "as_anyone", "as_ann", ""},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			s := newSample(t)
			s.addUser("bob", "reader")
			s.addKey(test.copied, test.descriptors)
			var want []string
			if test.want != "" {
				want = []string{"k: " + test.want + `, with key "ci" of ann, who no longer exists`}
			}
			wantWays(t, s.ask().Keys, want...)
		})
	}
}

func TestKeysSayWhatTheyHaveOutlived(t *testing.T) {
	const outOfDate = ", whose copy of the roles is out of date"
	tests := []struct {
		change func(*sample)
		want   string
	}{
		{func(*sample) {}, ""},
		{func(s *sample) { s.addUser("ann", "reader", "no such role") }, ""},
		{func(s *sample) { s.Users, s.Unread = nil, map[estate.Part]error{estate.Users: errors.New("refused")} }, ""},
		{func(s *sample) { s.Users["ann"] = elastic.User{IsDisabled: true} }, ", who is disabled"},
		{func(s *sample) { s.addUser("ann", "names") }, outOfDate},
		{func(s *sample) { s.addRole("reader", `{}`) }, outOfDate},
		{func(s *sample) { delete(s.Roles, "reader") }, outOfDate},
	}
	for _, test := range tests {
		s := newSample(t)
		s.addUser("ann", "reader")
		s.addKey("reader", "")
		test.change(s)
		wantWays(t, s.ask().Keys, `k: read on pay, unfiltered, by role reader, with key "ci" of ann`+test.want)
	}
}

func TestBlindSpots(t *testing.T) {
	const several = "Someone who matches several mappings may get read on pay, unfiltered, by roles "
	mapped := func(roles ...string) func(*sample) {
		return func(s *sample) {
			for i, given := range roles {
				s.addMapping(fmt.Sprint("group", i), strings.Fields(given)...)
			}
		}
	}
	tests := map[string]struct {
		arrange func(*sample)
		want    []string // how each begins
	}{
		"none":                     {mapped("reader", "names", "names_by_alias"), nil},
		"a role that is not shown": {mapped("from_file"), []string{"Somebody holds these roles, which no API shows: from_file."}},
		"run_as a stranger":        {mapped("as_anyone"), []string{"The run_as of these roles may also match users of realms that cannot be listed: as_anyone."}},
		"two mappings":             {mapped("names", "monitor"), []string{several + "monitor and names together."}},
		"a filter that is lifted":  {mapped("filtered", "monitor"), []string{several + "filtered and monitor together."}},
		"two, and one with both":   {mapped("names", "monitor", "names monitor"), []string{several + "monitor and names together."}},
		"only one with both":       {mapped("names", "names monitor"), nil},
		"a stored script": {
			func(s *sample) {
				s.addTemplate("teams", `{"id":"stored"}`)
				s.people = map[string]rule.Person{"ann": {Groups: []string{"teams"}}}
			},
			[]string{"The template of mapping teams chooses roles", `Only the server can tell what "ann" gets`},
		},
		"unknown keys": {
			func(s *sample) {
				s.Roles["new"] = role.Stored{Flags: item.Flags{UnknownKeys: []string{"later"}}}
			},
			[]string{"These roles have keys that this version of the provider does not know: new."},
		},
	}
	for name, test := range tests {
		s := newSample(t)
		test.arrange(s)
		begins := func(spot diag.Phrase, want string) bool { return strings.HasPrefix(spot.String(), want) }
		if got := s.ask().BlindSpots; !slices.EqualFunc(got, test.want, begins) {
			t.Errorf("%s:\n got %v\nwant %q", name, got, test.want)
		}
	}
}
