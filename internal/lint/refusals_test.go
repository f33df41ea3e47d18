package lint

import (
	"strings"
	"testing"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/role"
)

func refusalsOn(version string) func(role.Role) diag.Problems {
	return func(r role.Role) diag.Problems {
		return Server{Version: role.ParseVersion(version)}.Refusals(Draft{Name: "a", Role: r})
	}
}

func TestQueryShapesNeedNoVersion(t *testing.T) {
	tests := map[string]string{}
	for query, want := range map[string]string{
		`{"term":{"a":[1,2]}}`:                       `the term query takes one value. For a list, write "terms"`,
		`{"term":{"a":1,"b":2}}`:                     `the term query takes one field, and has "a" and "b"`,
		`{"terms":{"a":"x"}}`:                        `the terms query cannot take the value of "a". Write a list`,
		`{"range":{"a":1}}`:                          `the range query needs an object for "a"`,
		`{"range":{"a":{"gteq":1}}}`:                 `the range query has no option "gteq". Did you mean "gte"?`,
		`{"bool":{"mustNot":{"bool":{"musts":[]}}}}`: `the bool query has no option "musts"`,
		`{"exists":{}}`:                              `the exists query has no "field"`,
		`{"match_all":{"boost":-1}}`:                 `the match_all query cannot take the value of "boost"`,
		`{"type":{"value":"a"}}`:                     `there is no "type" query`,
	} {
		tests[withQuery(query)] = "indices[0].query: " + want
	}
	for _, query := range []string{
		`{"terms":{"boost":[1]}}`, `{"fuzzy":{"a":[]}}`, `{"template":{"source":{"terms":{"a":"{{b}}"}}}}`,
	} {
		tests[withQuery(query)] = ""
	}
	wantOne(t, refusalsOn(""), tests)
}

func TestRefusalsGoByVersion(t *testing.T) {
	deep := `{"metadata":` + strings.Repeat(`{"a":`, 21) + "1" + strings.Repeat("}", 22)
	for _, test := range []struct{ role, want, refusing, others string }{
		{withName("a,b"), "indices[0].names[0]: Elasticsearch", "8.19.21 8.19.22 9.3.0", "? 8.19.3 9.0.8"},
		{withName("/a::b/"), "indices[0].names[0]: Elasticsearch", "8.19.0 9.1.0", "? 8.18.1 9.0.8"},
		{withQuery(`{"range":{"a":{"from":1}}}`), "indices[0].query: Elasticsearch", "9.5.3", "? 8.19.21"},
		{withQuery(`{"match_all":{"novelty":1}}`), "indices[0].query: the match_all", "? 9.5.9", "9.6.0"},
		{withQuery(`{"term":{"a":"` + strings.Repeat("a", 32_750) + `"}}`), "indices[0].query: it has 32767", "?", ""},
		{`{"metadata":{"a..b":1}}`, `metadata: the key "a..b"`, "? 8.14.3", ""},
		{deep, "metadata: it is nested", "8.15.0", "? 8.14.3"},
	} {
		for version := range strings.FieldsSeq(test.refusing) {
			wantOne(t, refusalsOn(version), map[string]string{test.role: test.want})
		}
		for version := range strings.FieldsSeq(test.others) {
			wantOne(t, refusalsOn(version), map[string]string{test.role: ""})
		}
	}
}

func TestDeepRegularExpressionsAreRefused(t *testing.T) {
	nest := func(depth int, before, after string) string {
		return withName("/" + strings.Repeat(before, depth) + "a" + strings.Repeat(after, depth) + "/")
	}
	wantOne(t, lockoutsOn(role.Version{}), map[string]string{nest(100, "(", ")"): "", nest(200, "(b)", ""): ""})
	for _, text := range []string{
		nest(101, "(", ")"), nest(51, "~(", ")"), nest(1000, "~", ""), nest(1000, "", "?"),
		nest(30_000, "(", ")"), nest(30_000, "", "+"),
	} {
		r, _ := role.ParseText(text)
		Check(Draft{Name: "a", Role: r}) // must not overflow the stack
		if problems := (Server{}).Lockouts(Draft{Role: r}); len(problems) != 1 {
			t.Errorf("%.80s: %v", text, problems)
		}
	}
}
