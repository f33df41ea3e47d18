package conformance

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"sync"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/sets"
	realnode "terraform-provider-esroles/internal/testing/node"
	"terraform-provider-esroles/internal/work"
)

var (
	companyGroups = []string{"hr", "ops", "dev"}
	// teamRoles are those that the template can give.
	teamRoles = []string{"§team0", "§team1"}
)

// createCompanyData gives every name that a request can ask for. Only the pattern §* matches §zoo.
func (n node) createCompanyData() (names []string) {
	n.createEstateIndices()
	document := func(team string) string {
		return encode(n.t, object{"@timestamp": "2020-01-01", "team": team, "name": "n", "salary": "s"})
	}
	n.createIndex("§zoo", document("a"), document("b"))
	n.createStream("§stream", "", document("a"))
	backing := n.addToStream("§stream", "2", document("b"))
	return work.Map(slices.Concat(estateIndices, estateAliases, []string{"§zoo", "§stream", "§feed", backing}), n.expand)
}

// company is an estate whose roles and mappings are in two sets.
type company struct {
	*estate
	roles, mappings *drivenSet
	// staff sign in with a token. There is one for every mix of groups, with each team role and with none.
	staff     map[string]employee
	keyOwners map[string]string // by the key's ID
	names     []string
	tried     map[string]abilities // by roles, or by the ID of a key
	// heldRoles are those of each holder at the last census, and copiedRoles those of each key, as JSON.
	heldRoles, copiedRoles map[string]string
}

type employee struct {
	groups   []string
	teamRole string // what the template gives them, if they match its mapping
}

func newCompany(n node, names []string, random *rand.Rand) *company {
	c := &company{
		estate: emptyEstate(n, random), staff: map[string]employee{}, keyOwners: map[string]string{},
		names: names, tried: map[string]abilities{}, heldRoles: map[string]string{}, copiedRoles: map[string]string{},
		roles: n.newSet(sets.NewRoleSet(), "roles_json"), mappings: n.newSet(sets.NewMappingSet(), "mappings_json"),
	}
	c.mustSend(http.MethodPost, "/_aliases", `{"actions":[{"add":{"index":"§stream","alias":"§feed","is_write_index":true}}]}`)
	for _, name := range companyRoles() {
		c.roles.declared[name] = c.newRole()
		c.deleteLater("/_security/role/"+name, "")
	}
	for _, name := range companyMappings() {
		c.mappings.declared[name] = c.newMapping()
		c.deleteLater("/_security/role_mapping/"+name, "")
	}
	for i := range usersInEstate {
		c.addUser(c.expand(fmt.Sprint("§user", i)), c.someRoles(3))
	}
	c.store("role_mapping/§keys", object{"enabled": true, "roles": []string{"§keys"}, "rules": anyUsername})
	c.addStaff()
	c.refresh()
	process := c.newProcess()
	c.roles.apply(process)
	c.mappings.apply(process)
	c.takeCensus()
	c.addOwnedKeys()
	return c
}

func numbered(prefix string, count int) (names []string) {
	for i := range count {
		names = append(names, fmt.Sprint(prefix, i))
	}
	return names
}

func companyRoles() []string    { return append(numbered("§role", rolesInEstate), teamRoles...) }
func companyMappings() []string { return numbered("§mapping", mappingsInEstate) }

func (c *company) addStaff() {
	mixes := [][]string{{}}
	for _, group := range companyGroups {
		for _, mix := range mixes {
			mixes = append(mixes, append(slices.Clip(mix), group))
		}
	}
	for _, groups := range mixes {
		for team, role := range append(slices.Clip(teamRoles), "") {
			name := c.expand(fmt.Sprint("§person", team, "-", strings.Join(groups, "-")))
			c.staff[name] = employee{groups, c.expand(role)}
		}
	}
}

// signIn gives an employee a new token each time, since the realm remembers the roles of a token.
func (c *company) signIn(name string) visitor {
	person, isStaff := c.staff[name]
	if !isStaff {
		return c.users[name]
	}
	claims := object{"sub": name, "groups": person.groups, "jti": fmt.Sprint(rand.Uint64())}
	if team, hasTeam := strings.CutPrefix(person.teamRole, c.expand("§team")); hasTeam {
		claims["team"] = team
	}
	return visitor{c.client, http.Header{"Authorization": {"Bearer " + realnode.Token(claims)}}}
}

func (c *company) addOwnedKeys() {
	c.t.Cleanup(func() { c.client.send(http.MethodDelete, "/_security/api_key", `{"name":"§*"}`) })
	for i := range keysInEstate {
		owner, descriptors := c.anyUser(), object{}
		if i%2 == 0 {
			owner = oneOf(c.random, lists.SortedKeys(c.staff)...)
		}
		if c.sometimes(2) {
			descriptors["own"] = c.newRole()
		}
		id, _ := c.addKey(c.signIn(owner), descriptors)
		c.keyOwners[id], c.copiedRoles[id] = owner, c.heldRoles[owner]
	}
	c.refresh()
}

// renewKeysOfStaff is needed because no API tells the groups of a key's owner. The plan infers them from
// the key's copy of the roles, which can mislead once it is older than the mappings. Users' keys stay old.
func (c *company) renewKeysOfStaff() {
	var renewing sync.WaitGroup // each waits for the node's next refresh
	for id, owner := range c.keyOwners {
		if _, isStaff := c.staff[owner]; !isStaff || c.copiedRoles[id] == c.heldRoles[owner] {
			continue
		}
		c.copiedRoles[id] = c.heldRoles[owner]
		delete(c.tried, id)
		signedIn := c.signIn(owner)
		renewing.Go(func() {
			if got := signedIn.send(http.MethodPut, "/_security/api_key/"+id, "{}"); got.status != http.StatusOK {
				c.t.Errorf("renewing a key: HTTP %d: %s", got.status, got.body)
			}
		})
	}
	renewing.Wait()
}

func listAt[T any](body object, key string) []T {
	list, _ := body[key].([]T)
	return list
}

func (c *company) newRole() object {
	body := c.roleBody()
	if c.sometimes(4) {
		listAt[object](body, "indices")[0]["names"] = []string{oneOf(c.random, "§stream", "§stream", "§feed", ".ds-§stream-*")}
	}
	if c.sometimes(6) {
		body["cluster"] = []string{"monitor"}
	}
	return body
}

var anyUsername = object{"field": object{"username": "*"}}

func inGroups(groups ...string) object { return object{"field": object{"groups": groups}} }

func (c *company) newRule() object {
	order := c.random.Perm(len(companyGroups))
	a, b := companyGroups[order[0]], companyGroups[order[1]]
	return oneOf(c.random, inGroups(a), inGroups(a), inGroups(a), inGroups(a, b), anyUsername,
		object{"any": []object{inGroups(a), inGroups(b)}}, object{"all": []object{inGroups(a), inGroups(b)}},
		object{"all": []object{inGroups(a), {"except": inGroups(b)}}},
		object{"all": []object{anyUsername, {"except": inGroups(b)}}})
}

func (c *company) newMapping() object {
	if c.sometimes(6) {
		template := object{"template": object{"source": "§team{{metadata.jwt_claim_team}}"}}
		return object{"rules": c.newRule(), "role_templates": []object{template}}
	}
	return object{"rules": c.newRule(), "roles": c.someRoles(2)}
}

// edit changes the configuration of one set or both, and says how.
func (c *company) edit() string {
	var log strings.Builder
	change := func(set *drivenSet, name string, create func() object, edit func(object)) {
		before, body := set.declared[name], maps.Clone(set.declared[name])
		switch {
		case body == nil, c.sometimes(8):
			set.declared[name] = create()
		case c.sometimes(8) && len(set.declared) > 2:
			delete(set.declared, name)
		default:
			edit(body)
			set.declared[name] = body
		}
		fmt.Fprintf(&log, "%s was %s\n", name, encode(c.t, before))
	}
	counts := oneOf(c.random, [2]int{1, 0}, [2]int{0, 1}, [2]int{1, 1}, [2]int{2, 1}, [2]int{3, 2})
	for range counts[0] {
		change(c.roles, oneOf(c.random, companyRoles()...), c.newRole, c.editRole)
	}
	for range counts[1] {
		change(c.mappings, oneOf(c.random, companyMappings()...), c.newMapping, c.editMapping)
	}
	return log.String()
}

func (c *company) editRole(body object) {
	entries, other := slices.Clone(listAt[object](body, "indices")), c.newRole()
	i, otherEntry := c.random.IntN(len(entries)), listAt[object](other, "indices")[0]
	entries[i] = maps.Clone(entries[i])
	takeOver := func(into, from object, key string) {
		if delete(into, key); from[key] != nil {
			into[key] = from[key]
		}
	}
	switch c.random.IntN(6) {
	case 0:
		entries = append(entries, otherEntry)
	case 1:
		entries = append(entries[1:], otherEntry)
	case 2: // this ends the pooling with entries of the old names
		entries[i]["names"] = distinct(slices.Concat(listAt[string](entries[i], "names"), listAt[string](otherEntry, "names")))
	case 3:
		takeOver(body, other, "cluster")
		body["run_as"] = []string{c.anyUser()}
	default:
		takeOver(entries[i], otherEntry, oneOf(c.random, "names", "privileges", "query", "field_security"))
	}
	body["indices"] = entries
}

func (c *company) editMapping(body object) {
	group := inGroups(oneOf(c.random, companyGroups...))
	switch choice := c.random.IntN(7); {
	case choice == 0:
		body["enabled"] = body["enabled"] == false
	case choice == 1:
		body["rules"] = object{"all": []any{body["rules"], object{"except": group}}}
	case choice == 2:
		body["rules"] = object{"any": []any{body["rules"], group}}
	case choice == 3, body["roles"] == nil:
		body["rules"] = c.newRule()
	default:
		body["roles"] = distinct(append(c.someRoles(1), listAt[string](body, "roles")[:c.random.IntN(2)]...))
	}
}

// describe gives all that it takes to understand a failure.
func (c *company) describe() string {
	var text strings.Builder
	for _, set := range []*drivenSet{c.roles, c.mappings} {
		for _, name := range lists.SortedKeys(set.declared) {
			fmt.Fprintf(&text, "%s: %s\n", name, encode(c.t, set.declared[name]))
		}
	}
	for _, path := range []string{"/_security/user?filter_path=§*.roles", "/§*/_alias"} {
		fmt.Fprintln(&text, c.client.send(http.MethodGet, path, "").body)
	}
	return text.String()
}
