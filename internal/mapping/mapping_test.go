package mapping

import (
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/mapping/rule"
)

var _ item.Body[Mapping] = Mapping{}

const (
	forHR      = `"rules":{"field":{"groups":"hr"}}`
	forHROrOps = `"rules":{"field":{"groups":["hr","ops"]}}`
	byTeam     = `"role_templates":[{"template":{"source":"team_{{metadata.team}}"}}]`
)

func document(t *testing.T, members ...string) jsontree.Value {
	t.Helper()
	parsed, err := jsontree.Parse("{" + strings.Join(members, ",") + "}")
	if err != nil {
		t.Fatal(err)
	}
	return parsed
}

func mustParse(t *testing.T, members ...string) Mapping {
	t.Helper()
	m, problems := Parse(document(t, members...))
	if len(problems) > 0 {
		t.Fatalf("%s: %v", members, problems)
	}
	return m
}

func templated(format, source string) string {
	return `"role_templates":[{"format":"` + format + `","template":{"source":` +
		jsontree.NewString(source).String() + `}}]`
}

func TestSame(t *testing.T) {
	// Those of one row are the same, and differ from all others.
	rows := [][]string{
		{`"roles":"a"`, `"roles":["a","a"],"enabled":"true","metadata":{},"role_templates":[],"type":"x"`},
		{`"roles":"a","enabled":false`, `"roles":"a","enabled":"false"`},
		{`"roles":"A"`},
		{`"roles":[1.50,true]`, `"roles":["true","1.50"]`},
		{`"roles":[1.5,true]`},
		{`"roles":"a","metadata":{"a":1e3,"b":[1e400]}`, `"roles":"a","metadata":{"b":["Infinity"],"a":1000}`},
		{
			`"role_templates":{"template":{"source":"a"}}`, `"role_templates":[{"template":"\"a\"","format":"STRING"}]`,
			`"role_templates":[{"template":" {\"source\": \"a\"}"}]`,
		},
		{templated("json", "a"), templated("Json", "a")},
		{
			`"role_templates":{"template":{"source":"{{n}}","params":{"n":1.00}}}`,
			`"role_templates":{"template":{"params":{"n":1e0},"source":"{{n}}"}}`,
		},
		{`"role_templates":{"template":{"source":"{{n}}","params":{"n":1}}}`},
	}
	for i, row := range rows {
		for j, others := range rows {
			for _, other := range others {
				a, b := mustParse(t, row[0], forHR), mustParse(t, other, forHR)
				if a.Same(b) != (i == j) || (len(a.Differences(b)) == 0) != (i == j) {
					t.Errorf("%s and %s: Same is %t", row[0], other, a.Same(b))
				}
				if again, _ := ParseText(b.Document().LikeJSONEncode()); !again.Same(b) {
					t.Errorf("%s changes when it is written: %s", other, b.Text())
				}
			}
		}
	}
}

func TestAccessKeyIsFrozen(t *testing.T) {
	for members, want := range map[string]string{
		`"roles":["b","a"],"metadata":{"a":1},` + forHROrOps: `[true,["a","b"],[],` +
			`"{\"field\":{\"groups\":[\"hr\",\"ops\"]}}"]`,
		`"enabled":false,` + byTeam + "," + forHR: `[false,[],["string {\"source\":\"team_{{metadata.team}}\"}"],` +
			`"{\"field\":{\"groups\":[\"hr\"]}}"]`,
	} {
		if got := mustParse(t, members).AccessKey(); got != want {
			t.Errorf("approval codes would change:\n got %s\nwant %s", got, want)
		}
	}
}

func TestParseStored(t *testing.T) {
	stored, err := ParseStored(document(t, `"enabled":true,"newer":1,"metadata":{"esroles_owner":"hr"}`, forHR,
		`"role_templates":[{"template":"{/* lenient */\"source\":\"a\"}","format":"string"}]`))
	if err != nil || stored.Owner != "hr" || stored.Body.Metadata.IsSet() || len(stored.Body.Templates) != 1 ||
		!slices.Equal(stored.UnknownKeys, []string{`"newer"`}) {
		t.Errorf("got %+v, %v", stored, err)
	}
	if _, err := ParseStored(document(t, `"roles":["a"]`, forHR)); err == nil {
		t.Error("an answer without enabled was believed")
	}
}

func TestRespellShowsOnlyTheDrift(t *testing.T) {
	written := document(t, `"rules":{"field":{"groups":["hr"]}},"roles":"a","metadata":{"a":1}`)
	for stored, want := range map[string]string{
		`"roles":["a","b"],"metadata":{"a":1.0}`: `"roles":["a","b"],"metadata":{"a":1}}`,
		`"roles":["a"],"enabled":false`:          `"roles":"a","enabled":false}`,
	} {
		want = `{"rules":{"field":{"groups":["hr"]}},` + want
		if got := Respell(written, mustParse(t, stored, forHR)).String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestRolesOfTemplates(t *testing.T) {
	ann := rule.Person{Username: "ann", Groups: []string{"hr", "ops"}, Metadata: document(t, `"team":"x"`)}
	for _, c := range []struct{ format, source, want, never string }{
		{"string", "team_{{metadata.team}}", "team_x", "superuser"},
		{"string", "*{{nothing}}", "*", "a"},
		{"string", "{{#join}}groups{{/join}}", "uncertain", ""},
		{"string", "{{=< >=}}<username>", "uncertain", ""},
		{"json", `["a","u_{{username}}"]`, "a u_ann", "ab"},
		{"json", `[{{#groups}}"g_{{.}}",{{/groups}}null]`, "g_hr g_ops", "hr"},
		{"json", `["u_{{{username}}}"]`, "u_ann", ""},
		{"json", "{{#toJson}}groups{{/toJson}}", "hr ops", ""},
		{"json", "[1]", "", "1"},
	} {
		m := mustParse(t, templated(c.format, c.source), forHR)
		roles, isCertain := m.RolesFor(ann)
		if !isCertain {
			roles = []string{"uncertain"}
		}
		if got := strings.Join(roles, " "); got != c.want {
			t.Errorf("%s gives %q, want %q", c.source, got, c.want)
		}
		if slices.ContainsFunc(roles, func(role string) bool { return !m.CouldGive(role) }) {
			t.Errorf("%s is said never to give one of %q", c.source, roles)
		}
		if givesAny := c.never == ""; m.CouldGive(c.never) != givesAny {
			t.Errorf("%s: CouldGive(%q) is not %t", c.source, c.never, givesAny)
		}
	}
}
