package conformance

import (
	"encoding/json"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/report"
)

// Each line has an action, and a request that needs it: the method, the path, and the lines of its body.
// Most name something that is missing or invalid, so that they end soon after the server has let them pass.
var everydayRequests = map[string]string{
	"index": `
		indices:data/read/search GET /§a/_search
		indices:data/read/get GET /§a/_doc/1
		indices:data/read/mget POST /§a/_mget {"ids":["1"]}
		indices:data/read/mget[shard] POST /§a/_mget {"ids":["1"]}
		indices:data/read/msearch POST /§a/_msearch {} {}
		indices:data/read/mtv POST /§a/_mtermvectors {"ids":["1"]}
		indices:data/read/field_caps GET /§a/_field_caps?fields=*
		indices:data/write/bulk POST /§a/_bulk {"create":{}} {}
		indices:data/write/bulk[s] POST /§a/_bulk {"create":{}} {}
		indices:data/write/index POST /§a/_doc {}
		indices:data/write/index:op_type/create PUT /§a/_create/1 {}
		indices:data/write/index:op_type/index PUT /§a/_doc/1 {}
		indices:data/write/update POST /§a/_update/1 {"doc":{}}
		indices:data/write/delete DELETE /§a/_doc/missing
		indices:admin/auto_create POST /§aInvalid/_doc {}
		indices:admin/create PUT /§aInvalid
		indices:admin/delete DELETE /§a-missing
		indices:admin/close POST /§a-missing/_close
		indices:admin/rollover POST /§a-missing/_rollover
		indices:admin/aliases PUT /§a-missing/_alias/§a-alias
		indices:admin/aliases/get GET /§a/_alias
		indices:admin/get GET /§a
		indices:admin/mappings/get GET /§a/_mapping
		indices:admin/mapping/put PUT /§a/_mapping {"properties":{}}
		indices:admin/settings/update PUT /§a-missing/_settings {"number_of_replicas":0}
		indices:admin/refresh POST /§a/_refresh
		indices:admin/resolve/index GET /_resolve/index/§a
		indices:admin/shards/search_shards GET /§a/_search_shards?ignore_unavailable=false
		indices:admin/validate/query GET /§a/_validate/query
		indices:monitor/stats GET /§a/_stats/docs
		indices:monitor/settings/get GET /§a/_settings`,
	"cluster": `
		cluster:monitor/health GET /_cluster/health
		cluster:monitor/state GET /_cluster/state/version
		cluster:monitor/nodes/info GET /_nodes/os
		cluster:admin/settings/update PUT /_cluster/settings {"persistent":{"missing":1}}
		cluster:admin/ingest/pipeline/get GET /_ingest/pipeline/§missing
		cluster:admin/ingest/pipeline/delete DELETE /_ingest/pipeline/§missing
		cluster:admin/repository/get GET /_snapshot/§missing
		cluster:admin/snapshot/create PUT /_snapshot/§missing/one
		cluster:admin/snapshot/restore POST /_snapshot/§missing/one/_restore
		cluster:admin/tasks/cancel POST /_tasks/_cancel?actions=§missing
		indices:admin/index_template/get GET /_index_template/§missing
		indices:admin/index_template/delete DELETE /_index_template/§missing
		cluster:admin/xpack/security/role/get GET /_security/role/§missing
		cluster:admin/xpack/security/role/delete DELETE /_security/role/§missing?refresh=false
		cluster:admin/xpack/security/api_key/get GET /_security/api_key?owner=true
		cluster:admin/xpack/security/api_key/update PUT /_security/api_key/§missing {}
		cluster:admin/xpack/security/service_account/get GET /_security/service/missing
		cluster:admin/xpack/security/user/authenticate GET /_security/_authenticate
		cluster:admin/xpack/security/user/list_privileges GET /_security/user/_privileges
		cluster:admin/xpack/security/user/has_privileges POST /_security/user/_has_privileges {"cluster":["none"]}`,
}

var refusal = regexp.MustCompile(`action \[(\S+)\] is unauthorized`)

// refusedAction gives "" if the server refused no part of the request.
func (c client) refusedAction(method, path string, lines ...string) string {
	c.t.Helper()
	body := strings.Join(append(slices.Clip(lines), ""), "\n")
	if match := refusal.FindStringSubmatch(c.send(method, path, body).body); match != nil {
		return match[1]
	}
	return ""
}

func TestEveryPrivilegeAllowsTheRequestsThatTheProviderSays(t *testing.T) {
	for name, kind := range map[string]access.Kind{"index": access.IndexPrivilege, "cluster": access.ClusterPrivilege} {
		t.Run(name, func(t *testing.T) {
			n := connect(t)
			n.createIndex("§a", `{}`)
			builtIn := decode[map[string][]string](t, n.mustSend(http.MethodGet, "/_security/privilege/_builtin", "").body)
			trial := requestTrial{t: t, kind: kind, passed: map[string]bool{}, refused: map[string]bool{}}
			// The second holder gets past the actions that pass on any index, to those that follow them.
			holder, alsoElsewhere := n.holderOf(`{}`), n.holderOf(`{}`, `{"indices":[{"names":["§b"],"privileges":["all"]}]}`)
			requests := strings.Split(strings.TrimSpace(everydayRequests[name]), "\n")
			for _, privilege := range builtIn[name] {
				body := fmt.Sprintf(`{"cluster":[%q]}`, privilege)
				if kind == access.IndexPrivilege {
					body = fmt.Sprintf(`{"indices":[{"names":["§a*"],"privileges":[%q]}]}`, privilege)
					n.replaceRoleOf(alsoElsewhere, body)
				}
				n.replaceRoleOf(holder, body)
				for _, request := range requests {
					trial.try(holder, privilege, request)
					if kind == access.IndexPrivilege && access.PassesOnAnyIndex(trial.try(alsoElsewhere, privilege, request)) {
						t.Errorf("%s does not pass with the privilege on another index", request)
					}
				}
			}
			trial.checkSeenBothWays(requests)
			t.Logf("%d privileges, %d actions", len(builtIn[name]), len(requests))
		})
	}
}

// requestTrial notes which actions the server has let pass, and which it has refused.
type requestTrial struct {
	t               *testing.T
	kind            access.Kind
	passed, refused map[string]bool
}

// checkSeenBothWays makes sure that each request does need its action.
func (r requestTrial) checkSeenBothWays(requests []string) {
	for _, request := range requests {
		action := strings.Fields(request)[0]
		isFree, _ := access.AllowsRequest(r.kind, nil, action)
		if !r.passed[action] || r.refused[action] == isFree {
			r.t.Errorf("%s passed: %t, and was refused: %t", action, r.passed[action], r.refused[action])
		}
	}
}

// try takes a line of everydayRequests. A request can need several actions, so the server may refuse another one.
func (r requestTrial) try(holder client, privilege, request string) (refused string) {
	words := strings.Fields(request)
	action := words[0]
	if refused = holder.refusedAction(words[1], words[2], words[3:]...); refused == "" {
		r.passed[action] = true
		if allows, _ := access.AllowsRequest(r.kind, []string{privilege}, action); !allows {
			r.t.Errorf("%s allows %s on the server", privilege, action)
		}
		return ""
	}
	r.refused[refused] = true
	allows, doubt := access.AllowsRequest(r.kind, []string{privilege}, refused)
	if allows && doubt != access.VariesByVersion {
		r.t.Errorf("%s does not allow %s on the server", privilege, refused)
	}
	return refused
}

// Some built-in roles, such as kibana_system, have single actions on everyday names.
func TestBuiltInRolesAreReadersOnlyIfTheyCanSearch(t *testing.T) {
	n := connect(t)
	holder := n.holderOf(`{}`)
	roles := decode[map[string]struct {
		Indices  json.RawMessage
		Metadata struct {
			IsBuiltIn bool `json:"_reserved"`
		}
	}](t, n.mustSend(http.MethodGet, "/_security/role", "").body)
	for _, name := range lists.Filter(lists.SortedKeys(roles), func(name string) bool { return roles[name].Metadata.IsBuiltIn }) {
		n.client.send(http.MethodPut, "/_security/user/"+holder.username+"?refresh=false", fmt.Sprintf(`{"roles":[%q]}`, name))
		prepared := access.Prepare(parseRole(t, `{"indices":`+string(roles[name].Indices)+`}`))
		for _, index := range []string{"payroll", "logs-shop-default", "metrics-shop-default", "traces-shop-default"} {
			question, _ := access.NewQuestion(parseRole(t, `{"indices":[{"names":["`+index+`"],"privileges":["read"]}]}`))
			ways := prepared.Ways(question)
			isDirect := func(way access.Way) bool { return way.Detour == access.NoDetour }
			isInDoubt := func(way access.Way) bool { return way.Doubt != access.Certain }
			searches := holder.refusedAction(http.MethodGet, "/"+index+"/_search") == ""
			if slices.ContainsFunc(ways, isInDoubt) || slices.ContainsFunc(ways, isDirect) != searches {
				t.Errorf("%s searches %s: %t, and has the ways %q", name, index, searches, report.WayTexts(ways))
			}
		}
	}
	if _, found := roles["kibana_system"]; !found {
		t.Error("the server lists no built-in roles")
	}
}
