package conformance

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/role"
)

func entryOf(privilege string, names ...string) object {
	return object{"names": names, "privileges": []string{privilege}}
}

func withEntries(entries ...object) object { return object{"indices": entries} }

func numberedNames(format string, count int) (names []string) {
	for i := range count {
		names = append(names, fmt.Sprintf(format, i))
	}
	return names
}

func rolesWithManyPatterns() map[string]object {
	stars := numberedNames("logs-*-t%d-*", 800)
	first, rest := entryOf("read", stars[:400]...), stars[400:]
	restricted := entryOf("read", rest...)
	restricted["allow_restricted_indices"] = true
	roles := map[string]object{
		"two complements": withEntries(entryOf("read", "/~(.*a.{20})&~(.*b.{20})/")),
		"question marks":  withEntries(entryOf("read", "*a"+strings.Repeat("?", 14))),
		"ordinary": withEntries(entryOf("read",
			slices.Concat(numberedNames("logs-t%d-*", 500), numberedNames("*-foo%d-*", 300))...)),
		"read and all": withEntries(first, entryOf("all", rest...)),
	}
	if testing.Short() {
		return roles
	}
	roles["read and write"] = withEntries(first, entryOf("write", rest...))
	roles["one restricted"] = withEntries(first, restricted)
	roles["pooled with a star"] = withEntries(first, entryOf("read", rest...), entryOf("read", "*"))
	roles["a star in the other"] = withEntries(entryOf("read", stars...), entryOf("read", "*"))
	roles["run_as"] = object{"run_as": stars}
	roles["resources"] = object{"applications": []object{
		{"application": "app", "privileges": []string{"read"}, "resources": stars},
	}}
	fields := entryOf("read", "§web")
	fields["field_security"] = object{"grant": stars}
	roles["fields"] = withEntries(fields)

	var stages []string
	for stage := range strings.FieldsSeq("prod dev test stage qa uat demo perf beta alpha live edge core") {
		if stages = append(stages, "/.*"+stage+".*-[0-9]+/"); len(stages) >= 11 {
			roles[fmt.Sprint(len(stages), " stages")] = withEntries(entryOf("read", stages...))
		}
	}
	return roles
}

func TestLockoutsAreRefusedAndNothingBesideThem(t *testing.T) {
	n := connect(t)
	server := lint.Server{Version: role.ParseVersion(nodeVersion(t))}
	n.createIndex("§web", `{}`)
	n.client.send(http.MethodPut, "/_scripts/§all", `{"script":{"lang":"mustache","source":{"match_all":{}}}}`)
	t.Cleanup(func() { n.client.send(http.MethodDelete, "/_scripts/§all", "") })

	bodies := map[string]string{}
	for name, body := range rolesWithManyPatterns() {
		bodies[name] = encode(t, body)
	}
	for template := range strings.FieldsSeq(`{"source":@} {"inline":@} {"id":"§all"} {"stored":"§all"} {"id":""} @ "a"
		{"id":"§all","source":@} {"id":"§all","lang":"mustache"} {"id":"§all","options":{}} {"source":@,"lang":"painless"}
		{"source":@,"lang":1} {"source":@,"params":[]} {"source":@,"params":null} {"source":@,"options":{"a":"b"}}
		{"source":@,"a":1} {"source":""} {"source":"{{#a}}"}`) {
		query := `{"template":` + strings.Replace(template, "@", `{"match_all":{}}`, 1) + `}`
		bodies[query] = entryOn("§web", `"read"`, `,"query":`+query)
	}

	holder := n.holderOf(`{}`)
	for name, body := range bodies {
		// 9.5 refuses to store some of these, so the plan must refuse them too.
		got := n.client.send(http.MethodPut, "/_security/role/"+holder.username+"_0?refresh=false", body)
		if got.status == http.StatusOK {
			got = holder.send(http.MethodGet, "/§web/_search", "")
		}
		isLockedOut := got.status != http.StatusOK && got.status != http.StatusForbidden
		if problems := planErrors(n.expand(body), server); isLockedOut != (len(problems) > 0) {
			t.Errorf("%s has the problems %v, and the server answers %d: %.300s", name, problems, got.status, got.body)
		}
	}
}

func TestLongTemplatesOfMappingsAreRefusedAsByTheServer(t *testing.T) {
	n := connect(t)
	for _, source := range []string{strings.Repeat("a", 65_535), strings.Repeat("é", 32_768)} {
		body := `{"enabled":false,"rules":{"any":[]},"role_templates":[{"template":{"source":"` + source + `"}}]}`
		declared, _ := mapping.ParseText(body)
		refusals, _ := lint.Mapping(declared)
		got := n.send(http.MethodPut, "/_security/role_mapping/§long", body)
		if isRefused := got.status != http.StatusOK; isRefused != (len(refusals) > 0) {
			t.Errorf("%d bytes have the problems %v, and the server answers %d", len(source), refusals, got.status)
		}
	}
}
