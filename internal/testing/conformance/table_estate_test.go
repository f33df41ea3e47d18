package conformance

import (
	"fmt"
	"maps"
	"net/http"
	"strings"
)

const (
	keys     = "/_security/api_key"
	keyQuery = "/_security/_query/api_key"
	// activeKeys finds those of the row, oldest first.
	activeKeys = `{"sort":["creation"],"search_after":[-1],"query":{"bool":{` +
		`"must":[{"prefix":{"name":"§"}},{"term":{"invalidated":false}}],"must_not":[{"range":{"expiration":{"lte":"now"}}}]}}}`
	clusterState = "/_cluster/state/metadata?filter_path=metadata.indices.*.state,metadata.indices.*.aliases"
	resolveAll   = "/_resolve/index/*?expand_wildcards=all"
)

func grantKey(owner, key string) step {
	body := `{"grant_type":"password","username":"elastic","password":"changeme","run_as":"` + owner + `","api_key":` + key + `}`
	return post(keys+"/grant", body).seeing(only("name"))
}

func invalidateKey(name string) step {
	return step{method: http.MethodDelete, path: keys, body: `{"name":"` + name + `"}`, view: only()}
}

// estateRows are about built-in users, API keys, and the names of indices.
func estateRows() []row {
	listKeys := post(keyQuery+"?with_limited_by=true", activeKeys).seeing(withoutKeyIdentity)
	rows := []row{
		{name: "all users", steps: []step{
			put(users+"/§ann", `{"password":"long enough","roles":["§a"],"enabled":false}`),
			get(users).seeing(ownAndBuiltInUsers),
		}},
		{name: "counting users", steps: []step{
			put(users+"/§ann", `{"password":"long enough","roles":[],"enabled":false}`),
			post(userQuery, `{"size":0}`).seeing(withoutTotal),
			// A disabled user counts, and a built-in one does not.
			post(userQuery, `{"size":0,"query":{"terms":{"username":["§ann","elastic"]}}}`),
		}},
		{name: "API keys", steps: []step{
			put(roles+"/§a", reading(`"query":{"term":{"a":1}}`)),
			put(users+"/§ann", `{"password":"long enough","roles":["§a","§missing"]}`),
			grantKey("§ann", `{"name":"§expired","expiration":"1ms"}`),
			grantKey("§ann", `{"name":"§ended"}`),
			grantKey("§ann", `{"name":"§plain"}`),
			grantKey("§ann", `{"name":"§narrow","expiration":"1h","role_descriptors":{"r":{"cluster":["monitor"]}}}`),
			invalidateKey("§ended"),
			remove(roles + "/§a"),
			remove(users + "/§ann"),
			listKeys,
			post(keyQuery, activeKeys).seeing(withoutKeyIdentity),
			invalidateKey("§plain"),
			invalidateKey("§narrow"),
		}},
		{name: "index names", steps: []step{
			put("/§plain", `{"settings":{"number_of_replicas":0}}`).seeing(only()),
			put("/§hidden", `{"settings":{"number_of_replicas":0,"hidden":true},"aliases":{"§alias":{}}}`).seeing(only()),
			get(clusterState).seeing(only("metadata.indices.§plain", "metadata.indices.§hidden")),
			get(resolveAll).seeing(ownNames),
		}},
	}
	const question = `{"cluster":["read_security","manage_api_key"],"index":[{"names":["*"],"privileges":["view_index_metadata"]}]}`
	for _, privilege := range []string{"monitor", "read_security", "manage_security", "manage_api_key", "manage_own_api_key"} {
		rows = append(rows, row{name: "estate for a caller with " + privilege, callerPrivilege: privilege, steps: []step{
			post(keys, `{"name":"§other"}`).seeing(only("name")),
			post(users+"/_has_privileges", question).seeing(only("cluster", "index")).by(caller),
			post(keyQuery, activeKeys).seeing(only("total")).by(caller),
			get(users).seeing(only()).by(caller),
			post(userQuery, `{"size":0}`).seeing(withoutTotal).by(caller),
			get(clusterState).seeing(only()).by(caller),
			get(resolveAll).by(caller),
			invalidateKey("§other"),
		}})
	}
	return rows
}

func itemsAt(body object, key string) (items []object) {
	values, _ := body[key].([]any)
	for _, value := range values {
		item, _ := value.(object)
		items = append(items, item)
	}
	return items
}

// withoutKeyIdentity leaves out IDs and times, and the realm's name, which is a setting of the node.
func withoutKeyIdentity(body object) object {
	for _, key := range itemsAt(body, "api_keys") {
		for _, member := range []string{"id", "creation", "expiration", "_sort", "realm"} {
			delete(key, member)
		}
	}
	return body
}

// withoutTotal says only whether there are any, since the node has the users of other rows too.
func withoutTotal(body object) object {
	if total, isGiven := body["total"]; isGiven {
		body["total"] = fmt.Sprint(total) != "0"
	}
	return body
}

func ownAndBuiltInUsers(body object) object {
	kept := ownEntries(maps.Clone(body))
	for name, user := range body {
		if at(user, "metadata._reserved") == true {
			kept[name] = at(user, "roles")
		}
	}
	return kept
}

// ownNames keeps the kind of each name, and what an alias points to.
func ownNames(body object) object {
	kept := object{}
	for kind := range body {
		for _, item := range itemsAt(body, kind) {
			if name, _ := item["name"].(string); strings.HasPrefix(name, "§") {
				kept[kind+" "+name] = item["indices"]
			}
		}
	}
	return kept
}
