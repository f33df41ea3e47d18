package acceptance

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/testing/node"
)

const (
	mappingsPath      = "/_security/role_mapping"
	mappingSetAddress = "esroles_role_mapping_set.test"
	applyNow          = "apply -auto-approve"
)

// mappingProject is a project whose set is of mappings. Their roles and groups start with § too,
// so that nobody on a user's cluster gains a role.
type mappingProject struct{ *project }

func (c *cluster) newMappingProject() mappingProject {
	return mappingProject{c.usesMappings().newProject()}
}

// usesMappings skips a server that has no mappings, and deletes the test's mappings when it ends.
func (c *cluster) usesMappings() *cluster {
	c.needs(stackFeatures)
	if c.sim == nil {
		c.t.Cleanup(func() {
			for name := range c.mappings() {
				c.deleteMapping(name)
			}
		})
	}
	return c
}

func mappingSet(name string, lines ...string) string {
	return "resource \"esroles_role_mapping_set\" \"" + name + "\" {\n" + strings.Join(lines, "\n") + "\n}\n"
}

// mappingsJSON takes each name and then its body.
func mappingsJSON(namesAndBodies ...string) string {
	var entries []string
	for pair := range slices.Chunk(namesAndBodies, 2) {
		entries = append(entries, fmt.Sprintf("%q = %q\n", pair[0], pair[1]))
	}
	return "mappings_json = {\n" + strings.Join(entries, "") + "}"
}

// giving is a body in which a group gets roles.
func giving(group string, roles ...string) string {
	return givingTo(`{"field":{"groups":"`+group+`"}}`, roles...)
}

func givingTo(rules string, roles ...string) string {
	return `{"enabled":true,"roles":["` + strings.Join(roles, `","`) + `"],"rules":` + rules + `}`
}

func (p mappingProject) declare(lines ...string) { p.write("main.tf", mappingSet("test", lines...)) }

// wordsOfRoleSets are what a message would have if it were written for a role set alone.
var wordsOfRoleSets = regexp.MustCompile(`\{[Ii]tem\}|%!|\b\d+ roles?\b|(Error|Warning): Roles?\b|` +
	`\b[Rr]ole "|(native|these|The|Which|its own) roles?\b|roles_json`)

// run also checks the wording of whatever is printed.
func (p mappingProject) run(exitCode int, command string, phrases ...string) string {
	p.t.Helper()
	output := p.project.run(exitCode, command, phrases...)
	if words := wordsOfRoleSets.FindString(unwrap(output)); words != "" {
		p.t.Errorf("%s printed %q:\n%s", command, words, output)
	}
	return output
}

func (p mappingProject) wantUnsaid(output string, phrases ...string) {
	p.t.Helper()
	for _, phrase := range phrases {
		if strings.Contains(unwrap(output), phrase) {
			p.t.Errorf("%q was printed:\n%s", phrase, output)
		}
	}
}

func (c *cluster) mappingPath(name string) string { return mappingsPath + "/" + escape(c.expand(name)) }

// editMapping and deleteMapping act as someone outside Terraform would.
func (c *cluster) editMapping(name, body string) {
	c.t.Helper()
	c.request(http.MethodPut, c.mappingPath(name), c.expand(body))
}

func (c *cluster) deleteMapping(name string) {
	c.t.Helper()
	c.request(http.MethodDelete, c.mappingPath(name), "")
}

type storedMapping struct {
	Roles    []string
	Metadata struct {
		Owner string `json:"esroles_owner"`
	}
}

// mappings gives this test's mappings, as of the last refresh.
func (c *cluster) mappings() (ours map[string]storedMapping) {
	c.t.Helper()
	check(c.t, json.Unmarshal([]byte(c.shorten(string(c.request(http.MethodGet, mappingsPath, "")))), &ours))
	maps.DeleteFunc(ours, func(name string, _ storedMapping) bool { return !strings.HasPrefix(name, "§") })
	return ours
}

// wantMappings takes each as its name, its roles and any owner, such as "§a: §r §s (platform)".
func (c *cluster) wantMappings(want ...string) {
	c.t.Helper()
	var got []string
	for name, stored := range c.mappings() {
		line := name + ": " + strings.Join(stored.Roles, " ")
		if stored.Metadata.Owner != "" {
			line += " (" + stored.Metadata.Owner + ")"
		}
		got = append(got, line)
	}
	equal(c.t, "mappings on the server", slices.Sorted(slices.Values(want)), slices.Sorted(slices.Values(got)))
}

// wantMappingWrites checks the writes since the last check, in any order, and that the last one refreshed.
func (c *cluster) wantMappingWrites(want ...string) {
	c.t.Helper()
	var got []string
	isRefreshed := true
	for _, request := range c.Requests() {
		if request.IsMappingWrite() {
			isRefreshed = request.Query.Get("refresh") != "false"
			if onlyRefreshes := strings.HasPrefix(request.Mapping(), "esroles-refresh-"); !onlyRefreshes {
				got = append(got, request.Method+" "+c.shorten(request.Mapping()))
			}
		}
	}
	c.forgetRequests()
	equal(c.t, "writes", slices.Sorted(slices.Values(want)), slices.Sorted(slices.Values(got)))
	equal(c.t, "the last write refreshed", true, isRefreshed)
}

func (c *cluster) tokenOfMember(group string) string {
	return node.Token(map[string]any{"sub": c.expand(group + "_member"), "groups": []string{c.expand(group)}})
}

// wantMemberToHold signs in through the JWT realm, which only a node that was started for the tests has.
func (c *cluster) wantMemberToHold(group string, roles ...string) {
	c.t.Helper()
	if c.sim != nil || nodeVersion() == "" {
		return
	}
	answer := c.signIn(group, "Bearer "+c.tokenOfMember(group)).request(http.MethodGet, "/_security/_authenticate", "")
	var member struct{ Roles []string }
	check(c.t, json.Unmarshal([]byte(c.shorten(string(answer))), &member))
	held := slices.DeleteFunc(member.Roles, func(role string) bool { return !strings.HasPrefix(role, "§") })
	equal(c.t, "roles of a member of "+group, roles, slices.Sorted(slices.Values(held)))
}
