package acceptance

import "testing"

func TestSwappedApplicationPrivilegeIsJudgedOnceTheProviderIsKnown(t *testing.T) {
	p := newCluster(t).newProject()
	config := func(generation, privilege, gate string) {
		p.write("main.tf", `resource "terraform_data" "cluster" { input = ["`+p.url+`", `+generation+`] }
			provider "esroles" { endpoints = [terraform_data.cluster.output[0]] }`+"\n"+set("test", gate+`
			role "§a" {
			  applications {
			    application = "kibana-.kibana"
			    privileges  = ["`+privilege+`"]
			    resources   = ["*"]
			  }
			}`))
	}
	config("1", "feature_discover.read", "")
	p.run(0, "apply -auto-approve")
	p.forgetRequests()

	config("2", "feature_discover.all", `forbid_widening = ["*"]`)
	p.applyFails("Roles not refreshed", "Roles may not be widened")
	p.wantWrites()

	config("3", "feature_discover.all", "")
	p.run(0, "apply -auto-approve", "Roles not refreshed", "widened = {} -> (known after apply)")
	p.wantWrites("POST §a")
}
