package acceptance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
)

func (p *project) protect(label, access, lists string) {
	p.write("provider.tf", fmt.Sprintf("provider \"esroles\" {\n protect = { %q = {\n access = %q\n %s\n} }\n}", label, access, lists))
}

var salaries = onIndices(`"§payroll-*"`, "read", `,"field_security":{"grant":["salary"]}`)

const breaksRule = "A rule in protect would be broken"

func TestProtectOnly(t *testing.T) {
	p := newPayrollProject(t)
	p.putUser("§payroll_bot", `"roles":["§a"]`)
	p.putUser("§ann", `"roles":["§b"]`)
	p.addMapping("§hr", inGroup("§HR"), `"§a"`)
	p.protect("only HR", salaries, `only = { groups = ["§hr"], users = ["§payroll_*"] }`)
	p.start(rolesJSON("§a", payrollReader, "§b", directory))

	p.declare(rolesJSON("§a", payrollReader, "§b", onIndices(`"§team-*"`, "read", "")))
	p.applyFails(breaksRule, `protect["only HR"]`, "user §ann: read on §payroll-1 through alias §team-pay, unfiltered, by role §b")
	p.declare(gate + rolesJSON("§a", payrollReader, "§b", `{"run_as":["§payroll_bot"]}`))
	p.wantHidden("approve_once", p.refused("user §ann: run_as user §payroll_bot, who can reach it"))

	p.write("main.tf", set("test", rolesJSON("§a", payrollReader, "§b", directory))+mappingSet("test", mappingsJSON("§it", giving("§it", "§a"))))
	p.applyFails(breaksRule, "group §it (mapping §it): read on §payroll-*")
}

func TestProtectOnlyRefusesRunningAsUnlistedUsersWhereThereIsADirectory(t *testing.T) {
	p := newPayrollProject(t)
	p.putUser("§ann", `"roles":["§b"]`)
	p.addMapping("§hr", inGroup("§HR"), `"§a"`)
	p.protect("only HR", salaries, `only = { groups = ["§hr"] }`)
	p.start(rolesJSON("§a", payrollReader, "§b", "{}"))

	p.declare(rolesJSON("§a", payrollReader, "§b", `{"run_as":["§ldap_*"]}`))
	p.run(0, "plan") // the only realm is for JWTs

	const withLDAP = `{"_nodes":{"successful":1},"nodes":{"n":{"settings":{"xpack":{"security":{"authc":{"realms":{"ldap":{"corp":{}}}}}}}}}}`
	asksForRealms := func(r proxy.Request) bool { return r.Path == "/_nodes/settings" }
	for _, answer := range []proxy.Effect{
		proxy.RawAnswer(http.StatusOK, "application/json", withLDAP), proxy.Reject(http.StatusForbidden, "security_exception", "no"),
	} {
		p.Inject(proxy.Fault{Match: asksForRealms, Effect: answer})
		p.run(1, "plan", breaksRule, "user §ann: run_as user §ldap_*, who can reach it (could not be compared")
		p.ClearFaults()
	}
}

func TestProtectOnlyCountsTheReadsThatKibanaPrivilegesImply(t *testing.T) {
	inKibana := func(privileges string) string {
		return `{"applications":[{"application":"kibana-.kibana","privileges":[` + privileges + `],"resources":["*"]}]}`
	}
	const cases, maps = `"feature_cases.read"`, `"feature_maps.read"`
	p := newPayrollProject(t)
	p.putUser("§ann", `"roles":["§a"]`)
	p.putUser("§bob", `"roles":["§b"]`)
	p.protect("no cases", onIndices(`"cases"`, "read", ""), `only = {}`)
	p.start(rolesJSON("§a", inKibana(cases+","+maps), "§b", "{}"))

	// The test nodes lack the module that adds these entries.
	const implied = `,"cluster":[],"indices":[{"names":["cases"],"privileges":["read"],"query":"{\"term\":{\"space\":1}}","implicitly_granted":true}]}`
	listing := `{"a":` + strings.TrimSuffix(inKibana(cases+","+maps), "}") + implied + "}"
	p.Inject(proxy.Fault{
		Match:  func(r proxy.Request) bool { return r.Query.Has("include_implicit") },
		Effect: proxy.RawAnswer(http.StatusOK, "application/json", listing),
	})

	p.declare(rolesJSON("§a", inKibana(cases+","+maps), "§b", inKibana(cases)))
	p.run(1, "plan", breaksRule, "user §bob: read on cases")
	p.declare(rolesJSON("§a", inKibana(cases), "§b", "{}"))
	p.run(0, "plan") // a narrowing
}

func TestProtectAlways(t *testing.T) {
	p := newPayrollProject(t)
	p.putUser("§shipper", `"roles":["§ingest"]`)
	p.protect("ingest", onIndices(`"§logs-app"`, "create_doc", ""), `always = { users = ["§shipper", "§typo"] }`)
	p.start(rolesJSON("§ingest", onIndices(`"§logs-*"`, "all", "")))

	p.declare(rolesJSON("§ingest", onIndices(`"§logs-app"`, "create_doc", "")))
	p.run(0, "apply -auto-approve", "A name in always is not protected", "user §typo is nobody")
	const loses = "user §shipper: create_doc on §logs-app"
	p.run(1, "plan -destroy", breaksRule, loses)
	p.declare(rolesJSON("§other", "{}"))
	p.applyFails(breaksRule, loses)

	// After taint, no plan knows what the replacement drops.
	p.run(0, "taint esroles_role_set.test")
	p.run(1, "apply -auto-approve", breaksRule, loses)
	p.wantRoles("§ingest")
}

func TestUnknownRuleIsJudgedBeforeAnyWrite(t *testing.T) {
	p := newPayrollProject(t)
	p.putUser("§ann", `"roles":["§a"]`)
	p.write("later.tf", `resource "terraform_data" "later" { input = "§bob" }`)
	p.protect("only Bob", salaries, `only = { users = [terraform_data.later.output] }`)
	p.declare(rolesJSON("§a", payrollReader))
	p.run(0, "plan -out=saved", `"§a" = "created"`)
	p.run(1, "apply saved", breaksRule, "user §ann")
	p.wantWrites()
}

func TestRuleThatCannotBeCheckedNamesThePrivilege(t *testing.T) {
	p := newPayrollProject(t)
	p.protect("nobody", salaries, `only = {}`)
	p.declare(rolesJSON("§a", payrollReader))
	p.signInWithOnly("read_security")
	p.refused("Cannot check a rule in protect", `protect["nobody"]`, "needs the cluster privilege monitor")
}

func TestMalformedRuleIsNamed(t *testing.T) {
	p := newCluster(t).newProject()
	p.declare(rolesJSON("§a", "{}"))
	for lists, want := range map[string]string{
		``:                            "neither only nor always",
		`alwajs = { users = ["a"] }`:  `Did you mean "always"?`,
		`only = { group = ["hr"] }`:   `Did you mean "groups"?`,
		`only = { users = "ann" }`:    "only.users: found a string. Write a list",
		`only = { users = [null] }`:   "only.users[0]: found null",
		`always = {}`:                 "always: it lists nobody",
		`only = { groups = ["hr "] }`: "has a space at one end",
	} {
		p.protect("hr", salaries, lists)
		p.run(1, "validate", "Invalid protect", `protect["hr"]:`, want)
	}
	p.protect("hr", `{"indices":[{"names":["a"]}]}`, `only = {}`)
	p.run(1, "validate", `protect["hr"]: access.indices[0].privileges`)
}
