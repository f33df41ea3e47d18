package acceptance

import (
	"encoding/json"
	"net/http"
	"slices"
	"testing"

	"terraform-provider-esroles/internal/testing/node"
	"terraform-provider-esroles/internal/testing/proxy"
)

// wantRolesAtSignIn signs in through the realm sso, which only a real node has.
func (c *cluster) wantRolesAtSignIn(claims map[string]any, want ...string) {
	c.t.Helper()
	if c.sim != nil {
		return
	}
	claims["sub"] = randomPrefix()
	user := c.signIn("someone", "Bearer "+node.Token(claims))
	var got struct{ Roles []string }
	check(c.t, json.Unmarshal(user.request(http.MethodGet, "/_security/_authenticate", ""), &got))
	equal(c.t, "roles at sign-in", want, slices.Sorted(slices.Values(got.Roles)))
}

func (c *cluster) wantMappingsUntouched() {
	c.t.Helper()
	equal(c.t, "a mapping was written", false, slices.ContainsFunc(c.Requests(), proxy.Request.IsMappingWrite))
}

func TestExampleDriftJobSeesMappings(t *testing.T) {
	isLong(t)
	needsJQ(t)
	p := newDriftJob(t)
	declare := func(gate string) {
		p.write("main.tf", `resource "esroles_role_mapping_set" "sso" {
			mappings_json = { hr = jsonencode({ roles = ["hr_reader"], rules = { field = { groups = "g" } } }) }
			prune = ["*"]
			forbid_widening = `+gate+"\n}")
	}
	declare(`[]`)
	p.run(0, "apply -auto-approve")
	p.signInWithOnly("read_security")
	equal(t, "report without drift", "", p.wantScript("check-drift", 0))

	p.putMapping("by_hand", `"enabled":true,"roles":["superuser"]`)
	p.wantScript("check-drift", 2, `esroles_role_mapping_set.sso: "by_hand" would be deleted`, "superuser")

	p.request(http.MethodDelete, "/_security/role_mapping/by_hand", "")
	p.putMapping("hr", `"enabled":true,"roles":["hr_reader","hr_payroll"]`)
	p.wantScript("check-drift", 2, `esroles_role_mapping_set.sso: "hr" would be updated`,
		"Granted on the server, so apply takes it away:", "`hr`, changed outside Terraform: takes `hr_payroll` from group `g`")

	declare(`["*"]`)
	p.putMapping("hr", `"enabled":true,"roles":["hr_payroll"]`)
	p.wantScript("check-drift", 2, "esroles_role_mapping_set.sso: the gate refuses", "gave hr_payroll to group g")
}

func TestExamplesOfTheMappingResource(t *testing.T) {
	isLong(t)
	p := newExample(t, "resources/esroles_role_mapping_set")
	p.putUntilCleanup("/_security/role_mapping/sso_hr", `{"enabled":true,"roles":["hr_reader"],"rules":{"field":{"groups":"hr"}}}`)
	p.run(0, "apply -auto-approve", "1 to import")
	p.wantRolesAtSignIn(map[string]any{"groups": []string{"hr"}}, "hr_reader")
	p.wantRolesAtSignIn(map[string]any{"groups": []string{"hr", "contractors"}})

	p.run(0, "state rm esroles_role_mapping_set.sso")
	p.putMapping("ops,%20night%20shift", `"enabled":true,"roles":["ops"]`)
	p.write("legacy.tf", `resource "esroles_role_mapping_set" "legacy" {}`)
	p.wantScript("import.sh", 0)

	p.replace("resource.tf", `["hr_reader"]`, `["hr_reader", "hr_payroll"]`)
	p.run(1, "plan", "Mappings may not be widened", "gives hr_payroll", "takes ops from group g")
}

func TestExampleOfAMappingFile(t *testing.T) {
	p := newWholeCluster(t).needs(stackFeatures).newProject()
	p.write("role_mapping.yml", `
monitoring: ["cn=admins,dc=example,dc=com", "cn=*,dc=example,dc=com"]
user: ["cn=John Doe,dc=example,dc=com", "cn=admins,dc=example,dc=com"]`)
	p.write("main.tf", `resource "esroles_role_mapping_set" "all" {
		mappings_json = provider::esroles::decode_mappings(file("role_mapping.yml"), "sso")
	}`)
	p.apply()
	p.wantAttribute("names", `["sso_monitoring", "sso_user"]`)
	p.wantRolesAtSignIn(map[string]any{"groups": []string{"CN=Admins, DC=example, DC=com"}}, "monitoring", "user")
	p.wantRolesAtSignIn(map[string]any{"dn": "cn=John Doe,dc=example,dc=com"}, "user")
	p.wantRolesAtSignIn(map[string]any{"dn": "cn=Jane Doe,dc=example,dc=com"})
	p.wantRolesAtSignIn(map[string]any{"dn": "cn=*,dc=example,dc=com"}, "monitoring")
}
