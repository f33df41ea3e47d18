package acceptance

import (
	"fmt"
	"strconv"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"
)

func TestAccRolesDataSource(t *testing.T) {
	c := newCluster(t)
	c.put("§b", `{"cluster":["monitor"],"metadata":{"z":1,"a":2}}`)
	c.put("§a", `{}`)
	reserved := `["superuser"]`
	if !c.has(stackFeatures) {
		reserved = `[]`
	}
	resource.Test(t, resource.TestCase{
		ProtoV6ProviderFactories: providerFactories,
		Steps: []resource.TestStep{{
			Config: c.config(`
				data "esroles_roles" "ours" { patterns = ["§?", "superuser"] }
				data "esroles_roles" "none" { patterns = [] }
				data "esroles_roles" "reserved" {
				  patterns         = ["superuse?"]
				  include_reserved = true
				}`),
			ConfigStateChecks: []statecheck.StateCheck{
				c.expectInState("data.esroles_roles.ours", "names", `["§a", "§b"]`),
				c.expectInState("data.esroles_roles.ours", "roles_json", `{"§a": "{}", "§b": "{\"cluster\":[\"monitor\"],\"metadata\":{\"a\":2,\"z\":1}}"}`),
				c.expectInState("data.esroles_roles.none", "names", `[]`),
				c.expectInState("data.esroles_roles.none", "roles_json", `{}`),
				c.expectInState("data.esroles_roles.reserved", "names", reserved),
			},
		}},
	})
}

func TestRolesAreCompletePastTheSearchWindow(t *testing.T) {
	isLong(t)
	p := newWholeCluster(t).needs(bulkAPI).newProject()
	// Names that the bulk API stores and reads then drop make pages come back short.
	names := []string{"0é", "5é"}
	t.Cleanup(func() { p.request("DELETE", rolesPath, `{"names":["0é","5é"]}`) })
	for i := range 10_050 {
		names = append(names, strconv.Itoa(i))
	}
	p.putEmptyRoles(names)
	p.write("main.tf", `data "esroles_roles" "all" {}`+"\n"+`output "count" { value = length(data.esroles_roles.all.roles_json) }`)
	p.run(0, "plan", "count = 10050")
	p.wantNoRefusedSearch()
}

func TestRolesMirrorToAnotherSet(t *testing.T) {
	p := newCluster(t).needs(documentSecurity, stackFeatures, featuresOf815).newProject()
	for name, body := range awkwardRoles {
		p.put("§source_"+name[len("§"):], body)
	}
	p.write("main.tf", `data "esroles_roles" "source" { patterns = ["§source_*"] }
		data "esroles_roles" "mirror" {
		  patterns   = ["§mirror_*"]
		  depends_on = [esroles_role_set.test]
		}
		output "mirrored" { value = [length(data.esroles_roles.mirror.names), values(data.esroles_roles.mirror.roles_json) == values(data.esroles_roles.source.roles_json)] }`+"\n"+
		set("test", `roles_json = { for name, body in data.esroles_roles.source.roles_json : replace(name, "source_", "mirror_") => body }`))
	p.run(0, "apply -auto-approve")
	p.run(0, "plan -detailed-exitcode") // with any data source, Terraform's -refresh-only always gives 2
	p.wantOutput("mirrored", fmt.Sprintf("[%d, true]", len(awkwardRoles)))
}
