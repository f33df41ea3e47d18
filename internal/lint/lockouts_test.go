package lint

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/role"
)

func withFields(grant, except string) string {
	return readable(`"field_security":{"grant":[` + grant + `],"except":[` + except + `]}`)
}

func lockoutsOn(v role.Version) func(role.Role) diag.Problems {
	return func(r role.Role) diag.Problems { return Server{Version: v}.Lockouts(Draft{Role: r}) }
}

func TestLockouts(t *testing.T) {
	const bad, name, fields = `["/a\\b/"]`, "indices[0].names[0]: ", "indices[0].field_security."
	const grant = `[{"names":` + bad + `,"privileges":["read"]}]`
	tests := map[string]string{
		withName(`/logs\b/`):          name + `"/logs\\b/" is not a regular expression that the server takes: Lucene has no \b`,
		withName(`/<1-2147483648>/`):  name + `"/<1-2147483648>/" is not a regular expression that the server takes`,
		withName(`/.*a.{20}/`):        name + `"/.*a.{20}/" is too complex`,
		withName(`/[a-z\.-]+/`):       "",
		withName(`*/a`):               "",
		`{"run_as":["*/a","b"]}`:      `run_as[0]: "*/a" fails in a list`,
		`{"run_as":["*\\/a","b"]}`:    "",
		withFields(`"/a.*/"`, `"b"`):  fields + `except[0]: "b" is not within grant. Remove`,
		withFields(`"a*"`, `"/a|c/"`): fields + `except[0]: "/a|c/" is not within grant, which lacks "c"`,

		withFields(`"/a.*/","b*"`, `"/[ab]x/","_id"`):      "",
		withFields(`"/a\\b/"`, `"c"`):                      fields + "grant[0]:",
		withFields(`"a*"`, `"/c\\b/"`):                     fields + "except[0]:",
		withName(strings.Repeat("a", pattern.MaxLength)):   "",
		withName(strings.Repeat("a", pattern.MaxLength+1)): name + `"` + strings.Repeat("a", 600) + `..." is too long`,

		`{"remote_indices":[{"clusters":` + bad + `,"names":["a"],"privileges":["read"]}]}`: "remote_indices[0].clusters[0]:",
		`{"remote_cluster":[{"clusters":` + bad + `,"privileges":["monitor_enrich"]}]}`:     "remote_cluster[0].clusters[0]:",
		`{"global":{"role":{"manage":{"indices":` + grant + `}}}}`:                          "global.role.manage.indices[0].names[0]:",
		`{"global":{"data_source":` + grant + `}}`:                                          "global.data_source[0].names[0]:",
	}
	wantOne(t, lockoutsOn(role.Version{}), tests)
	for text := range tests {
		wantOne(t, validate, map[string]string{text: ""})
	}
}

func TestLockoutsDoNotRepeatValidate(t *testing.T) {
	wantOne(t, lockoutsOn(role.Version{Major: 9, Minor: 5}), map[string]string{withName("/(a/"): "", withFields(`"a"`, `"b"`): ""})
}

func TestLockoutsByVersion(t *testing.T) {
	dash := withName(`/[a-z\.-]+/`)
	wantOne(t, lockoutsOn(role.Version{Major: 9, Minor: 1}), map[string]string{dash: ""})
	wantOne(t, lockoutsOn(role.Version{Major: 9, Minor: 0}), map[string]string{
		dash: `indices[0].names[0]: "/[a-z\\.-]+/" is not a regular expression on Elasticsearch 9.0`,
	})
}

func TestTemplatesThatCannotBeCompiledAreLockouts(t *testing.T) {
	const (
		mine  = `{"term":{"a":"{{_user.username}}"}}`
		roles = `{"terms":{"a":{{#toJson}}_user.roles{{/toJson}}}}`
	)
	for _, test := range []struct{ query, want, remedied string }{
		{`{"template":{"inline":` + mine + `}}`, `"inline"`, objectSource(mine)},
		{`{"template":{"stored":"a"}}`, `"stored"`, `{"template":{"id":"a"}}`},
		{`{"template":{"id":"a","lang":"mustache"}}`, "has its own", `{"template":{"id":"a"}}`},
		{`{"template":{"id":"a","params":[]}}`, "params: found a list", `{"template":{"id":"a","params":{}}}`},
		{stringSource(""), "holds no query", objectSource(mine)},
		{`{"template":` + mine + `}`, `"term"`, objectSource(mine)},
		{`{"template":"a"}`, "give either", `{"template":{"id":"a"}}`},
		{`{"template":{"id":"a","source":"b"}}`, "give either", `{"template":{"id":"a"}}`},
		{`{"template":{"id":"a","b":1}}`, `"b"`, `{"template":{"id":"a","params":{"b":1}}}`},
		{`{"template":{"id":""}}`, "give either", `{"template":{"id":"a"}}`},
		{objectSource(`null`), "found null", objectSource(mine)},
		{stringSource(`{"terms":{"a":{{#toJson}}_user.roles}}`), `End it with "{{/toJson}}"`, stringSource(roles)},
		{stringSource(`{"terms":{"a":{{#toJson}}_user.roles{{/tojson}}}}`), `Write "{{/toJson}}" in`, stringSource(roles)},
		{stringSource(`{"terms":{"a":{{#toJson}}{{_user.roles}}{{/toJson}}}}`), "one bare name", stringSource(roles)},
		{stringSource(mine + `{{/a}}`), "ends no section", stringSource(mine)},
		{objectSource(`{"term":{"a":"{{_user.username}"}}`), `"{{_user.username" is not closed`, objectSource(mine)},
		{objectSource(`{"term":{"a":"{{{b}}"}}`), `"{{{b" is not closed`, objectSource(`{"term":{"a":"{{{b}}}"}}`)},
		{objectSource(`{"term":{"a":"{{}}"}}`), "a tag is empty", objectSource(mine)},
		{stringSource(`{{{#a}}"match_all":{}{{/a}}}`), "Put a space", stringSource(`{ {{#a}}"match_all":{}{{/a}}}`)},
	} {
		lockouts := lockoutsOn(role.Version{})
		broken := mustParse(t, withQuery(test.query))
		if got := lockouts(broken); len(got) != 1 || !strings.Contains(got[0].Message, test.want) {
			t.Errorf("%s\n got %v\nwant %s", test.query, got, test.want)
		}
		if warnings := warningsOf(broken); len(warnings) > 0 {
			t.Errorf("%s is also warned of: %v", test.query, warnings)
		}
		wantOne(t, lockouts, map[string]string{withQuery(test.remedied): ""})
		wantQueryWarning(t, test.remedied, "")
	}
}

func TestListsAreCompiledTogether(t *testing.T) {
	numbered := func(from, to int) string {
		var names []string
		for i := from; i < to; i++ {
			names = append(names, fmt.Sprintf(`"logs-*-t%d-*"`, i))
		}
		return "[" + strings.Join(names, ",") + "]"
	}
	entry := func(names, privilege string) string {
		return `{"names":` + names + `,"privileges":["` + privilege + `"]}`
	}
	indices := func(entries ...string) string { return `{"indices":[` + strings.Join(entries, ",") + `]}` }
	first, second, all := entry(numbered(0, 300), "read"), numbered(300, 600), numbered(0, 600)
	wantOne(t, lockoutsOn(role.Version{Major: 8, Minor: 19}), map[string]string{
		indices(entry(all, "read")):            "indices[0].names: these patterns are compiled together",
		`{"run_as":` + all + `}`:               "run_as: these patterns are compiled together",
		indices(first, entry(second, "all")):   `indices: the names of the entries that allow "read" are compiled together`,
		indices(first, entry(second, "write")): "",
	})
}

func manyFields(grant, except string) role.Role {
	var security role.FieldSecurity
	for i := range 2000 {
		security.Grant = append(security.Grant, fmt.Sprintf(grant, i))
		security.Except = append(security.Except, fmt.Sprintf(except, i))
	}
	return role.Role{Indices: []role.IndexEntry{{Names: []string{"a"}, Privileges: []string{"read"}, FieldSecurity: &security}}}
}

func TestManyProblemsOfOneListPrintLittle(t *testing.T) {
	for _, problems := range []diag.Problems{
		validate(manyFields("a%d.*", "b%d.*")),
		validate(manyFields("a%d.*", "/b%d")),
		lockoutsOn(role.Version{})(manyFields("/a%d-.*/", "a%d*")),
	} {
		const last = "indices[0].field_security.except: and 1995 more such problems in this list."
		if text := fmt.Sprint(problems); len(text) > 1500 || !strings.Contains(text, last) {
			t.Errorf("%.2000s", text)
		}
	}
}

func BenchmarkManyExceptions(b *testing.B) {
	r := manyFields("a%d.*", "a%d*")
	for b.Loop() {
		validate(r)
	}
}
