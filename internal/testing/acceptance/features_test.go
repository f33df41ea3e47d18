package acceptance

import (
	"testing"
)

// These pin what the resource's page says about the rest of Terraform.

func TestDynamicRoleFailsAsDocumented(t *testing.T) {
	p := newCluster(t).newProject()
	p.write("main.tf", `variable "names" { default = ["§a"] }`+"\n"+set("test", `
		dynamic "role" {
		  for_each = var.names
		  labels   = [role.value]
		  content {}
		}`))
	p.run(1, "plan", "Invalid dynamic block label")
}

func TestMovedSetWritesNothing(t *testing.T) {
	p := newCluster(t).newProject()
	const body = `role "§a" {}` + "\n" + `prune = ["§*"]`
	p.write("main.tf", set("old", body))
	p.run(0, "apply -auto-approve")
	p.forgetRequests()
	p.write("main.tf", set("new", body)+"moved {\n from = esroles_role_set.old\n to = esroles_role_set.new\n}")
	p.apply()
	p.wantWrites()
	p.destroy()
}

func TestIgnoreChanges(t *testing.T) {
	p := newCluster(t).newProject()
	const body = `role "§a" { cluster = ["monitor"] }` + "\n" + `prune = ["§*"]` + "\n"
	p.declare(body + `lifecycle { ignore_changes = [role["§a"].cluster] }`)
	p.apply()
	p.put("§a", `{"cluster":["all"]}`)
	p.run(0, "plan -detailed-exitcode")

	p.declare(body + `lifecycle { ignore_changes = all }`)
	p.put("§stray", `{}`)
	p.plan(verdicts{"§stray": "deleted"})
}

func TestUnknownProviderKeepsStateAndGuards(t *testing.T) {
	p := newCluster(t).newProject()
	config := func(generation, body string) {
		p.write("main.tf", `resource "terraform_data" "cluster" { input = ["`+p.url+`", `+generation+`] }
			provider "esroles" { endpoints = [terraform_data.cluster.output[0]] }`+"\n"+set("test", body))
	}
	config("1", `role "§a" {}`)
	p.apply()
	p.put("§stray", `{}`)
	p.put("§foreign", `{"cluster":["all"]}`)

	config("2", "role \"§a\" {}\nrole \"§foreign\" {}\n"+`prune = ["§s*"]`)
	p.run(0, "plan -out=saved", "Roles not refreshed", "Deletions cannot be shown yet")
	p.run(1, "apply saved", "Role already exists")
	p.wantWrites()
}
