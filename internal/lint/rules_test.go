package lint

import (
	"strings"
	"testing"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/role"
)

func readable(keys string) string { return withEntry(`"privileges":["read"],` + keys) }

func withName(name string) string {
	return `{"indices":[{"privileges":["read"],"names":[` + jsontree.NewString(name).String() + `]}]}`
}

func withApplication(name, privilege, resource string) string {
	return `{"applications":[{"application":"` + name + `","privileges":["` + privilege + `"],"resources":["` + resource + `"]}]}`
}

// wantOne checks that each role has exactly the problem that starts with the text given, or none if that is empty.
func wantOne(t *testing.T, find func(role.Role) diag.Problems, tests map[string]string) {
	t.Helper()
	for text, want := range tests {
		problems := find(mustParse(t, text))
		if want == "" && len(problems) > 0 || want != "" && (len(problems) != 1 || !strings.HasPrefix(problems[0].Error(), want)) {
			t.Errorf("%.200s\n got %v\nwant %s", text, problems, want)
		}
	}
}

func TestName(t *testing.T) {
	for name, valid := range map[string]bool{
		"a b": true, "*,/": true, "Viewer": true, strings.Repeat("a", 507): true,
		"": false, " a": false, "a ": false, "é": false, "a\tb": false, "viewer": false, strings.Repeat("a", 508): false,
	} {
		if problems := Name(name); (len(problems) == 0) != valid {
			t.Errorf("%q: %v", name, problems)
		}
	}
}

func TestBrokenRules(t *testing.T) {
	tests := map[string]string{}
	add := func(want string, roles ...string) {
		for _, text := range roles {
			tests[text] = want
		}
	}
	add("",
		`{"description":"`+strings.Repeat("é", 1000)+`","metadata":{"a":{"_nested":1}},"cluster":["cluster:monitor/*","ALL"]}`,
		`{"remote_indices":[{"clusters":[],"names":["a"],"privileges":["read"]}]}`,
		`{"global":{"role":{"manage":{"indices":[{"names":["a"],"privileges":["read"]}]}},"data_source":[{"names":["a"],"privileges":["read"]}]}}`,
		readable(`"field_security":{"grant":["a*"],"except":["ab?","_id"]}`),
		readable(`"field_security":{"grant":["/a.*/"],"except":["ab"]}`),
		withQuery(`{"template":{"source":"{{#toJson}}x{{/toJson}}"}}`),
		withQuery(`{"bool":{"filter":[{"term":{"has_child":1}},{"terms":{"f":[1],"boost":2}}]}}`),
		withQuery(`{"a_plugins_query":{}}`),
		withApplication("*", "a:b/*", ""), withApplication("a*", "x", "*"), withApplication("kibana-.kibana", "all", "*"),
	)
	add("", withName(`/[a-z\.-]+/`), withName(`/logs\b/`), readable(`"field_security":{"grant":["/a.*/"],"except":["b"]}`))
	add(`indices[0].names[0]: "/(a\\b/" starts with a slash`, withName(`/(a\b/`))
	add(`indices[0].field_security.except[0]: "**" is not within`, readable(`"field_security":{"grant":["a*"],"except":["**"]}`))
	add("description: it has 1002", `{"description":"`+strings.Repeat("😀", 501)+`"}`)
	add(`metadata: the key "_a" is reserved`, `{"metadata":{"_a":1}}`)
	add("cluster[0]: it is blank", `{"cluster":[""]}`)
	add("indices[0].privileges: missing or empty", withEntry(`"privileges":[]`))
	add(`indices[0].names[0]: "a::failures" has a :: selector`, withName("a::failures"))
	add(`indices[0].field_security.except[0]: "*" is not within`, readable(`"field_security":{"grant":["a*"],"except":["*"]}`))
	add("indices[0].query: not valid JSON", withQuery(`"{"`), withQuery(`" "`))
	add("indices[0].query: a query is an object with exactly one key", withQuery(`{}`), withQuery(`"[]"`), withQuery(`{"term":{},"template":{}}`))
	add("indices[0].query: roles may not use",
		withQuery(`{"bool":{"must_not":{"constant_score":{"filter":{"has_parent":{}}}}}}`),
		withQuery(`{"terms":{"f":{"index":"i","id":"1","path":"p"}}}`),
		withQuery(`{"geo_shape":{"f":{"indexed_shape":{"id":"1"}}}}`))
	add("indices[0].query: the query is wrapped", withQuery(`{"query":{"match_all":{}}}`))
	add(`indices[0].query: there is no "mach" query. Did you mean "match"?`, withQuery(`{"mach":{}}`))
	add("applications[0].application:", withApplication("ab", "x", "*"), withApplication("Shop", "x", "*"), withApplication("s*op", "x", "*"), withApplication("shop-a b", "x", "*"))
	add("applications[0].privileges[0]:", withApplication("shop", "a b", "*"))
	add("remote_indices[0].clusters[0]: it is blank", `{"remote_indices":[{"clusters":[""],"names":["a"],"privileges":["read"]}]}`)
	add("remote_indices[0].privileges[0]:", `{"remote_indices":[{"clusters":["a"],"names":["a"],"privileges":["read_failure_store"]}]}`)
	add("remote_cluster[0].clusters: missing or empty", `{"remote_cluster":[{"privileges":["monitor_enrich"]}]}`)
	add(`global: unknown key "applications". Did you mean "application"?`, `{"global":{"applications":{"a":1}}}`)
	add("global.profile.write.applications: found a string", `{"global":{"profile":{"write":{"applications":"a"}}}}`)
	add("global.role.manage.indices[0].names: missing", `{"global":{"role":{"manage":{"indices":[{"privileges":["read"]}]}}}}`)
	wantOne(t, validate, tests)
}

func TestWarnings(t *testing.T) {
	wantOne(t, warningsOf, map[string]string{
		withName("/a{1,2} b/"):                    "",
		withName("a-*,b-*"):                       `indices[0].names[0]: "a-*,b-*" is one name with a comma`,
		withName("a-* "):                          `indices[0].names[0]: "a-* " has a space`,
		withName("-a"):                            `indices[0].names[0]: "-a" excludes nothing`,
		withEntry(`"privileges":["none","read"]`): `indices[0].privileges: "none" comes first`,
		withQuery(`{"a_plugins_query":{}}`):       `indices[0].query: "a_plugins_query" is not a query`,
		`{"run_as":["cn=a, o=b"," c"]}`:           `run_as[1]: " c" starts or ends with a space`,

		withApplication(role.KibanaApplication, "feature_discover.all", "space:a"): "",
		withApplication(role.KibanaApplication, "discover.all", "*"):               `applications[0].privileges[0]: "discover.all" is not of a form`,
		withApplication(role.KibanaApplication, "read", "space:a"):                 `applications[0].privileges[0]: "read" is Kibana's privilege for all spaces`,
		withApplication(role.KibanaApplication, "space_all", "*"):                  `applications[0].privileges[0]: "space_all" is Kibana's privilege for named spaces`,
		withApplication(role.KibanaApplication, "feature_a.b", "default"):          `applications[0].resources[0]: "default" is not a resource`,
	})
}

func TestRefusals(t *testing.T) {
	on := func(server Server) func(role.Role) diag.Problems {
		return func(r role.Role) diag.Problems { return server.Refusals(Draft{Name: "a", Role: r}) }
	}
	privileges := role.Privileges{Cluster: []string{"all", "monitor"}, Index: []string{"read", "write"}}
	const remoteCluster = `{"remote_cluster":[{"clusters":["a"],"privileges":["monitor_enrich"]}]}`

	wantOne(t, on(Server{}), map[string]string{`{"cluster":["anything"],"description":"d"}`: "", remoteCluster: ""})
	wantOne(t, on(Server{Privileges: privileges}), map[string]string{
		`{"cluster":["MONITOR","cluster:a","indices:admin/template/*"]}`: "",

		`{"cluster":["moniter"]}`:               `cluster[0]: this server has no cluster privilege "moniter". Did you mean "monitor"?`,
		`{"cluster":["write"]}`:                 `cluster[0]: this server has no cluster privilege "write". It is an index privilege`,
		withEntry(`"privileges":["cluster:a"]`): `indices[0].privileges[0]: this server has no index privilege`,
		remoteCluster:                           "remote_cluster: this server has no remote cluster privileges",
	})
	wantOne(t, on(Server{Version: role.ParseVersion("8.14.3")}), map[string]string{
		`{"description":"d"}`: "description: it needs Elasticsearch 8.15, and this server is 8.14.3", withName("a,b"): "",
	})
	wantOne(t, on(Server{Version: role.ParseVersion("9.3.0-SNAPSHOT")}), map[string]string{
		`{"description":"d"}`: "", withName("a,b"): "indices[0].names[0]: Elasticsearch 9.3 refuses the comma",
	})
	wantOne(t, on(Server{InsufficientLicence: "basic"}), map[string]string{
		readable(`"field_security":{"grant":["*"]}`): "",
		readable(`"field_security":{"grant":[]}`):    "indices[0].field_security: field security needs",
		withQuery(`{"match_all":{}}`):                "indices[0].query: document security needs",
	})
	wantOne(t, on(Server{Serverless: true}), map[string]string{`{"run_as":["a"]}`: "run_as: Serverless does not have it"})
}

func mustParse(t *testing.T, text string) role.Role {
	t.Helper()
	parsed, problems := role.ParseText(text)
	if len(problems) > 0 {
		t.Fatalf("%s: %v", text, problems)
	}
	return parsed
}

// withEntry gives a role with one index entry for the index a.
func withEntry(keys string) string { return `{"indices":[{"names":["a"],` + keys + `}]}` }

func withQuery(query string) string { return withEntry(`"privileges":["read"],"query":` + query) }

func validate(r role.Role) diag.Problems { return brokenRules(Draft{Role: r}) }

func warningsOf(r role.Role) diag.Problems { return likelyMistakes(Draft{Role: r}) }
