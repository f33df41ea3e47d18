package acceptance

import (
	"encoding/json"
	"net/http"
	"slices"
	"testing"

	"terraform-provider-esroles/internal/testing/node"
)

// wantRole asks a real node whether the holder has a role.
func (h *holder) wantRole(role string, want bool) {
	h.t.Helper()
	if h.sim == nil {
		var account struct{ Roles []string }
		check(h.t, json.Unmarshal(h.request(http.MethodGet, "/_security/_authenticate", ""), &account))
		equal(h.t, h.name+" has "+role, want, slices.Contains(account.Roles, h.expand(role)))
	}
}

func TestMappingValueThatIsNotTextIsRefusedOnlyWhenWritten(t *testing.T) {
	p := newCluster(t).needsOwnServer().newMappingProject()
	const rules = `{"all":[{"field":{"groups":"§staff"}},{"except":{"field":{"groups":false}}}]}`
	p.declare(mappingsJSON("§m", givingTo(rules, "§r")))
	p.run(1, applyNow, "This mapping would not work", "false is a boolean", "Write the name in quotes")
	p.wantMappings()

	p.editMapping("§m", givingTo(rules, "§r"))
	token := node.Token(map[string]any{"sub": "eve", "groups": []string{p.expand("§staff"), "false"}})
	p.signIn("eve", "Bearer "+token).wantRole("§r", true)
	p.run(0, applyNow, "Mapping values that match nobody", "an error as soon as")

	p.declare(mappingsJSON("§m", givingTo(rules, "§r", "§s")))
	p.run(1, "plan", "This mapping would not work")
}

func TestMappingWarningsOfSeveralSetsAreAllShown(t *testing.T) {
	p := newCluster(t).needsOwnServer().newMappingProject()
	p.put("§hr_reader", `{}`)
	p.write("main.tf", mappingSet("test", mappingsJSON(
		"§a", giving("§hr ", "§hr_raeder"),
		"§b", givingTo(`{"field":{"realm.name":"ssso"}}`, "kibana_user"),
	))+mappingSet("other", mappingsJSON("§c", giving(" §ops", "§hr_reader"))))
	p.run(0, "plan", `"§hr " starts or ends with a space`, `" §ops" starts or ends with a space`,
		`Did you mean "§hr_reader"?`, `no realm "ssso"`, `Did you mean "sso"?`, "is deprecated", "[kibana_admin]")

	p.signInWithOnly("manage_security")
	p.wantUnsaid(p.run(0, "plan", "is deprecated"), "no realm", "Some checks were skipped")
}

func TestMappingOfARoleThatTheRunCreatesIsQuiet(t *testing.T) {
	p := newCluster(t).needsOwnServer().newMappingProject()
	p.put("§hr_reader", `{}`)
	const rules = `{"all":[{"field":{"realm.name":"sso"}},{"field":{"groups":"§Domain Users"}}]}`
	p.write("main.tf", set("roles", `roles_json = { "§hr_leader" = "{}" }`)+"\n"+
		mappingSet("test", "depends_on = [esroles_role_set.roles]", mappingsJSON("§m", givingTo(rules, "§hr_leader"))))
	p.wantUnsaid(p.project.run(0, "plan"), "look unintended")
}

func TestMappingsSkipNativeUsers(t *testing.T) {
	p := newCluster(t).needsOwnServer().newMappingProject()
	p.put("§mapped", `{"indices":[{"names":["logs-*"],"privileges":["read"]}]}`)
	p.put("§own", `{}`)
	native := p.addUser("§ann", `"§own"`)

	byRealm := givingTo(`{"field":{"realm.name":"default_native"}}`, "§mapped")
	p.declare(mappingsJSON("§realm", byRealm))
	p.wantUnsaid(p.run(0, applyNow, `the realm "default_native" skip mappings`,
		"to nobody, since mappings skip realm default_native"), "Who gains and who loses")

	p.declare(mappingsJSON("§realm", byRealm, "§name", givingTo(`{"field":{"username":"§ann"}}`, "§mapped")))
	p.run(0, applyNow, `"§ann" is a native or built-in user`)
	native.wantRole("§mapped", false)
	native.wantRole("§own", true)
	p.signIn("her namesake", "Bearer "+node.Token(map[string]any{"sub": p.expand("§ann")})).wantRole("§mapped", true)

	p.write("access.tf", `
		data "esroles_access" "logs" {
		  access = jsonencode({ indices = [{ names = ["logs-1"], privileges = ["read"] }] })
		  people = {
		    by_name  = jsonencode({ username = "§ann" })
		    native   = jsonencode({ username = "§ann", realm = "default_native" })
		    namesake = jsonencode({ username = "§ann", realm = "sso" })
		  }
		}
		output "people" { value = join(",", keys(data.esroles_access.logs.matching_people)) }`)
	p.wantUnsaid(p.run(0, applyNow, `people = "namesake"`), "on this cluster")
}
