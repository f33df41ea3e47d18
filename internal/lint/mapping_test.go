package lint_test

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/mapping/rule"
)

const (
	forHR  = `"rules":{"field":{"groups":"hr"}}`
	byTeam = `"role_templates":[{"template":{"source":"team_{{metadata.team}}"}}]`
)

func templated(format, source string) string {
	return `"role_templates":[{"format":"` + format + `","template":{"source":` +
		jsontree.NewString(source).String() + `}}]`
}

func TestProblemsOfMappings(t *testing.T) {
	for _, c := range []struct{ members, refusal, warning string }{
		{`"roles":"a"`, "rules: missing", ""},
		{`"roles":"a","rules":"{}"`, "rules: found a string", ""},
		{`"admins":["cn=admins,dc=x"]`, "role_mapping.yml", ""},
		{`"roles":"a","description":"x",` + forHR, `Move it into "metadata"`, ""},
		{`"roles":[null],` + forHR, "roles[0]: found null", ""},
		{`"roles":[],` + forHR, "roles: missing or empty", ""},
		{`"roles":"a",` + byTeam + "," + forHR, "role_templates: given together", ""},
		{`"roles":"a","metadata":{"esroles_owner":"x"},` + forHR, "the provider's own", ""},
		{`"role_templates":[{"template":"{{username}}"}],` + forHR, "role_templates[0].template: not a script", ""},
		{templated("string", "{{#a}}") + "," + forHR, "template.source: the section", ""},
		{templated("string", strings.Repeat("a", 65_535)) + "," + forHR, "", ""},
		{templated("string", strings.Repeat("é", 32_768)) + "," + forHR, "template.source: it has 65536 bytes", ""},
		{templated("json", "team_{{metadata.team}}") + "," + forHR, "nobody whom the rules match", ""},
		{templated("json", "{{groups}}") + "," + forHR, "nobody whom the rules match", ""},
		{templated("json", `[{{#groups}}"a_{{.}}",{{/groups}}]`) + "," + forHR, "", "nobody with a group"},
		{templated("json", "{{#tojson}}groups{{/tojson}}") + "," + forHR, "", "can choose any role"},
		{templated("string", "{{#tojson}}groups{{/tojson}}") + "," + forHR, "", `Set the format to "json"`},
		{templated("string", "u_{{#tojson}}username{{/tojson}}") + "," + forHR, "", ""},
		{templated("json", "{{#tojson}}metadata.roles{{/tojson}}") + "," + forHR, "", ""},
		{templated("json", `["a",{{{metadata.role}}}]`) + "," + forHR, "", ""},
		{templated("json", `[{{#groups}}"team_{{.}}",{{/groups}}null]`) + "," + forHR, "", ""},
	} {
		m, refusals := mapping.ParseText("{" + c.members + "}")
		var warnings diag.Problems
		if len(refusals) == 0 {
			refusals, warnings = lint.Mapping(m)
		}
		if !hasOnly(refusals, c.refusal) || !hasOnly(warnings, c.warning) {
			t.Errorf("%s: refusals %v, warnings %v", c.members, refusals, warnings)
		}
	}
}

func hasOnly(problems diag.Problems, words string) bool {
	if words == "" {
		return len(problems) == 0
	}
	return len(problems) == 1 && strings.Contains(problems[0].Error(), words)
}

func tree(t testing.TB, text string) jsontree.Value {
	t.Helper()
	value, err := jsontree.Parse(text)
	if err != nil {
		t.Fatal(text, err)
	}
	return value
}

func field(name, value string) string { return fmt.Sprintf(`{"field":{%q:%s}}`, name, value) }

func texts(name string, values ...string) string {
	return field(name, jsontree.ArrayOf(values, jsontree.NewString).String())
}

func group(values ...string) string { return texts("groups", values...) }
func user(values ...string) string  { return texts("username", values...) }
func dn(values ...string) string    { return texts("dn", values...) }
func either(rules ...string) string { return `{"any":[` + strings.Join(rules, ",") + `]}` }
func all(rules ...string) string    { return `{"all":[` + strings.Join(rules, ",") + `]}` }
func not(rule string) string        { return `{"except":` + rule + `}` }

func TestProblemsOfRulesHaveAPlaceAndARemedy(t *testing.T) {
	for document, want := range map[string]string{
		`"x"`:                                  `rules: a rule must be an object, not a string. Write`,
		`{}`:                                   `rules: a rule must have one key, and this has none. Use`,
		`{"any":[],"all":[]}`:                  `rules: a rule must have one key, and this has 2. Make`,
		`{"feild":{}}`:                         `rules: "feild" is not a kind of rule. Did you mean "field"?`,
		`{"any":{}}`:                           `rules.any: it must be a list, not an object. Put`,
		either(not(all())):                     `rules.any[0].except: it is allowed only directly in an "all". Write`,
		`{"field":{"a":1,"b":2}}`:              `rules.field: it must name one field, and names 2. Make`,
		field("", `1`):                         `rules.field: it must be an object that names one field. Write`,
		group():                                `rules.field.groups: the list is empty. Add`,
		field("dn", `["a",[]]`):                `rules.field.dn[1]: it is a list. Use`,
		field("dn", `1.5`):                     `rules.field.dn: 1.5 is not a 64-bit integer`,
		field("dn", `1e999999999`):             `rules.field.dn: 1e999999999 is not a 64-bit integer`,
		all(not(group("a", "/a*"))):            `rules.all[0].except.field.groups[1]: "/a*" starts with a slash`,
		user("/[ab]*a[ab]{20}/"):               `rules.field.username[0]: "/[ab]*a[ab]{20}/" cannot be used: it is too complex`,
		either(user("a"), texts("group", "a")): `warning rules.any[1].field: nobody has the field "group", so only null matches it. Did you mean "groups"?`,
		all():                                  `warning rules: it matches everybody`,
		user("*"):                              `warning rules: it matches everybody`,
		either(dn("*"), field("dn", "null")):   `warning rules: it matches everybody`,
		all(user("a"), user("b")):              `warning rules: it matches nobody`,
		all(group("hr"), not(group("h*"))):     `warning rules: it matches nobody`,
		all(group("a"), group("b")):            ``,
		group("*"):                             ``,
	} {
		r, problems := rule.Parse(tree(t, document), diag.At("rules"))
		var warnings diag.Problems
		if len(problems) == 0 {
			problems, warnings = lint.Rule(r, diag.At("rules"))
		}
		got := ""
		for _, problem := range problems {
			got = problem.Error()
		}
		for _, warning := range warnings {
			got = "warning " + warning.Error()
		}
		if !strings.HasPrefix(got, want) || len(problems)+len(warnings) != min(len(want), 1) {
			t.Errorf("%s gives %q, want %q", document, got, want)
		}
	}
}
