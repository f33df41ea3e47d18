package acceptance

import "testing"

func TestHalfASurrogatePairIsDriftInOurRoleAndHarmlessInAnother(t *testing.T) {
	p := newCluster(t).newProject()
	p.write("main.tf", `data "esroles_roles" "all" { patterns = ["§*"] }
		output "names" { value = join(" ", data.esroles_roles.all.names) }`+"\n"+set("test", `
		role "§block" { metadata = jsonencode({ note = "whole" }) }
		roles_json = { "§json" = "{}" }
		prune      = ["§stray*"]`))
	p.run(0, "apply -auto-approve")

	const halves = `{"metadata":{"\ud83d":"\ud83d"}}`
	p.put("§block", `{"metadata":{"note":"\ud83d"}}`)
	p.put("§json", halves)
	p.put("§stray", halves)
	p.put("§foreign", halves)
	p.run(0, "apply -auto-approve", `names = "§block §foreign §json §stray"`)
	p.wantWrites("POST §block", "PUT §json", "DELETE §stray")
	p.wantRoles("§block", "§foreign", "§json")
	p.wantField("§json", "metadata", `{}`)
}
