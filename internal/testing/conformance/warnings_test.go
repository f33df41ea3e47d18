package conformance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/lint"
)

// experience is what a holder gets from some requests, in a few words.
type experience func(holder client) string

func finding(index string) experience {
	return func(holder client) string {
		hits, got := holder.search(index)
		if got.status != http.StatusOK {
			return fmt.Sprint(got.status)
		}
		var ids []string
		for _, h := range hits {
			ids = append(ids, h.ID)
		}
		return fmt.Sprint(ids)
	}
}

func statusesOf(steps ...step) experience {
	return func(holder client) string {
		var statuses []string
		for _, s := range steps {
			statuses = append(statuses, fmt.Sprint(holder.send(s.method, s.path, s.body).status))
		}
		return strings.Join(statuses, " ")
	}
}

func firstDocument(holder client) string {
	return encode(holder.t, at(decode[object](holder.t, holder.send(http.MethodGet, "/§web/_doc/1", "").body), "_source"))
}

func holdsKibanaPrivilege(holder client) string {
	got := holder.send(http.MethodPost, "/_security/user/_has_privileges", `{"application":[
		{"application":"kibana-§","privileges":["feature_maps.read"],"resources":["space:default"]}]}`)
	return fmt.Sprint(decode[object](holder.t, got.body)["has_all_requested"])
}

type warningCase struct {
	role    string
	warning string // a part of it, or empty for a role that works and gets none
	try     experience
	want    string
}

func entryOn(name, privileges, more string) string {
	return `{"indices":[{"names":["` + name + `"],"privileges":[` + privileges + `]` + more + `}]}`
}

func queryCases() (cases []warningCase) {
	const (
		wildcard, noField, now = "does not expand", "names no field", `uses "now"`
		none, first, both      = "[]", "[1]", "[1 2]"
		failure                = "400"
	)
	for _, test := range []struct{ query, warning, want string }{
		{`{"multi_match":{"query":"a","fields":["team"]}}`, "", first},
		{`{"multi_match":{"query":"a","fields":["te*"]}}`, wildcard, none},
		{`{"multi_match":{"query":"a","fields":["name","te*"]}}`, wildcard, none},
		{`{"bool":{"must_not":{"multi_match":{"query":"b","fields":["te*"]}}}}`, wildcard, both},
		{`{"template":{"source":{"combined_fields":{"query":"a","fields":["te*"]}}}}`, wildcard, none},
		{`{"query_string":{"query":"a","fields":["te*"]}}`, wildcard, none},
		{`{"query_string":{"query":"a"}}`, noField, none},
		{`{"query_string":{"query":"a","default_field":"*"}}`, noField, none},
		{`{"query_string":{"query":"team:a OR b"}}`, noField, first},
		{`{"query_string":{"query":"team:(a OR b)"}}`, "", both},
		{`{"query_string":{"query":"a","default_field":"te*"}}`, "", first},
		{`{"simple_query_string":{"query":"a"}}`, noField, none},
		{`{"simple_query_string":{"query":"*"}}`, "", both},
		{`{"term":{"@timestamp":"now/d"}}`, now, failure},
		{`{"match":{"@timestamp":"now"}}`, now, failure},
		{`{"term":{"name":"now"}}`, "", first},
		{`{"regexp":{"team":"[x"}}`, "is malformed", failure},
		{`{"range":{"level":{"gt":5,"gte":1}}}`, "ignores the first", both},
		{`{"range":{"level":{"gte":1,"gt":5}}}`, "ignores the first", "[2]"},
	} {
		role := entryOn("§web", `"read"`, `,"query":`+test.query)
		cases = append(cases, warningCase{role, test.warning, finding("§web"), test.want})
	}
	return cases
}

func entryCases() []warningCase {
	const teamA, onlyName = `,"query":{"term":{"team":"a"}}`, `,"field_security":{"grant":["name"]}`
	// Only the first document is of team a.
	updateFirst, overwriteSecond := post("/§work/_update/1", `{"doc":{}}`), put("/§work/_doc/2", `{"team":"b"}`)
	writing := statusesOf(updateFirst, overwriteSecond)
	listTemplates := statusesOf(get("/_index_template/§*"))
	onKibana := func(resource string) string {
		return `{"applications":[{"application":"kibana-§","privileges":["feature_maps.read"],"resources":["` + resource + `"]}]}`
	}
	return []warningCase{
		{entryOn("§work", `"read","write"`, teamA), "not limited by the query", writing, "400 200"},
		{entryOn("§work", `"read","write"`, onlyName), "not limited by field_security", writing, "400 200"},
		{entryOn("§work", `"read","create"`, teamA), "not limited by the query", writing, "403 200"},
		{entryOn("§work", `"read","create_doc"`, teamA), "", writing, "403 403"},
		{entryOn("§work", `"read","delete"`, teamA), "not limited by the query", statusesOf(remove("/§work/_doc/3")), "200"},
		{entryOn(".security-7", `"read"`, ""), "system indices", finding(".security-7"), "403"},
		{entryOn(".tasks*", `"read"`, ""), "system indices", finding(".tasks"), "403"},
		{entryOn(".§dot", `"read"`, ""), "", finding(".§dot"), "404"}, // allowed, but there is none
		{entryOn("*", `"indices:admin/index_template/get"`, ""), "cluster action", listTemplates, "403"},
		{entryOn("§web", `"indices:data/raed/search"`, ""), "matches no action", finding("§web"), "403"},
		{entryOn("§web", `"indices:data/read/search"`, ""), "", finding("§web"), "[1 2]"},
		{entryOn("_all", `"read"`, ""), "but not in a role", finding("§web"), "403"},
		{entryOn("", `"read"`, ""), "is empty", finding("§web"), "403"},
		{entryOn("§web", `"read"`, `,"field_security":{"grant":["all"]}`), "only a field of that name", firstDocument, "{}"},
		{onKibana(""), "not a resource", holdsKibanaPrivilege, "false"},
		{onKibana("space:default"), "", holdsKibanaPrivilege, "true"},
	}
}

func TestWarningsSayWhatHoldersGet(t *testing.T) {
	n := connect(t)
	n.createIndex("§web", `{"team":"a","name":"now","level":3,"@timestamp":"2025-01-01"}`, `{"team":"b","level":7}`)
	n.createIndex("§work", `{"team":"a","name":"n"}`, `{"team":"b"}`, `{"team":"b"}`)
	// One user with one role spares the node from hashing a password for each case.
	holder := n.holderOf(`{}`)
	for _, test := range append(queryCases(), entryCases()...) {
		parsed, problems := lint.ParseValid(n.expand(test.role))
		_, warnings := lint.Check(lint.Draft{Name: "a", Role: parsed})
		isAsWanted := len(warnings) == 0
		if test.warning != "" {
			isAsWanted = len(warnings) == 1 && strings.Contains(warnings[0].Message, test.warning)
		}
		if len(problems) > 0 || !isAsWanted {
			t.Errorf("%s\n got %v %v\nwant the warning %q", test.role, problems, warnings, test.warning)
		}
		n.replaceRoleOf(holder, test.role)
		if got := test.try(holder); got != test.want {
			t.Errorf("%s\nthe holder gets %s, not %s", test.role, got, test.want)
		}
	}
}
