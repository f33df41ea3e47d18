package conformance

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"strings"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
	realnode "terraform-provider-esroles/internal/testing/node"
)

const rolesInEstate, usersInEstate, mappingsInEstate, peopleInEstate, keysInEstate = 8, 6, 4, 6, 12

// Only the first two indices are asked about. Every filter lets through the first document at most.
var (
	estateIndices = []string{"§pay-1", "§pay-2", "§other"}
	estateAliases = []string{"§comp", "§staff", "§pay-all"}
	estateGroups  = []string{"hr", "ops", "dev", "§role0"}
)

func salaryOf(index string, id int) string { return fmt.Sprintf("salary %d of %s", id, index) }

func (n node) createEstateIndices() {
	for _, index := range estateIndices {
		n.createIndex(index,
			encode(n.t, object{"team": "a", "name": "n", "salary": salaryOf(index, 1)}),
			encode(n.t, object{"team": "b", "name": "n", "salary": salaryOf(index, 2)}))
	}
}

// estate is a random set of roles, aliases and holders on the node, all under its prefix.
type estate struct {
	node
	random            roleEditor
	users, keys, sso  map[string]visitor // by the name that an answer lists them under
	people            map[string]rule.Person
	mappingsOfPeople  map[string][]string // those that each matches
	templatedMappings map[string]bool
	backing           string // the index of the data stream §pay-log, if roles may name those
}

// emptyEstate has only its aliases, and a role for making keys.
func emptyEstate(n node, random *rand.Rand) *estate {
	e := &estate{
		node: n, random: roleEditor{random},
		users: map[string]visitor{}, keys: map[string]visitor{}, sso: map[string]visitor{},
		people: map[string]rule.Person{}, mappingsOfPeople: map[string][]string{}, templatedMappings: map[string]bool{},
	}
	e.pointAliases()
	e.store("role/§keys", object{"cluster": []string{"manage_own_api_key"}})
	return e
}

func (n node) createEstateStream() (backing string) {
	document := func(team string, id int) string {
		return encode(n.t, object{"@timestamp": "2020-01-01", "team": team, "name": "n", "salary": salaryOf("§pay-log", id)})
	}
	n.createStream("§pay-log", "", document("a", 1))
	return n.addToStream("§pay-log", "2", document("b", 2))
}

func newEstate(n node, random *rand.Rand, backing string) *estate {
	e := emptyEstate(n, random)
	e.backing = backing
	for i := range rolesInEstate {
		e.store(fmt.Sprint("role/§role", i), e.roleBody())
	}
	for i := range usersInEstate {
		e.addUser(e.expand(fmt.Sprint("§user", i)), e.someRoles(3))
	}
	e.addPeople()
	e.addMappings()
	e.addKeys()
	e.outliveKeys()
	return e
}

func (e *estate) addUser(name string, roles []string) {
	e.store("user/"+name, object{"password": caller.password, "roles": append(roles, "§keys")})
	signedIn := &http.Request{Header: http.Header{}}
	signedIn.SetBasicAuth(name, caller.password)
	e.users[name] = visitor{e.client, signedIn.Header}
}

func (e *estate) store(path string, body object) {
	e.mustSend(http.MethodPut, "/_security/"+path+"?refresh=false", encode(e.t, body))
}

func (e *estate) sometimes(oneIn int) bool { return e.random.IntN(oneIn) == 0 }

func (e *estate) anyUser() string {
	return e.expand(fmt.Sprint("§user", e.random.IntN(usersInEstate)))
}

// someRoles has no repeats, since 9.5.3 never answers a request that it refuses to a user who has a role twice.
func (e *estate) someRoles(most int) (names []string) {
	for range 1 + e.random.IntN(most) {
		names = append(names, fmt.Sprint("§role", e.random.IntN(rolesInEstate)))
	}
	return distinct(names)
}

func (e *estate) pointAliases() {
	add := func(alias, indices string) object {
		action := object{"alias": alias, "indices": strings.Fields(indices)}
		if e.sometimes(4) {
			action["filter"] = object{"term": object{"team": "a"}}
		}
		return object{"add": action}
	}
	// Without an alias to remove, this is a 404.
	e.send(http.MethodDelete, "/§*/_alias/§*", "")
	e.mustSend(http.MethodPost, "/_aliases", encode(e.t, object{"actions": []object{
		add("§comp", oneOf(e.random, "§pay-1", "§pay-1", "§pay-2", "§other")),
		add("§staff", oneOf(e.random, "§pay-1 §other", "§pay-1 §pay-2", "§pay-1", "§other")),
		add("§pay-all", oneOf(e.random, "§pay-1 §pay-2", "§pay-2")),
	}}))
}

func (e *estate) roleBody() object {
	var entries []object
	for range 1 + e.random.IntN(2) {
		entries = append(entries, e.entry())
	}
	body := object{"indices": entries}
	if e.sometimes(7) {
		body["run_as"] = []string{oneOf(e.random, e.anyUser(), e.anyUser(), "§user*", "/§user[0-2]/")}
	}
	return body
}

// entry draws from few names, so that entries often fuse, and one lifts the limits of another.
func (e *estate) entry() object {
	names := oneOf(e.random, "§pay-*", "§pay-*", "§pay-1", "§pay-1", "§comp", "§comp", "§s*", "§other", "§other",
		"§*", "§comp §pay-1", "/§(comp|other)/", "§pay-all")
	if e.backing != "" && e.sometimes(5) {
		names = oneOf(e.random, "§pay-log", ".ds-§pay-*")
	}
	privilege := oneOf(e.random, "read", "read", "read", "read", "read", "read", "read", "read",
		"write", "index", "create_doc", "monitor", "view_index_metadata")
	entry := object{"names": strings.Fields(names), "privileges": []string{privilege}}
	if e.sometimes(3) {
		entry["query"] = object{"term": object{"team": "a"}}
	}
	if privilege == "read" && !e.sometimes(3) || e.sometimes(4) {
		entry["field_security"] = oneOf(e.random,
			object{"grant": []string{"name"}}, object{"grant": []string{"name", "team"}}, object{"grant": []string{"s*"}},
			object{"grant": []string{"*"}, "except": []string{"salary", "salary.*"}})
	}
	return entry
}

func (e *estate) addPeople() {
	for i := range peopleInEstate {
		// The realm remembers a token, so no two estates may use the same one.
		name := e.expand(fmt.Sprint("§person", i, "-", e.random.Uint32()))
		claims := object{
			"sub": name, "x": fmt.Sprint(e.random.IntN(rolesInEstate)),
			"groups": distinct([]string{e.expand(oneOf(e.random, estateGroups...)), oneOf(e.random, estateGroups[:3]...)}),
		}
		e.people[name] = personWith(e.t, name, encode(e.t, claims))
		e.sso[name] = visitor{e.client, http.Header{"Authorization": {"Bearer " + realnode.Token(claims)}}}
	}
}

// addMappings also gives each mapping a twin with a role of its name, by which the node tells who matches.
func (e *estate) addMappings() {
	ours := object{"field": object{"username": "§*"}}
	inGroup := func() object { return object{"field": object{"groups": oneOf(e.random, estateGroups...)}} }
	for i := range mappingsInEstate {
		name := e.expand(fmt.Sprint("§mapping", i))
		rules := object{"all": oneOf(e.random,
			[]object{ours}, []object{ours, inGroup()}, []object{ours, inGroup()}, []object{ours, inGroup(), inGroup()},
			[]object{ours, {"any": []object{inGroup(), inGroup()}}}, []object{ours, {"except": inGroup()}})}
		body := object{"enabled": !e.sometimes(10), "rules": rules}
		if e.templatedMappings[name] = e.sometimes(6); e.templatedMappings[name] {
			body["role_templates"] = oneOf(e.random,
				object{"template": object{"source": "§role{{metadata.jwt_claim_x}}"}},
				object{"template": object{"source": "{{#tojson}}groups{{/tojson}}"}, "format": "json"})
		} else {
			body["roles"] = e.someRoles(2)
		}
		e.store("role_mapping/"+name, body)
		e.store("role_mapping/"+name+"twin", object{"enabled": body["enabled"], "rules": rules, "roles": []string{name, "§keys"}})
	}
	e.refresh()
	for name, person := range e.sso {
		roles := decode[struct{ Roles []string }](e.t, person.send(http.MethodGet, "/_security/_authenticate", "").body).Roles
		for _, role := range roles {
			if _, isMapping := e.templatedMappings[role]; isMapping {
				e.mappingsOfPeople[name] = append(e.mappingsOfPeople[name], role)
			}
		}
	}
}

// refresh makes all that was stored searchable.
func (e *estate) refresh() {
	e.mustSend(http.MethodPut, "/_security/role_mapping/§refresh", `{"enabled":false,"roles":["§"],"rules":{"any":[]}}`)
}

func (e *estate) addKeys() {
	e.t.Cleanup(func() { e.client.send(http.MethodDelete, "/_security/api_key", `{"name":"§*"}`) })
	for i := range keysInEstate {
		owner, descriptors := e.users[e.anyUser()], object{}
		if e.sometimes(6) {
			owner = e.sso[oneOf(e.random, lists.SortedKeys(e.people)...)]
		}
		for j := range e.random.IntN(3) {
			descriptors[fmt.Sprint("own", j)] = e.roleBody()
		}
		id, key := e.addKey(owner, descriptors)
		switch {
		case id == "":
		case i == 0:
			e.mustSend(http.MethodDelete, "/_security/api_key", `{"ids":["`+id+`"]}`)
		case len(descriptors) == 0 && e.sometimes(3):
			e.addKey(key, object{"none": object{}}) // the only descriptors that a key may give a key
		}
	}
}

// addKey gives no ID if the owner may not make keys, as a person who matches no mapping may not.
func (e *estate) addKey(owner visitor, descriptors object) (id string, key visitor) {
	got := owner.send(http.MethodPost, "/_security/api_key?refresh=false",
		encode(e.t, object{"name": "§key", "role_descriptors": descriptors}))
	if got.status == http.StatusForbidden {
		return "", visitor{}
	}
	made := decode[struct{ ID, Encoded string }](e.t, got.body)
	if made.ID == "" {
		e.t.Fatalf("making a key: HTTP %d: %s", got.status, got.body)
	}
	e.keys[made.ID] = visitor{e.client, http.Header{"Authorization": {"ApiKey " + made.Encoded}}}
	return made.ID, e.keys[made.ID]
}

// outliveKeys changes what the owners have, which changes nothing for their keys.
func (e *estate) outliveKeys() {
	e.store(fmt.Sprint("role/§role", e.random.IntN(rolesInEstate)), e.roleBody())
	e.store("user/"+e.anyUser(), object{"roles": e.someRoles(3)})
	e.mustSend(http.MethodPost, "/_security/user/"+e.anyUser()+"/_disable", "")
	e.mustSend(http.MethodDelete, "/_security/user/"+e.anyUser()+"?refresh=false", "")
	e.refresh()
}
