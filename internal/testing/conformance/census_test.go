package conformance

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/lists"
)

// census is what each user, employee and key of a company was seen to do, by name or ID.
type census map[string]abilities

// takeCensus signs in as everybody. Those to whom the node gives the same roles, with the
// same bodies, share one round of requests. A key's roles change only when it is renewed.
func (c *company) takeCensus() census {
	all := census{}
	stored := c.client.send(http.MethodGet, "/_security/role/"+strings.Join(companyRoles(), ","), "")
	bodies := decode[map[string]object](c.t, stored.body)
	tryOnce := func(v visitor, sharedBy string) abilities {
		if c.tried[sharedBy] == nil {
			c.tried[sharedBy] = c.tryEverything(v)
		}
		return c.tried[sharedBy]
	}
	for _, name := range slices.Concat(lists.SortedKeys(c.users), lists.SortedKeys(c.staff)) {
		v, held := c.signIn(name), map[string]object{}
		for _, role := range askAs[struct{ Roles []string }](v, http.MethodGet, "/_security/_authenticate", "").Roles {
			if bodies[role] != nil {
				held[role] = bodies[role]
			}
		}
		c.heldRoles[name] = encode(c.t, held)
		all[name] = tryOnce(v, c.heldRoles[name])
	}
	for id, key := range c.keys {
		all[id] = tryOnce(key, id)
	}
	return all
}

// askAs gives the answer to a request, or the zero value if the visitor may not send it.
func askAs[T any](v visitor, method, path, body string) (value T) {
	switch got := v.send(method, path, body); got.status {
	case http.StatusOK:
		value = decode[T](v.node.t, got.body)
	case http.StatusForbidden:
	default:
		v.node.t.Fatalf("%s %s: HTTP %d: %s", method, path, got.status, got.body)
	}
	return value
}

func (c *company) tryEverything(v visitor) abilities {
	seen := abilities{}
	v.trySearches(seen, c.names)
	v.askForPrivileges(seen, c.names)
	for _, name := range c.names {
		if seen[ability{name: name, privilege: "create_doc"}] { // every privilege to write in a company includes it
			v.tryWrites(seen, name)
		}
		const rewrite = "/_validate/query?rewrite=true" // any filter forbids it
		mayValidate := seen[ability{name: name, privilege: "view_index_metadata"}]
		if mayValidate && v.send(http.MethodGet, "/"+name+rewrite, "").status == http.StatusOK {
			seen[ability{request: "rewrite", name: name}] = true
		}
	}
	if v.send(http.MethodGet, "/_cluster/health", "").status == http.StatusOK {
		seen[ability{request: "health"}] = true
	}
	for user := range c.users {
		if v.runningAs(user).canSignIn() {
			seen[ability{request: "run_as", name: user}] = true
		}
	}
	return seen
}

// addShown names a backing index after its data stream.
func (a abilities) addShown(request, name string, document shownDocument) {
	if backing, isBacking := strings.CutPrefix(document.Index, ".ds-"); isBacking {
		document.Index, _, _ = strings.Cut(backing, "-")
	}
	shown := abilities{}
	shown.addDocument(request, document)
	for one := range shown {
		one.name = name
		a[one] = true
	}
}

func (v visitor) trySearches(seen abilities, names []string) {
	var lines strings.Builder
	for _, name := range names {
		fmt.Fprintf(&lines, "{\"index\":%q}\n{}\n", name)
	}
	type response struct {
		Status int
		Hits   struct{ Hits []shownDocument }
	}
	for i, found := range askAs[struct{ Responses []response }](v, http.MethodPost, "/_msearch", lines.String()).Responses {
		if found.Status == http.StatusOK {
			seen[ability{name: names[i], privilege: "read"}] = true
		}
		for _, document := range found.Hits.Hits {
			seen.addShown("search", names[i], document)
		}
	}
}

// tryWrites changes nothing: a write that is allowed ends in a conflict, and an empty update returns the document.
// Each name needs a request of its own, since the node refuses a shard's items together.
func (v visitor) tryWrites(seen abilities, name string) {
	const stale = `"_id":"1","if_seq_no":999,"if_primary_term":1`
	lines := []string{
		`{"create":{"_id":"1"}}`, `{"@timestamp":"2020-01-01"}`,
		`{"index":{` + stale + `}}`, `{"@timestamp":"2020-01-01"}`,
		`{"delete":{` + stale + `}}`,
		`{"update":{"_id":"1"}}`, `{"doc":{},"_source":true}`,
		`{"update":{"_id":"2"}}`, `{"doc":{},"_source":true}`,
	}
	type result struct {
		shownDocument
		Status int
		Get    shownDocument
	}
	type results struct{ Items []map[string]result }
	for _, item := range askAs[results](v, http.MethodPost, "/"+name+"/_bulk", strings.Join(lines, "\n")+"\n").Items {
		for action, got := range item {
			if got.Status == http.StatusOK || got.Status == http.StatusConflict {
				got.Source = got.Get.Source
				seen.addShown(action, name, got.shownDocument)
			}
		}
	}
}

// askForPrivileges covers what no request here can try, such as a write to an alias of two indices.
func (v visitor) askForPrivileges(seen abilities, names []string) {
	about := object{"index": []object{{
		"names": names, "allow_restricted_indices": true,
		"privileges": []string{"write", "index", "create_doc", "monitor", "view_index_metadata"},
	}}}
	type held struct{ Index map[string]map[string]bool }
	for name, privileges := range askAs[held](v, http.MethodPost, "/_security/user/_has_privileges", encode(v.node.t, about)).Index {
		for privilege, isHeld := range privileges {
			if isHeld {
				seen[ability{name: name, privilege: privilege}] = true
			}
		}
	}
	type mapped struct {
		Mappings struct{ Properties object }
	}
	for index, shown := range askAs[map[string]mapped](v, http.MethodGet, "/§*/_mapping", "") {
		for field := range shown.Mappings.Properties {
			seen[ability{request: "mapping", name: index, field: field}] = true
		}
	}
}
