package lint

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/mustache"
)

func objectSource(source string) string { return `{"template":{"source":` + source + `}}` }

func stringSource(source string) string { return objectSource(jsontree.NewString(source).String()) }

func wantQueryWarning(t *testing.T, query, want string) {
	t.Helper()
	r := mustParse(t, withQuery(query))
	warnings := warningsOf(r)
	if want == "" && len(warnings)+len(validate(r)) > 0 {
		t.Errorf("%s\n got %v %v\nwant nothing", query, warnings, validate(r))
	}
	if want != "" && (len(warnings) != 1 || !strings.Contains(warnings[0].Message, want)) {
		t.Errorf("%s\n got %v\nwant %s", query, warnings, want)
	}
}

func TestQueryWarningsEndWithTheirRemedy(t *testing.T) {
	const (
		mine     = `{"term":{"a":"{{_user.username}}"}}`
		roles    = `{"terms":{"a":{{#toJson}}_user.roles{{/toJson}}}}`
		myTeams  = `{"terms":{"a":"{{#toJson}}_user.metadata.teams{{/toJson}}"}}`
		idleBool = `{"bool":{"must":{"term":{"a":1}},"should":{"term":{"b":1}}`
	)
	for _, test := range []struct{ query, want, remedied string }{
		{mine, `"{{_user.username}}" is outside a template`, objectSource(mine)},
		{`{"exists":{"field":"acl.{{ _user.email }}"}}`, "outside a template", objectSource(`{"exists":{"field":"acl.{{ _user.email }}"}}`)},
		{`{"term":{"a":"${user.name}"}}`, "never filled in", objectSource(mine)},
		{objectSource(`{"term":{"a":"${user.name}"}}`), "never filled in", objectSource(mine)},
		{`{"bool":{"filter":` + objectSource(mine) + `}}`, "only as the first key", objectSource(`{"bool":{"filter":` + mine + `}}`)},
		{`{"params":{},"template":{"source":` + mine + `}}`, "only as the first key", objectSource(mine)},
		{objectSource(objectSource(mine)), "a template again", objectSource(mine)},
		{`{"template":{"id":"a"},"term":{"a":1}}`, `ignores "term"`, objectSource(`{"bool":{"filter":[` + mine + `,{"term":{"a":1}}]}}`)},
		{objectSource(myTeams), "within quotes", stringSource(`{"terms":{"a":{{#toJson}}_user.metadata.teams{{/toJson}}}}`)},
		{stringSource(`{"term":{"a":{{_user.username}}}}`), "within JSON quotes", stringSource(mine)},
		{stringSource(`{"term":{"a":{{#toJson}}_user.username{{/toJson}}}}`), "within JSON quotes", stringSource(mine)},
		{stringSource(`{"terms":{"a":{{_user.roles}}}}`), `Write "{{#toJson}}_user.roles{{/toJson}}"`, stringSource(roles)},
		{objectSource(`{"terms":{"a":"{{_user.roles}}"}}`), "takes a list", stringSource(roles)},
		{stringSource(`{"term":{"a":"{{_user.username}}"}`), "not valid JSON", stringSource(mine)},
		{objectSource(`{"query":` + mine + `}`), "Remove that level", objectSource(mine)},
		{`{"range":{"a":{"lt":"now/d"}}}`, `uses "now"`, `{"range":{"a":{"lt":"2025-01-01"}}}`},
		{`{"query_string":{"query":"a:[now-7d TO *]"}}`, `uses "now"`, `{"query_string":{"query":"a:[2025-01-01 TO *]"}}`},
		{objectSource(`{"range":{"a":{"gt":"now-{{days}}d"}}}`), `uses "now"`, objectSource(`{"range":{"a":{"gt":"2025-01-01"}}}`)},
		{`{"term":{"a":{"value":"now-1d"}}}`, `uses "now"`, `{"term":{"a":"now"}}`},
		{`{"terms":{"created_at":["now"]}}`, `uses "now"`, `{"terms":{"created_at":["2025-01-01"]}}`},
		{`{"multi_match":{"query":"a","fields":"b*"}}`, `searches "b*"`, `{"multi_match":{"query":"a","fields":"bc"}}`},
		{`{"query_string":{"query":"a:(b OR (c)) AND d"}}`, `no field for "d"`, `{"query_string":{"query":"a:(b OR (c) AND d)"}}`},
		{`{"regexp":{"a":{"value":"<b"}}}`, "is malformed", `{"regexp":{"a":{"value":"<b","flags":"NONE"}}}`},
		{`{"range":{"a":{"lte":1,"lt":null}}}`, `both "lte" and "lt"`, `{"range":{"a":{"lte":null,"lt":1,"gt":0}}}`},
		{idleBool + `}}`, "limits nothing", idleBool + `,"minimum_should_match":1}}`},
		{idleBool + `,"minimum_should_match":"50%"}}`, "limits nothing", idleBool + `,"minimum_should_match":1}}`},
	} {
		wantQueryWarning(t, test.query, test.want)
		wantQueryWarning(t, test.remedied, "")
	}
}

func TestQueryWarningsAtAnyDepth(t *testing.T) {
	for _, outer := range []string{
		`{"bool":{"must_not":[@]}}`, `{"nested":{"path":"a","query":@}}`, `{"constant_score":{"filter":@}}`,
		`{"dis_max":{"queries":[@]}}`, `{"function_score":{"functions":[{"filter":@}]}}`, `{"pinned":{"organic":@}}`,
		`{"knn":{"filter":{"boosting":{"positive":@}}}}`,
	} {
		for inner, want := range map[string]string{
			`{"range":{"a":{"gte":"now-7d"}}}`:                                   `uses "now"`,
			`{"match":{"a":"now/d"}}`:                                            `uses "now"`,
			`{"simple_query_string":{"query":"a"}}`:                              "names no field",
			`{"regexp":{"a":"[x"}}`:                                              "is malformed",
			`{"range":{"a":{"gte":1,"gt":5}}}`:                                   "Keep one",
			`{"bool":{"filter":[{"term":{"a":1}}],"should":[{"term":{"b":1}}]}}`: "limits nothing",
		} {
			query := strings.Replace(outer, "@", inner, 1)
			for _, form := range []string{query, objectSource(query), stringSource(query)} {
				wantQueryWarning(t, form, want)
			}
		}
	}
}

func TestWorkingQueriesAreNotWarnedOf(t *testing.T) {
	for _, query := range []string{
		`{"kql":{"query":"a: now"}}`,
		`{"range":{"name":{"gte":"nowak","lt":"now-here"}}}`,
		`{"term":{"template":"now"}}`,
		`{"query_string":{"query":"*"}}`,
		`{"query_string":{"query":"(a: b || -c:\"d e\"~2)^2 AND NOT f:[1 TO 5} g:/h i/ j:>=1 k\\ l:m","fields":["n*"]}}`,
		objectSource(`{"query_string":{"query":"{{_user.metadata.query}}"}}`),
		`{"script":{"script":"int[][] a = new int[][]{{1}}; return true"}}`,
		`{"bool":{"filter":[],"must_not":{"term":{"a":1}},"should":{"term":{"b":1}}}}`,
		`{"bool":{"filter":{"term":{"a":1}},"should":[]}}`,
		`{"template":{"source":{"term":{"{{field}}":"{{#toJson}}_user.username{{/toJson}}"}},"params":{"field":"a"}}}`,
		stringSource(`{"range":{"level":{"lte":{{_user.metadata.level}}}}}`),
		stringSource(`{"terms":{"a":[{{#_user.roles}}"{{.}}",{{/_user.roles}}"all"]}}`),
		stringSource(`{"terms":{"a":[{{#teams}}"{{name}}"{{^last}},{{/last}}{{/teams}}]}}`),
		stringSource(`{"terms":{"a":["{{#join delimiter='","'}}_user.roles{{/join delimiter='","'}}"]}}`),
		stringSource(`{{#_user.metadata.admin}}{"match_all":{}}{{/_user.metadata.admin}}{{^_user.metadata.admin}}{"match_none":{}}{{/_user.metadata.admin}}`),
		stringSource(`{"bool":{"filter":{"term":{"a":1}},"should":{"term":{"b":1}}{{^boss}},"minimum_should_match":1{{/boss}}}}`),
		stringSource(`{{#toJson}}_user.metadata.query{{/toJson}}`),
		stringSource(`{"bool":{{#toJson}}_user.metadata.bool{{/toJson}}}`),
		stringSource(`{"term":{ {{{_user.metadata.pair}}} }}`),
		stringSource(`{{! it's "all" }}{"match_all":{} /* a comment */}`),
		stringSource(`{{=<% %>=}}{"term":{"a":"<%_user.username%>"}}`),
	} {
		wantQueryWarning(t, query, "")
	}
}

func TestAnyTemplateGivesQueriesOrAProblem(t *testing.T) {
	pieces := rapid.SampledFrom(strings.Fields(`{{ }} { } " \ # ^ / ! & a toJson join {{#a}} {{/a}} {"term":{"a": 1`))
	rapid.Check(t, func(t *rapid.T) {
		source := strings.Join(rapid.SliceOf(pieces).Draw(t, "pieces"), "")
		parts, err := mustache.Parse(source)
		if err != nil {
			return
		}
		if queries, problem := tryTemplate(parts); (len(queries) > 0) == (problem != "") {
			t.Fatalf("%s gives %v and %v", source, queries, problem)
		}
	})
}

func BenchmarkQueryWarnings(b *testing.B) {
	for name, query := range map[string]string{
		"plain":    `{"bool":{"filter":[{"term":{"team":"a"}},{"term":{"live":true}}]}}`,
		"template": stringSource(`{"terms":{"a":{{#toJson}}_user.roles{{/toJson}}}}`),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				new(checker).warnAboutQuery(diag.At("query"), query)
			}
		})
	}
}
