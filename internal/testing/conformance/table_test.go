package conformance

import (
	"maps"
	"net/http"
	"slices"
	"strings"
)

const (
	roles      = "/_security/role"
	users      = "/_security/user"
	mappings   = "/_security/role_mapping"
	privileges = "/_security/privilege"
	userQuery  = "/_security/_query/user"

	// quickly spares the node a refresh, which only a search needs.
	quickly = "?refresh=false"
)

// table has no expected answers: the node gives them. So every row holds for every version, and on
// one that lacks an API or a field it compares the refusal.
func table() []row {
	return slices.Concat(clusterRows, accessRows(), writeRows, shapeRows(), faultRows(), nameRows, searchRows, holderRows, mappingRows(), estateRows())
}

// bulkPut takes the members of "roles", and bulkDelete the items of "names". Neither refreshes.
func bulkPut(members string) step { return post(roles+quickly, `{"roles":{`+members+`}}`) }

func (s step) refreshing() step {
	s.path = strings.TrimSuffix(s.path, quickly)
	return s
}

func bulkDelete(items string) step {
	return step{method: http.MethodDelete, path: roles + quickly, body: `{"names":[` + items + `]}`}
}

func searchRoles(query, more string) step {
	return post("/_security/_query/role", `{"query":`+query+`,"sort":["name"]`+more+`}`)
}

// reading is a role with one index entry, which has these further members.
func reading(members string) string {
	return `{"indices":[{"names":["i"],"privileges":["read"],` + members + `}]}`
}

func onIndices(name, privileges string) string {
	return `{"indices":[{"names":["` + name + `"],"privileges":[` + privileges + `]}]}`
}

var clusterRows = []row{
	{name: "version and licence", steps: []step{
		get("/").seeing(only("version.number", "version.build_flavor")),
		get("/_license").seeing(only("license.status")),
	}},
	{name: "built-in privileges", steps: []step{get(privileges + "/_builtin").seeing(inAnyOrder)}},
	{name: "clearing caches", steps: []step{
		post(roles+"/§a,§b/_clear_cache", "").seeing(only("_nodes.total", "_nodes.failed")),
		post(roles+"/*/_clear_cache", "").seeing(only("_nodes.total", "_nodes.failed")),
		post("/_security/realm/*/_clear_cache", "").seeing(only("_nodes.total", "_nodes.failed")),
	}},
	{name: "recovery check", steps: []step{
		get("/_security/settings?master_timeout=5s").seeing(only()),
		get("/_security/settings").seeing(only()),
	}},
	{name: "wrong path, method or parameter", steps: []step{
		get("/es/_security/role/§a"),
		get("/es/_security/privilege/_builtin"),
		put(userQuery, `{}`),
		get(roles + "/§a?colour=red"),
		put(roles+"/§a?refresh=soon", `{}`),
	}},
	{name: "application privileges", steps: []step{
		get(privileges + "/§app?filter_path=**.name"),
		get(privileges + "/§app/read"),
		put(privileges, `{"§app":{"read":{"actions":["data:read/*","login:"]},"feature_x.all":{"actions":["*"],"metadata":{"k":1}}}}`),
		put(privileges, `{"§app":{"read":{"actions":["data:read/*"]}}}`),
		get(privileges + "/§app?filter_path=**.name"),
		get(privileges + "/§app/read,feature_x.all,missing"),
		get(privileges + "/§app/missing"),
	}},
}

func accessRows() []row {
	rows := []row{{name: "401", steps: []step{
		get(roles + "/§a").by(credentials{}),
		get(roles + "/§a").by(credentials{"§nobody", "wrong-password"}),
	}}}
	// GET / is left out: the test distribution lacks it, and the stand-in needs no privilege.
	calls := []step{
		get("/_security/_authenticate").seeing(only("username", "roles", "authentication_type")),
		get("/_license").seeing(only()),
		get("/_security/settings").seeing(only()),
		get(privileges + "/_builtin").seeing(only()),
		get(privileges + "/§app/read"),
		get(mappings).seeing(ownEntries),
		put(mappings+"/§a", plainMapping),
		remove(mappings + "/§a"),
		get(users + "/§a,§b"),
		post(userQuery, `{"query":{"terms":{"roles":["§caller"]}},"sort":["username"]}`),
		get(roles + "/§a"),
		searchRoles(`{"terms":{"name":["§a"]}}`, ""),
		put(roles+"/§a", `{}`),
		bulkPut(`"§b":{}`),
		remove(roles + "/§a"),
		bulkDelete(`"§b"`),
	}
	for i := range calls {
		calls[i] = calls[i].by(caller)
	}
	for _, privilege := range []string{"monitor", "read_security", "manage_security"} {
		rows = append(rows, row{name: "caller with " + privilege, callerPrivilege: privilege, steps: calls})
	}
	return rows
}

const managesApplications = `"global":{"application":{"manage":{"applications":["app"]}}}`

var writeRows = []row{
	{name: "single put and delete", steps: []step{
		put(roles+"/§a", `{"cluster":["monitor"],"metadata":{"k":1},`+managesApplications+`}`),
		put(roles+"/§a?refresh=wait_for", `{}`),
		put(roles+"/§a?refresh=false", `{}`),
		get(roles + "/§a"),
		remove(roles + "/§a"),
		remove(roles + "/§a"),
		get(roles + "/§a"),
	}},
	{name: "bulk put and delete", steps: []step{
		bulkPut(`"§b":{},"§a":{},"§c":{}`),
		bulkPut(`"§d":{},"§c":{},"§b":{"cluster":["monitor"]},"§a":{}`),
		bulkDelete(`"§c","§missing","§a"`),
		get(roles + "/§a,§b,§c,§d"),
		get(roles + "/§a,§c"),
	}},
	{name: "bulk put merges metadata and global", steps: []step{
		put(roles+"/§a", `{"metadata":{"k":1,"deep":{"x":1,"y":[1,2]}},`+managesApplications+`}`),
		bulkPut(`"§a":{}`),
		bulkPut(`"§a":{"metadata":{"k":null,"deep":{"y":[3]}},"global":{"profile":{"write":{"applications":["p"]}}}}`),
		get(roles + "/§a"),
		bulkPut(`"§a":{"metadata":{"deep":1},"global":{"application":{"manage":{"applications":[]}}}}`),
		get(roles + "/§a"),
	}},
	{name: "bulk put replaces all else", steps: []step{
		bulkPut(`"§a":{"cluster":["monitor"],"run_as":["u"],"description":"d",
			"indices":[{"names":["i"],"privileges":["read"],"query":{"match_all":{}}}],
			"applications":[{"application":"app","privileges":["p"],"resources":["*"]}],
			"remote_indices":[{"clusters":["c"],"names":["i"],"privileges":["read"]}],
			"remote_cluster":[{"clusters":["c"],"privileges":["monitor_enrich"]}]}`),
		bulkPut(`"§a":{}`),
		get(roles + "/§a"),
	}},
	{name: "what is a noop", steps: []step{
		put(roles+"/§a", `{"cluster":["monitor","manage"],"metadata":{"a":1,"b":2}}`),
		bulkPut(`"§a":{"metadata":{"b":2,"a":1},"run_as":[],"description":"","cluster":["monitor","manage"]}`),
		bulkPut(`"§a":{"cluster":["manage","monitor"]}`),
		bulkPut(`"§a":{"cluster":["MANAGE","monitor"]}`),
		bulkPut(`"§a":{"cluster":["MANAGE","monitor"],"metadata":{"a":1.0}}`),
		bulkPut(`"§q":` + reading(`"query":{"term": {"a": 1}}`)),
		bulkPut(`"§q":` + reading(`"query":"{\"term\":{\"a\":1}}","allow_restricted_indices":false`)),
		bulkPut(`"§q":` + reading(`"query":"{\"term\": {\"a\":1}}"`)),
	}},
	{name: "built-in roles", steps: []step{
		put(roles+"/§a", `{}`),
		get(roles).seeing(ownAndBuiltInRoles),
		get(roles + "/§a,superuser").seeing(ownAndBuiltInRoles),
		put(roles+"/viewer", `{}`),
		remove(roles + "/viewer"),
		bulkPut(`"viewer":{},"§b":{}`),
		bulkDelete(`"viewer","§b"`),
	}},
}

// shapeRows write a role and read it back.
func shapeRows() (rows []row) {
	shapes := map[string]string{
		"empty":              `{}`,
		"lists as sent":      `{"cluster":["Monitor","all","all","cluster:monitor/*"],"run_as":["b","a","b"]}`,
		"index entries":      `{"indices":[{"names":"a","privileges":["write","READ"]},{"names":["/b.*/","A","A"],"privileges":["indices:data/read/*"],"allow_restricted_indices":true}]}`,
		"no fields":          reading(`"field_security":{"grant":[]}`),
		"empty except":       reading(`"field_security":{"grant":["*"],"except":[]}`),
		"excepted fields":    reading(`"field_security":{"grant":["a*","b"],"except":["ab*","_id"]}`),
		"query as a string":  reading(`"query":"{ \"term\": {\"a\": 1.50} }"`),
		"query as an object": reading(`"query":{"bool": {"should":[{"term":{"z":1.50}},{"term":{"é<":"\t\"\u0001"}}], "filter":[]}}`),
		"query template":     reading(`"query":{"template":{"source":"{{#toJson}}_user.roles{{/toJson}}"}}`),
		"blank query":        reading(`"query":""`),
		"applications":       `{"applications":[{"application":"kibana-*","privileges":["b","a"],"resources":["space:x","*"]}]}`,
		"nulls":              `{"cluster":null,"run_as":null,"indices":[{"names":["a"],"privileges":["read"],"query":null}]}`,
		"metadata":           `{"metadata":{"z":null,"a.b":[true,{"_k":"<é😀>"}],"empty":{}}}`,
		"numbers":            `{"metadata":{"n":[1,1.0,1.10,1e3,1e7,0.0001,-0,123456789012345678901234567890,1e999]}}`,
		"as it was read":     `{"cluster":[],"indices":[],"applications":[],"run_as":[],"metadata":{},"transient_metadata":{"enabled":false}}`,
		"description":        `{"description":"é"}`,
		"remote indices":     `{"remote_indices":[{"clusters":["c*"],"names":["i"],"privileges":["read"],"query":{"match_all":{}}}]}`,
		"remote cluster":     `{"remote_cluster":[{"clusters":["c"],"privileges":["monitor_enrich"]}]}`,
		"monitor_stats":      `{"remote_cluster":[{"clusters":["c"],"privileges":["monitor_stats"]}]}`,
		"global application": `{"global":{"application":{"manage":{"applications":["b","a","b"]}}}}`,
		"global unset":       `{"global":{"application":{}}}`,
		"global role":        `{"global":{"role":{"manage":{"indices":[{"names":["i"],"privileges":["read"]}]}}}}`,
		"global data source": `{"global":{"data_source":[{"names":["d"],"privileges":["read"]}]}}`,
		"failure store":      onIndices("i", `"read_failure_store"`),
	}
	for _, name := range slices.Sorted(maps.Keys(shapes)) {
		rows = append(rows, row{name: "shape/" + name, steps: []step{put(roles+"/§a"+quickly, shapes[name]), get(roles + "/§a")}})
	}
	return rows
}

// faultRows show whether a bad role fails alone or takes the whole request with it.
func faultRows() (rows []row) {
	faults := map[string]string{
		"unknown field":             `{"colour":"red"}`,
		"unknown field of an entry": reading(`"colour":"red"`),
		"string for a list":         `{"cluster":"all"}`,
		"null for a list":           `{"indices":null}`,
		"null for an object":        `{"metadata":null}`,
		"entry without names":       `{"indices":[{"privileges":["read"]}]}`,
		"entry with empty names":    `{"indices":[{"names":[],"privileges":["read"]}]}`,
		"entry without privileges":  onIndices("i", ""),
		"except without grant":      reading(`"field_security":{"except":["a"]}`),
		"unknown global category":   `{"global":{"colour":{}}}`,
		"unknown cluster privilege": `{"cluster":["fly"]}`,
		"unknown index privilege":   onIndices("i", `"fly"`),
		"repeated index privilege":  onIndices("i", `"read","read"`),
		"comma in an index name":    onIndices("a,b", `"read"`),
		"selector in an index name": onIndices("a::data", `"read"`),
		"reserved metadata key":     `{"metadata":{"_k":1}}`,
		"unknown query":             reading(`"query":{"trem":{"a":1}}`),
		"unknown inner query":       reading(`"query":{"bool":{"filter":[{"trem":{"a":1}}]}}`),
		"empty query":               reading(`"query":{}`),
	}
	for _, name := range slices.Sorted(maps.Keys(faults)) {
		rows = append(rows, row{name: "fault/" + name, steps: []step{
			bulkPut(`"§good":{},"§bad":` + faults[name]),
			put(roles+"/§bad"+quickly, faults[name]),
			get(roles + "/§good,§bad"),
		}})
	}
	return rows
}

var nameRows = []row{
	{name: "names that need escaping", steps: []step{
		put(roles+"/§a%2Fb%20%3F%23%25%2B%2A", `{}`),
		put(roles+"/§A", `{}`),
		get(roles + "/§a%2Fb%20%3F%23%25%2B%2A,§a"),
		get(roles + "/§%2A"),
		searchRoles(`{"wildcard":{"name":"§*\\*"}}`, ""),
	}},
	{name: "a comma splits a GET", steps: []step{
		put(roles+"/§a%2C§b", `{}`),
		get(roles + "/§a%2C§b"),
		searchRoles(`{"terms":{"name":["§a,§b"]}}`, ""),
		remove(roles + "/§a%2C§b"),
	}},
	{name: "bulk put stores names that reads refuse", steps: []step{
		put(roles+"/§%C3%A9", `{}`),
		bulkPut(`"§a ":{},"§b":{}`).refreshing(),
		get(roles + "/§a%20"),
		get(roles + "/§a%20,§b"),
		get(roles).seeing(ownEntries),
		searchRoles(`{"prefix":{"name":"§"}}`, `,"size":1`),
		searchRoles(`{"prefix":{"name":"§"}}`, ""),
		bulkDelete(`"§a "`),
	}},
	{name: "long names", steps: []step{
		put(roles+"/§"+strings.Repeat("a", 500), `{}`),
		bulkPut(`"§good":{},"§` + strings.Repeat("a", 500) + `":{}`),
		get(roles + "/" + strings.Repeat("§a,", 250)),
		get(roles + "/" + strings.Repeat("§a,", 300)),
	}},
}

var searchRows = []row{
	{name: "role queries", steps: []step{
		bulkPut(`"§b":{"cluster":["monitor"]},"§ab":{},"§a":{"metadata":{"k":1}},"§C":{}`).refreshing(),
		searchRoles(`{"terms":{"name":["§b","§a","§missing"]}}`, ""),
		searchRoles(`{"ids":{"values":["role-§b","role-§missing","§a"]}}`, ""),
		searchRoles(`{"bool":{"should":[{"ids":{"values":["role-§b"]}},{"ids":{"values":["role-§a"]}}]}}`, ""),
		searchRoles(`{"term":{"name":"§a"}}`, ""),
		searchRoles(`{"prefix":{"name":"§a"}}`, ""),
		searchRoles(`{"wildcard":{"name":"§?"}}`, ""),
		searchRoles(`{"bool":{"should":[{"wildcard":{"name":"§a*"}},{"wildcard":{"name":"§b"}}],"must_not":[{"terms":{"name":["§a"]}}]}}`, ""),
		searchRoles(`{"bool":{"filter":[{"prefix":{"name":"§"}}],"should":[{"term":{"name":"§a"}}],"must_not":[{"ids":{"values":["role-§b"]}}]}}`, ""),
		searchRoles(`{"terms":{"name":["§missing"]}}`, ""),
		searchRoles(`{"term":{"cluster":"monitor"}}`, ""),
	}},
	{name: "role pages", steps: []step{
		bulkPut(`"§c":{},"§a":{},"§b":{}`).refreshing(),
		searchRoles(`{"prefix":{"name":"§"}}`, `,"size":2`),
		searchRoles(`{"prefix":{"name":"§"}}`, `,"size":2,"search_after":["§b"]`),
		searchRoles(`{"prefix":{"name":"§"}}`, `,"size":2,"search_after":["§c"]`),
		searchRoles(`{"prefix":{"name":"§"}}`, `,"size":0`),
	}},
	{name: "whether a query finds built-in roles", steps: []step{
		put(roles+"/§a", `{}`),
		searchRoles(`{"terms":{"name":["§a","superuser"]}}`, "").seeing(only("total", "count")),
		searchRoles(`{"ids":{"values":["role-§a","role-superuser"]}}`, "").seeing(only("total", "count")),
	}},
}

var holderRows = []row{
	{name: "users", steps: []step{
		put(users+"/§bob", `{"password":"long enough","roles":["§b","§a"],"full_name":"Bob","metadata":{"k":1}}`),
		put(users+"/§ann", `{"password":"long enough","roles":["§a"]}`),
		put(users+"/§ann", `{"roles":["§a"],"enabled":false}`),
		post(userQuery, `{"query":{"terms":{"roles":["§a","§c"]}},"size":1000,"sort":["username"]}`),
		post(userQuery, `{"query":{"terms":{"roles":["§b"]}},"size":0}`),
		post(userQuery, `{"query":{"bool":{"filter":[{"term":{"roles":"§a"}},{"term":{"enabled":true}}]}},"sort":["username"]}`),
		post(userQuery, `{"query":{"prefix":{"username":"§"}},"size":1,"sort":["username"],"search_after":["§ann"]}`),
		get(users + "/§bob,§missing"),
		get(users + "/§missing,§absent"),
		remove(users + "/§bob"),
		remove(users + "/§bob"),
		post(userQuery, `{"query":{"terms":{"roles":["§b"]}},"sort":["username"]}`),
	}},
}
