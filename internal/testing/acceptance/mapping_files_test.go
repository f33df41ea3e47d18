package acceptance

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"

	"terraform-provider-esroles/internal/testing/simulator"
)

func TestAccDecodeMappingsFunction(t *testing.T) {
	c := newWholeCluster(t).needs(stackFeatures)
	const address = "esroles_role_mapping_set.from_yaml"
	decoding := func(arguments string) string {
		return c.config(`output "o" { value = provider::esroles::decode_mappings(` + arguments + `) }`)
	}
	resource.Test(t, resource.TestCase{
		ProtoV6ProviderFactories: providerFactories,
		Steps: []resource.TestStep{
			{Config: decoding(`"r: cn=a", "ldap1"`), ExpectError: phrase(`line 1, role "r": found a string`)},
			{Config: decoding(`"{}", "ldap1", ""`), ExpectError: phrase("a realm's name is empty")},
			{
				Config:            c.functionExample("decode_mappings"),
				ConfigPlanChecks:  planChecks(c.expectInPlan(address, "changes", `{"staff": "created"}`)),
				ConfigStateChecks: []statecheck.StateCheck{c.expectInState(address, "names", `["staff"]`)},
				PostApplyFunc: func() {
					c.wantRolesAtSignIn(map[string]any{"groups": []string{"se"}}, "reader")
					c.wantRolesAtSignIn(map[string]any{"groups": []string{"se", "no"}})
				},
			},
		},
	})
}

func TestAccEncodeMappingsFunction(t *testing.T) {
	c := newWholeCluster(t).needs(stackFeatures)
	c.putMapping("no", `"enabled":true,"roles":["007"]`)
	c.testOutputs("encode_mappings", map[string]string{
		"mappings_yml": `"'no':\n  roles: ['007']\n  rules:\n    field:\n      groups: 'g'\n"`,
	})
}

func TestAccRoleMappingsDataSource(t *testing.T) {
	c := newCluster(t).usesMappings()
	c.editMapping("§b", `{"enabled":false,"roles":["§r"],"rules":{"any":[]},"metadata":{"esroles_owner":"web"}}`)
	c.editMapping("§a", `{"enabled":true,"roles":["§r"],"rules":{"any":[]},"metadata":{"z":1,"a":2}}`)
	c.editMapping("§other", giving("§g", "§r"))
	const ours = "data.esroles_role_mappings.ours"
	resource.Test(t, resource.TestCase{
		ProtoV6ProviderFactories: providerFactories,
		Steps: []resource.TestStep{
			{Config: c.config(`data "esroles_role_mappings" "bad" { patterns = [""] }`), ExpectError: phrase("null or empty")},
			{
				Config: c.config(`
					data "esroles_role_mappings" "ours" { patterns = ["§?"] }
					data "esroles_role_mappings" "none" { patterns = [] }`),
				ConfigStateChecks: []statecheck.StateCheck{
					c.expectInState(ours, "names", `["§a", "§b"]`),
					c.expectInState(ours, "owners", `{"§b": "web"}`),
					c.expectInState(ours, "mappings_json", `{
						"§a": "{\"enabled\":true,\"metadata\":{\"a\":2,\"z\":1},\"roles\":[\"§r\"],\"rules\":{\"any\":[]}}",
						"§b": "{\"enabled\":false,\"roles\":[\"§r\"],\"rules\":{\"any\":[]}}"}`),
					c.expectInState("data.esroles_role_mappings.none", "names", `[]`),
					c.expectInState("data.esroles_role_mappings.none", "mappings_json", `{}`),
				},
			},
		},
	})
}

func TestListedMappingsAreAllTheNativeOnesOrAnError(t *testing.T) {
	needsSimulator(t)
	p := simulateWith(t, defaultProfile, simulator.Config{
		Profile: simulator.Profiles[defaultProfile], OperatorMappings: map[string][]string{"ops": {"superuser"}},
	}).newMappingProject()
	p.editMapping("native", giving("g", "r"))
	p.write("main.tf", `data "esroles_role_mappings" "all" {}
		output "names" { value = data.esroles_role_mappings.all.names }`)
	p.run(0, applyNow)
	p.wantOutput("names", `["native"]`)

	p.sim.FailMappingSearch(true)
	p.configure("max_retries = 0")
	p.run(1, "plan", "Cannot read mappings", "cannot search the index that holds them")
}

// The steps are those of the migration guide.
func TestExportedFileTakesMappingsOverWithoutAWrite(t *testing.T) {
	isLong(t)
	p := newWholeCluster(t).newMappingProject()
	p.editMapping("§staff", givingTo(`{"all":[{"field":{"groups":"§staff"}},{"except":{"field":{"groups":["no","007"]}}}]}`, "§r"))
	p.editMapping("§dn, #1", givingTo(`{"any":[{"field":{"dn":["cn=Doe\\, J,dc=x","*,ou=e\u0301"]}},{"field":{"groups":"2026-01-01"}}]}`, "007", "no"))
	p.editMapping("§typed", `{"enabled":false,"roles":["§r"],"metadata":{"v":1.10,"on":"yes","none":null},
		"rules":{"all":[{"field":{"metadata.level":[7,true,"7"]}},{"field":{"dn":null}}]}}`)
	p.editMapping("§templated", `{"enabled":true,"rules":{"field":{"groups":"§g"}},"role_templates":[
		{"template":{"source":"§{{username}}"}},{"template":{"source":"[\"§{{n}}\"]","params":{"n":1.5}},"format":"json"}]}`)
	example, err := os.ReadFile(filepath.Join(checkout, "examples", "functions", "encode_mappings", "function.tf"))
	check(t, err)
	p.write("export.tf", string(example))
	p.run(0, applyNow)
	p.write("mappings.yml", p.run(0, "output -raw mappings_yml"))
	check(t, os.Remove(filepath.Join(p.workspace.Dir, "export.tf")))

	p.forgetRequests()
	p.declare(`mappings_json = provider::esroles::decode_mappings(file("${path.module}/mappings.yml"))`)
	p.run(0, applyNow)
	p.wantAttribute("changes", `{"§staff": "noop", "§dn, #1": "noop", "§typed": "noop", "§templated": "noop"}`)
	p.wantMappingsUntouched()
	p.wantRolesAtSignIn(map[string]any{"groups": []string{p.expand("§staff")}}, p.expand("§r"))
	p.wantRolesAtSignIn(map[string]any{"groups": []string{p.expand("§staff"), "no"}})
}
