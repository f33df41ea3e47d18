package acceptance

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/node"
	"terraform-provider-esroles/internal/testing/simulator"
)

// These are about what a plan says of people, and what the gate makes of it.

const whoGains = "Who gains and who loses"

func onIndices(names, privilege, limits string) string {
	return `{"indices":[{"names":[` + names + `],"privileges":["` + privilege + `"]` + limits + `}]}`
}

var (
	directory       = onIndices(`"§payroll-*"`, "read", `,"field_security":{"grant":["name"]}`)
	untidyDirectory = onIndices(`"§payroll-*","§old"`, "read", `,"field_security":{"grant":["name"]}`)
	loader          = onIndices(`"§payroll-*"`, "create_doc", "")
	untidyLoader    = onIndices(`"§payroll-*","§older"`, "create_doc", "")
	payrollReader   = onIndices(`"§payroll-*"`, "read", "")
)

// everybody is limited to this test's people, since a real cluster is shared.
const everybody = `{"field":{"groups":"§*"}}`

// rolesJSON takes names and bodies in turn.
func rolesJSON(namesAndBodies ...string) string {
	var entries []string
	for pair := range slices.Chunk(namesAndBodies, 2) {
		entries = append(entries, fmt.Sprintf("%q = %q", pair[0], pair[1]))
	}
	return "roles_json = {\n" + strings.Join(entries, "\n") + "\n}\n"
}

func newPayrollProject(t *testing.T) *project {
	return newCluster(t).needs(documentSecurity, stackFeatures).usesMappings().addPayroll().newProject()
}

// addPayroll makes the index payroll-1, with the alias team-pay.
func (c *cluster) addPayroll() *cluster {
	if c.needsOwnServer().sim != nil {
		c.sim.AddIndex(c.expand("§payroll-1"), c.expand("§team-pay"))
	} else {
		c.putUntilCleanup("/§payroll-1", `{"aliases":{"§team-pay":{}}}`)
	}
	return c
}

func (c *cluster) addMapping(name, rules, roles string) {
	c.putUntilCleanup("/_security/role_mapping/"+name, `{"enabled":true,"roles":[`+roles+`],"rules":`+rules+`}`)
}

func inGroup(name string) string { return `{"field":{"groups":"` + name + `"}}` }

func TestMappingThatLiftsALimitIsNamedAndRefused(t *testing.T) {
	p := newPayrollProject(t)
	p.put("§directory", p.expand(directory))
	p.put("§loader", p.expand(loader))
	p.addMapping("§all", everybody, `"§directory"`)
	loaders := mappingsJSON("§loaders", giving("§it", "§loader"))
	p.write("main.tf", mappingSet("test", loaders))
	p.run(0, "plan", whoGains, "Gain: group §it (mapping §loaders):",
		"read on §payroll-*, all fields: §loader lifts the field list of §directory", "create_doc on §payroll-*")

	const approval = `allow_widening = { "§*" = jsonencode({ roles = ["§*"], rules = { all = [] } }) }`
	p.write("main.tf", mappingSet("test", loaders, gate, approval))
	refusal := p.refused(`§loaders: gives §loader, with §directory: lifts its field list on §payroll-*, for role mapping "§loaders"`)
	p.write("main.tf", mappingSet("test", loaders, gate, approval, approveOnce(p.approvalIn(refusal, "reviewed"))))
	p.apply()
}

func TestLiftWithTheAnonymousRoleIsRefused(t *testing.T) {
	needsSimulator(t)
	p := simulateWith(t, defaultProfile, simulator.Config{AnonymousRoles: []string{"directory"}}).newProject()
	p.putUser("§ann", `"roles":["§loader"]`)
	p.start(rolesJSON("directory", directory, "§loader", untidyLoader))
	p.declare(gate + rolesJSON("directory", directory, "§loader", loader))
	p.refused(`§loader, with directory: lifts its field list on §payroll-*, for user "§ann"`)
}

func TestLiftByTwoSetsTogetherIsRefused(t *testing.T) {
	p := newPayrollProject(t)
	p.putUser("§ann", `"roles":["§directory","§loader"]`)
	declare := func(guards, ofDirectory, ofLoader string) {
		p.write("main.tf", set("a", guards+rolesJSON("§directory", ofDirectory))+set("b", guards+rolesJSON("§loader", ofLoader)))
	}
	declare("", untidyDirectory, untidyLoader)
	p.apply()

	declare("", directory, loader)
	p.run(0, "plan", whoGains+" (set 2)", "§loader lifts the field list of §directory (together with another set)")
	declare(gate, directory, loader)
	p.refused("Sets together would lift a limit", `for user "§ann"`, "Apply one set first")

	declare(gate, directory, untidyLoader)
	p.apply()
	declare(gate, directory, loader)
	p.refused("Roles may not be widened", `§loader, with §directory: lifts its field list on §payroll-*, for user "§ann"`)
}

func TestForbiddenAccessByAnAlias(t *testing.T) {
	p := newPayrollProject(t)
	roles := rolesJSON("§team", onIndices(`"§team-*"`, "read", ""))
	p.declare(roles + fmt.Sprintf("forbid_access \"salaries\" { access = %q }", payrollReader))
	p.run(0, "validate")
	p.applyFails("Roles have forbidden access", "§team: read on §payroll-1 through alias §team-pay")

	p.putUser("§ann", `"roles":["§team"]`)
	p.declare(roles)
	p.run(0, "plan", "Gain: user §ann:", "read on §payroll-1 through alias §team-pay, unfiltered")
}

func TestKeysOfADeletedMappingsPeopleAreNamed(t *testing.T) {
	p := newSimulatedCluster(t, defaultProfile).newProject()
	p.put("§payroll", p.expand(payrollReader))
	p.put("§other", `{}`)
	for owner, role := range map[string]string{"hanna": "§payroll", "otto": "§other"} {
		for range 2 {
			_, err := p.sim.AddAPIKey(simulator.APIKey{Owner: owner, Realm: "sso", Roles: []string{p.expand(role)}})
			check(t, err)
		}
	}
	p.write("main.tf", mappingSet("test", mappingsJSON("§hr", giving("§hr", "§payroll"))))
	p.apply()
	p.wantHidden("otto", p.run(0, "plan -destroy", "Lose: group §hr (mapping §hr): read on §payroll-*",
		"Keep through API keys: 2 keys of hanna: read on §payroll-*"))
}

func TestKeyOfAMappedPersonOutlivesTheMapping(t *testing.T) {
	if !*realCluster {
		t.Skip("needs a real node, to sign in with a token")
	}
	p := newCluster(t).needs(documentSecurity, stackFeatures).usesMappings().addLogs().newProject()
	p.put("§logs", p.expand(`{"cluster":["manage_own_api_key"],`+onIndices(`"§logs-*"`, "read", "")[1:]))
	p.write("main.tf", mappingSet("test", mappingsJSON("§hr", giving("§hr", "§logs"))))
	p.apply()
	token := node.Token(map[string]any{"sub": p.expand("§hanna"), "groups": []string{p.expand("§hr")}})
	hanna := p.signIn("§hanna", "Bearer "+token)
	var key apiKey
	check(t, json.Unmarshal(hanna.request(http.MethodPost, "/_security/api_key", `{"name":"export"}`), &key))
	t.Cleanup(func() { p.send(http.MethodDelete, "/_security/api_key", `{"ids":["`+key.ID+`"]}`) })
	hanna.wantLogsOf("db", "web")

	p.run(0, "destroy -auto-approve", "Lose: group §hr (mapping §hr):", "Keep through API keys: 1 key of §hanna:")
	hanna.wantLogsOf()
	p.signIn("export", "ApiKey "+key.encoded()).wantLogsOf("db", "web")
}

func TestOnlyThoseWhoReallyGainOrLoseAreNamed(t *testing.T) {
	p := newPayrollProject(t)
	p.put("§reads_all", p.expand(onIndices(`"§*"`, "read", "")))
	p.put("§loads_all", p.expand(onIndices(`"§*"`, "write", "")))
	p.putUser("§ann", `"roles":["§a"]`)
	p.putUser("§bob", `"roles":["§a","§reads_all"]`)
	p.putUser("§cy", `"roles":["§a","§loads_all"]`)
	p.addMapping("§it", inGroup("§it"), `"§a"`)
	p.start(rolesJSON("§a", loader))

	p.declare(rolesJSON("§a", payrollReader))
	p.run(0, "plan", "Gain: user §ann, user §cy, group §it (mapping §it): read on §payroll-*, unfiltered "+
		"Lose: user §ann, user §bob, group §it (mapping §it): create_doc on §payroll-*")

	p.declare(rolesJSON("§a", `{"metadata":{"job":"loads"},`+loader[1:]))
	p.forgetRequests()
	p.wantHidden(whoGains, p.run(0, "plan"))
	for _, request := range p.Requests() {
		if request.Path == "/_security/user" || request.Path == mappingsPath {
			t.Errorf("a plan that changes no access reads %s", request.Path)
		}
	}
}
