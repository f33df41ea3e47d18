package rolefile

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/jsontree"
)

const (
	password    = "swordfish"
	userRequest = "PUT _security/user/ann\n{\"password\": \"" + password + "\"}\n"
)

// unreadable are files that Decode refuses, each with a part of its error.
var unreadable = []struct{ text, want string }{
	// Bytes.
	{"\xff\xfea\x00:\x00", "line 1: the text is not UTF-8"},
	{"a\x00:\x00", "it may be UTF-16"},
	{"a: {}\nb\x1b: {}", "line 2: there is a control character"},

	// YAML.
	{"null\n", "line 1: found null"},
	{"# exported today\n~", "line 2: found null"},
	{"a: {}\nb: [\n", "line 3: not valid YAML"},
	{"a: {}\n---\na: {}", `line 3, role "a": also defined on line 1`},
	{"a:\n  cluster: []\n  cluster: []", `line 3, role "a", cluster: the key is also on line 2`},
	{"a:\n  metadata: {\"x\\n\": [{k: 1, k: 2}]}", `metadata."x\n"[0].k: the key is also`},
	{"a:\ncluster: [all]", `line 1, role "a": the role has no body`},
	{"a:\n  cluster: &c [all]\nb:\n  cluster: *c", `line 4, role "b", cluster: a * outside quotes`},
	{"a:\n  run_as: [*" + password + "]", "line 2: a * outside quotes"},
	{"a:\n  run_as:\n  - *", "line 3: a * outside quotes"},
	{"a:\n  <<: {cluster: [all]}", `line 2, role "a", "<<": Elasticsearch does not expand`},
	{"a:\n  description: !vault x", `line 2, role "a", description: a ! outside quotes`},
	{"!roles\na: {}", "line 1: a ! outside quotes"},
	{"a:\n  metadata: {most: .inf}", "metadata.most: Elasticsearch takes this for a number"},
	{"a:\n  run_as: [no]", "run_as[0]: found a boolean"},
	{`{"a": {"restriction": {"workflows": []}}}`, "only for API keys"},
	{`{"enabled": true, "roles": ["a"], "rules": {}}`, "this is a role mapping"},
	{`{"a": {"enabled": true, "role_templates": [], "rules": {}}}`, "this is a role mapping"},
	{"a:\n  metadata:\n    x: 1\n\ty: 2\n    z: 3\n  cluster: [", "line 4: the line is indented with a tab"},
	{"a:\n    metadata:\n        x:\n\t\ty: 2", "line 4: the line is indented with a tab"},
	{"a:\n\tcluster: []\n\trun_as: 'x\n", "line 2: the line is indented with a tab, which YAML forbids. Indent with spaces."},
	{"a:\n  cluster:\n  \t- all", "line 3: the line is indented with a tab"},
	{"a:\n  cluster: [all]\n\trun_as: [b]", "line 3: the line is indented with a tab"},
	{"a:\n  indices:\n  -\tnames: a\n\tprivileges: [read]", "the line is indented with a tab"},
	{"a:\n  description: |\n    a\n    \tb\n  run_as: 'x\n", "not valid YAML: found unexpected end of stream"},
	{"a:\n  cluster: {{ privileges }}", "line 2: a key is not plain text. Put it in quotes. If the file is a template"},
	{"{{ roles | to_nice_yaml }}", "render it first"},
	{"a:\n  cluster:\u00a0[]\n  run_as: []", "line 2: there is a no-break space"},
	{"just words", "line 1: found a string, which is no form"},

	// JSON.
	{"{\"a\": {}}\n'", "line 2: there is text after the JSON value"},
	{"{\"a\": {\n\"cluster\": [\"all\",\n]}}", "line 2: not valid JSON: a comma follows the last item"},
	{"{\"a\": {},\n}", "line 1: not valid JSON: a comma follows"},
	{"{\"a\": {}\n\"b\": {}}", "line 2: not valid JSON: unexpected text. Look for a missing comma"},
	{"{\"a\": {\"description\": \"\"\"\n\n\"\"\",\n\"x\": 1}}", `line 4, role "a": unknown key "x"`},
	{`{"a": {"run_as": ["a\.b"]}}`, "a wrong escape"},
	{`{"a": {"run_as": ["\ud800"]}}`, "half of a surrogate pair"},
	{`{“a”: {}}`, "curly quotes"},
	{`{"a": {}, "a": {}}`, "also defined on line 1"},
	{"{\"a\": {}\n", "line 1: the JSON that starts here is still open"},
	{"/* a: {}", "has no closing */"},

	// A role's shape.
	{"a:\n  cluster: monitor, manage", `line 2, role "a", cluster: found a string. Write a list`},
	{"a:\n  index:\n  - privileges: [read]\n    names:\n    - a\n    - 2024", `line 6, role "a", indices[0].names[1]: found a number`},
	{"a:\n  indices:\n  - allow_restricted_indices: y", "without quotes"},
	{"a:\n  indices:\n  - names: a\n    querry: x", `line 4, role "a", indices[0]: unknown key "querry". Did you mean "query"?`},
	{"a:\n  indices:\n    names: a", "indices: found an object. Write a list"},
	{"a:\n  indices:", `line 2, role "a", indices: the key has no value`},
	{"a:\n  indices:\n  - names: a\n    field_security:", `line 4, role "a", indices[0].field_security: the key has no value`},
	{"a:\n  indices: [{fields: [a], field_security: {grant: [a]}}]", "indices[0].fields: this is the old name"},
	{"a:\n  indices:\n  - fields: '*'", `line 3, role "a", indices[0].field_security.grant: found a string`},
	{"a:\n  remote_indices: [{fields: [a]}]", "remote_indices[0].fields: Elasticsearch does not take"},
	{`{"a": {"indices": [{"fields": ["a"]}]}}`, "indices[0].fields: Elasticsearch does not take"},
	{"a:\n  metadata: {_reserved: true}\n  metadata: {}", "the key is also on line 2"},

	// Forms.
	{`{"cluster": ["all"]}`, "Read it with decode_role."},
	{`{"total": 40, "count": 1, "roles": [{"name": "a"}]}`, "total: the answer lists 1 of 40 roles"},
	{`{"total": 1, "count": 2, "roles": [{"name": "a"}]}`, "count: the answer lists 1 roles"},
	{`{"roles": [{"name": "a"}]}`, `not the "total" of a query answer`},
	{`{"total": 0, "roles": [], "roles": [{"name": "a"}]}`, "roles: the key is also"},
	{`{"total": 0, "roles": [], "a": {}}`, `no key "a"`},
	{`{"total": null, "roles": []}`, "total: it is not a whole number"},
	{`{"total": 1, "roles": [{}]}`, `no "name"`},
	{`{"total": 1, "roles": [{"name": "a", "name": "b"}]}`, "name: the key is also"},
	{`[{"name": "a"}]`, "found a list, which is no form"},
	{"_meta: {type: roles}", "OpenSearch"},
	{"a:\n  index_permissions: []", `line 2, role "a", index_permissions: this is for OpenSearch`},
	{"_sg_meta: {type: roles}", "Search Guard"},
	{"a:\n  indices: {'*': {'*': [READ]}}", "Search Guard"},
	{"a:\n  cluster: all\n  indices:\n    'a,b': read", `line 3, role "a", indices: a map of patterns is the old Shield form`},
	{"kind: Secret\nstringData: {password: " + password + "}", "Kubernetes"},
	{"es_roles: {native: {a: {}}}", "Ansible"},
	{`{"name": "k", "role_descriptors": {"a": {}}}`, "API key"},

	// Kibana.
	{`{"a": {"name": "b", "kibana": []}}`, `role "a", name: the body calls the role "b"`},
	{`{"a": {"kibana": [], "_transform_error": ["kibana"]}}`, "_transform_error: Kibana has left"},
	{`{"a": {"kibana": [], "_unrecognized_applications": ["x"]}}`, "_unrecognized_applications: Kibana has left"},
	{"a:\n  kibana: []\n  cluster: []", `line 3, role "a": unknown key "cluster"`},
	{"a:\n  elasticsearch:\n    applications: []", `line 3, role "a", elasticsearch: unknown key "applications"`},
	{"a:\n  elasticsearch:\n    cluster: all", `line 3, role "a", cluster: found a string`},
	{"a:\n  kibana: {base: [all]}", "kibana: found an object"},
	{"a:\n  kibana: [~]", "kibana[0]: found null"},
	{"a:\n  kibana:\n  - base: [all]\n    space: [a]", `line 4, role "a", kibana[0]: unknown key "space". Did you mean "spaces"?`},
	{"a:\n  kibana:\n  - base: [all]\n    spaces:\n", `line 4, role "a", kibana[0].spaces: the key has no value`},
	{"a:\n  kibana: [{base: all}]", "kibana[0].base: found a string"},
	{"a:\n  kibana: [{base: [write]}]", `kibana[0].base[0]: "write" is not a base privilege`},
	{"a:\n  kibana: [{base: [all], spaces: []}]", "kibana[0].spaces: the list is empty"},
	{"a:\n  kibana: [{base: [all], spaces: ['*', a]}]", `"*" is mixed with other spaces`},
	{"a:\n  kibana: [{base: [all], spaces: ['space:a']}]", "is not the ID of a space"},
	{"a:\n  kibana: [{feature: [maps]}]", "kibana[0].feature: found a list"},
	{"a:\n  kibana: [{feature: {maps.all: [x]}}]", "is not the ID of a feature"},
	{"a:\n  kibana: [{base: [], spaces: [a]}]", "kibana[0]: the entry grants nothing"},

	// Console text.
	{"PUT _security/role/a\n{}\nDELETE _security/role/a", "line 3: a DELETE of roles"},
	{userRequest + "DELETE _security/role/a", "line 3: a DELETE of roles"},
	{"PUT _security/role/a\n{}\nPOST _security/role\n{\"roles\": {\"a\": {}}}", `line 4, role "a": also defined on line 1`},
	{"PUT _security/role/a\n" + userRequest, `line 1, role "a": the request has no body`},
	{"PUT _security/role/a\n{\"cluster\": [\n" + userRequest, "line 2: the body that starts here is still open at the request on line 3"},
	{"PUT _security/role/a\n{}\n# " + userRequest, `line 4, role "a": this is a second body`},
	{"PUT _security/role/a\n{\"description\": \"\"\"x}\n" + userRequest, `line 2: the """ here has no closing`},
	{"PUT _security/role/a\n{\"description\": \"\"\"x}\nPUT _security/user/ann\n{\"password\": \"\"\"" + password + "\"\"\", \"x\": \"\"\"}", "line 4, role \"a\": not valid JSON"},
	{"PUT _security/role/a\n{\"password\": " + password + "}", "a word without double quotes"},
	{"PUT _security/user/ann\n{\"password\": \"" + password + "}\n", "line 2: a string does not end"},
	{userRequest + "PTU _security/role/a\n{}", "line 3: this is neither a request"},
	{userRequest + "PUT_security/role/a\n{}", "line 3: this is neither a request"},
	{"GET _cat/indices PUT _security/role/a\n{}", "line 1: there are two requests"},
	{"PUT https://ann:" + password + "@localhost/_security/roles/a\n{}", "its path is not _security/role/<name>"},
	{"PUT _security/role/a/b\n{}", "a / in a name is %2F"},
	{"PUT _plugins/_security/api/roles/a\n{}", "OpenSearch"},
	{"PUT _security/role/r-{{APP}}\n{}", "has a placeholder"},
	{"PUT _security/role/100%\n{}", "not escaped for a URL"},
	{"PUT _security/role/\n{\"cluster\": []}", "the path has no role's name"},
	{"GET _security/role\n{\"a\": {}}", "pass it without the request"},
	{"PUT _security/role/a\n{\"\"\"\n" + userRequest + `""": 1}`, "line 2: a string runs on into another request"},
	{"# from: curl -u ann localhost/_security/role\na:", `line 2, role "a": the role has no body`},
	{"# Setup\n\n```\n" + userRequest + "```", "line 3: this looks like a page or script"},
	{"Run this:\n  curl -u ann:" + password + " -d '{\"a\": 1}'", "line 2: this looks like a page or script"},
}

func wantRefusal(t *testing.T, text string, err error, want string) {
	t.Helper()
	if _, typed := errors.AsType[Refusal](err); !typed || !strings.Contains(err.Error(), want) {
		t.Errorf("%.200q gives %v; want %q", text, err, want)
	} else if strings.Contains(err.Error(), password) {
		t.Errorf("%.200q shows the password: %v", text, err)
	}
}

func TestDecodeRefusesWithPlaceAndCause(t *testing.T) {
	for _, file := range unreadable {
		for _, text := range []string{file.text, strings.ReplaceAll(file.text, "\n", "\r\n")} {
			_, err := Decode(text)
			wantRefusal(t, text, err, file.want)
		}
	}
}

func TestDecodeOneRefusesAnythingButOneBody(t *testing.T) {
	for text, want := range map[string]string{
		"# nothing":                    "the text is empty",
		"[]":                           "found a list. Write an object",
		"cluster: []\n---\nrun_as: []": "line 3: there is a second YAML document",
		"a: {cluster: [all]}":          "Read it with decode_roles",
		`{"roles": {}}`:                "Read it with decode_roles",
		`[{"kibana": []}]`:             "Read it with decode_roles",
		userRequest:                    "Read it with decode_roles",
		"kind: Role\nmetadata: {}":     "Kubernetes",
		"cluster: []\nrun_as: ann":     "line 2, run_as: found a string",
	} {
		_, err := DecodeOne(text)
		wantRefusal(t, text, err, want)
	}
}

func TestBlankTextIsRefused(t *testing.T) {
	for _, text := range []string{
		"", "\n", " \t\r\n", "\f\v", "\uFEFF", "\uFEFF\r\n\uFEFF", "\uFEFF\uFEFF", "\u00A0\u200B\u3000", "---\n", "---\n...\n",
	} {
		_, err := Decode(text)
		wantRefusal(t, text, err, "write {} for no roles")
		_, err = DecodeOne(text)
		wantRefusal(t, text, err, "Write {} for a role without privileges")
	}
}

func TestErrorsStayShort(t *testing.T) {
	var text strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&text, "r%d: {%s: 1}\n", i, strings.Repeat("k", 1000))
	}
	_, err := Decode(text.String())
	wantRefusal(t, text.String(), err, "Only the first 10 faults")
	if length := len(fmt.Sprint(err)); length > 6000 {
		t.Errorf("the error has %d bytes", length)
	}
}

func TestSizeLimit(t *testing.T) {
	largest := "{}" + strings.Repeat(" ", MaxSize-2)
	wantBodies(t, largest, bodies{})
	_, err := Decode(largest + " ")
	wantRefusal(t, largest, err, "the limit is 32 MiB")
}

func TestNestingLimit(t *testing.T) {
	brackets := func(depth int) string { return strings.Repeat("[", depth) + strings.Repeat("]", depth) }
	for name, nested := range map[string]func(depth int) string{
		"JSON":       func(depth int) string { return `{"metadata": {"a": ` + brackets(depth-2) + `}}` },
		"YAML flow":  func(depth int) string { return "metadata:\n  a: " + brackets(depth-2) },
		"YAML block": func(depth int) string { return "metadata:\n  a:\n  " + strings.Repeat("- ", depth-2) + "x" },
	} {
		if _, err := DecodeOne(nested(jsontree.MaxDepth)); err != nil {
			t.Errorf("%s at the limit: %v", name, err)
		}
		for _, depth := range []int{jsontree.MaxDepth + 1, 1_000_000} {
			_, err := DecodeOne(nested(depth))
			wantRefusal(t, name, err, "nested more than 1000 levels")
		}
	}
}
