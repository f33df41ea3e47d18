package rolefile

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

type bodies = map[string]string

const monitor = `{"cluster":["monitor"]}`

func reading(rest string) string {
	return `{"indices":[{"names":["a"],"privileges":["read"]` + rest + `}]}`
}

// readable are the files that Decode accepts.
var readable = map[string]struct {
	text string
	want bodies
}{
	"no roles":      {"{}", bodies{}},
	"comments only": {"# none yet\n#a:\n#  cluster: [all]", bodies{}},
	"roles.yml": {`---
ops:
  # watches
  cluster:
  - monitor
  run_as:
  indices:
    -
      names: 'a,b'
      privileges: [READ]
      allow_restricted_indices: True
  applications:
    - application: shop
      privileges: view
      resources: '*'
nothing: {}
`, bodies{"nothing": `{}`, "ops": `{"cluster":["monitor"],"indices":[{"names":["a,b"],"privileges":["READ"],"allow_restricted_indices":true}],` +
		`"applications":[{"application":"shop","privileges":["view"],"resources":["*"]}]}`}},
	"description that is not text": {"a: {description: 1.10}\nb: {description: Yes}", bodies{"a": `{"description":"1.10"}`, "b": `{"description":"Yes"}`}},
	"yes as a flag":                {"r: {indices: [{names: a, privileges: [read], allow_restricted_indices: yes}]}", bodies{"r": reading(`,"allow_restricted_indices":true`)}},
	"plain values in a query": {"r: {indices: [{names: a, privileges: [read], query: {terms: {no: [no, n, 08, 0x1F, 1e3, 1.5e10]}}}]}",
		bodies{"r": reading(`,"query":"{\"terms\":{\"no\":[false,\"n\",\"08\",31,1000.0,1.5E10]}}"`)}},
	"several documents": {"a: {}\n---\n---\nb: {}\n...\n", bodies{"a": `{}`, "b": `{}`}},
	"joined files":      {"a: {}\n\uFEFFb: {}\n", bodies{"a": `{}`, "b": `{}`}},
	"names of any look": {"007: {}\nno: {}\na.b: {}\n~: {}", bodies{"007": `{}`, "no": `{}`, "a.b": `{}`, "~": `{}`}},
	"delete, then write": {
		"DELETE _security/role/a\nDELETE _security/role\n{\"names\":[\"a\"]}\nPUT _security/role/a\n" + monitor, bodies{"a": monitor},
	},
	"reserved Kibana privilege": {
		`[{"name":"a","elasticsearch":{},"kibana":[{"_reserved":["ml_admin"],"base":[],"feature":{},"spaces":["*"]}]}]`,
		bodies{"a": `{"applications":[{"application":"kibana-*","privileges":["reserved_ml_admin"],"resources":["*"]}]}`},
	},
	"name like a request": {"delete old/logs:\n  cluster: [monitor]", bodies{"delete old/logs": monitor}},
	"names like keys": {"cluster: {cluster: [monitor]}\nkibana: {}\nelasticsearch: {}\nname: {}\nkind: {}\nroles: {}",
		bodies{"cluster": monitor, "kibana": `{}`, "elasticsearch": `{}`, "name": `{}`, "kind": `{}`, "roles": `{}`}},
	"reserved name":        {"viewer: {cluster: []}", bodies{"viewer": `{}`}},
	"dash without a space": {"r:\n  indices:\n  - privileges: [read]\n    names:\n      -'*'", bodies{"r": `{"indices":[{"names":["-'*'"],"privileges":["read"]}]}`}},
	"literal scalars": {"r:\n  metadata: {big: 12345678901234567890123, exact: 1.10, mode: 0644, day: 2024-01-02, on: yes, none: ~, text: !!str 007, é: <&>}",
		bodies{"r": `{"metadata":{"big":12345678901234567890123,"exact":1.1,"mode":420,"day":"2024-01-02","on":true,"none":null,"text":"007","é":"<&>"}}`}},
	"query as a block": {"r:\n  indices:\n    - names: a\n      privileges: [read]\n      query: |\n        {\"match_all\":\n          {}}\n",
		bodies{"r": reading(`,"query":"{\"match_all\":\n  {}}\n"`)}},
	"query as an object": {"r:\n  indices:\n  - {names: a, privileges: [read], query: {template: {source: '{{_user.username}}', params: ~}}}",
		bodies{"r": reading(`,"query":"{\"template\":{\"source\":\"{{_user.username}}\",\"params\":null}}"`)}},
	"old fields": {"none: {indices: [{names: a, privileges: [read], fields: []}]}\nall: {index: [{names: a, privileges: [read], fields: , query: }]}",
		bodies{"none": reading(`,"field_security":{"grant":[]}`), "all": reading(``)}},

	"GET answer": {`# GET _security/role
{
  "superuser": {"cluster": ["all"], "newer_key": 1, "metadata": {"_reserved": true}},
  "r": { /* kept */
    "cluster": ["cluster:monitor/*"], // and */ this
    "indices": [], "type": "role", "transient_metadata": {"enabled": true},
    "run_as": ["""/a\.b/""", "// #"]
  }
} // end`, bodies{"r": `{"cluster":["cluster:monitor/*"],"run_as":["/a\\.b/","// #"]}`}},
	"bulk body":               {`{"roles": {"r": {"cluster": ["monitor"]}, "cluster": {}}}`, bodies{"r": monitor, "cluster": `{}`}},
	"role named roles":        {`{"roles": {"cluster": ["monitor"], "metadata": {}}}`, bodies{"roles": monitor}},
	"bulk wins when both fit": {`{"roles": {"metadata": {}}}`, bodies{"metadata": `{}`}},
	"query answer":            {`{"total": 1, "count": 1, "roles": [{"name": "r", "cluster": ["monitor"], "_sort": ["r"]}]}`, bodies{"r": monitor}},

	"Kibana list": {`[
  {"name": "viewer", "metadata": {"_reserved": true}, "elasticsearch": {}, "kibana": [{"_reserved": ["x"]}]},
  {"name": "r", "description": "d", "metadata": {"v": 1}, "transient_metadata": {"enabled": true},
    "elasticsearch": {"cluster": ["monitor"], "indices": []},
    "kibana": [
      {"feature": {"maps": ["all"]}, "base": ["read"], "spaces": ["a", "b"]},
      {"base": ["all"], "feature": {}, "spaces": ["*"]}],
    "_transform_error": [], "_unrecognized_applications": []}]`,
		bodies{"r": `{"description":"d","cluster":["monitor"],"applications":[` +
			`{"application":"kibana-.kibana","privileges":["space_read","feature_maps.all"],"resources":["space:a","space:b"]},` +
			`{"application":"kibana-.kibana","privileges":["all"],"resources":["*"]}],"metadata":{"v":1}}`}},
	"Kibana map":  {`{"r": {"name": "r", "elasticsearch": {"cluster": ["monitor"]}}}`, bodies{"r": monitor}},
	"Kibana role": {`{"name": "r", "elasticsearch": {"cluster": ["monitor"]}, "kibana": []}`, bodies{"r": monitor}},

	"console": {`# set up
PUT /_security/role/a%2Fb+c?refresh=true // first
{
  "indices": [{"names": "a", "privileges": ["read"], # only
    "query": """{"term": {"#": "//
DELETE _security/role/x"}}"""}]
}
POST _security/user/ann
{"password": "swordfish", "roles": ["a"]}
PUT _security/role_mapping/m
{"roles": ["a"]}
GET /*/_search?q=a b
POST _bulk
{"index": {}}
{"text": "PUT _security/role/x"}
GET _security/role/old
POST _security/role/old/_clear_cache
put _xpack/security/role/old {"cluster": ["monitor"]}
PUT kbn:/s/dev/api/security/role/k
{"elasticsearch": {"cluster": ["monitor"]}}
POST _security/role
{"roles": {"bulk": {}}}
PUT http://localhost:9200/_security/role/copy/
{"metadata": {"_reserved": true}}
`, bodies{
		"a/b+c": reading(`,"query":"{\"term\": {\"#\": \"//\nDELETE _security/role/x\"}}"`),
		"old":   monitor, "k": monitor, "bulk": `{}`, "copy": `{"metadata":{"_reserved":true}}`,
	}},
}

func wantBodies(t *testing.T, text string, want bodies) {
	t.Helper()
	roles, err := Decode(text)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	got := bodies{}
	for name, r := range roles {
		got[name] = r.Document().String()
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%q (-want +got):\n%s", text, diff)
	}
}

func TestDecodeReadsEveryFormHoweverItIsSaved(t *testing.T) {
	for name, file := range readable {
		t.Run(name, func(t *testing.T) {
			wantBodies(t, file.text, file.want)
			wantBodies(t, byteOrderMark+strings.ReplaceAll(file.text, "\n", "\r\n"), file.want)
			wantBodies(t, strings.ReplaceAll(file.text, "\n", "\r"), file.want)
		})
	}
}

func TestDecodeReadsTabsWhereYAMLAllowsThem(t *testing.T) {
	wantBodies(t, "r:\n  indices:\t[\n\t{names: a,\tprivileges: [read]}]\t\n", bodies{"r": reading(``)})
	wantBodies(t, "r:\n  description: |\n    a\n    \tb", bodies{"r": `{"description":"a\n\tb"}`})
}

func TestDecodeOneReadsABody(t *testing.T) {
	for text, want := range map[string]string{
		`{}`: `{}`,
		"\uFEFF{\r\n\t\"cluster\": [\"monitor\"] // c\r\n}":      monitor,
		"---\ncluster:\n  - monitor":                             monitor,
		"--- {cluster: [monitor]}":                               monitor,
		`{"metadata": {"cluster": ["a"]}}`:                       `{"metadata":{"cluster":["a"]}}`,
		"name: any\nelasticsearch: {cluster: [monitor]}":         monitor,
		"indices: [{names: a, privileges: [read], fields: [f]}]": reading(`,"field_security":{"grant":["f"]}`),
	} {
		if got, err := DecodeOne(text); err != nil || got.Document().String() != want {
			t.Errorf("%q gives %s, %v; want %s", text, got.Document(), err, want)
		}
	}
}
