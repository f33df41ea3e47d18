package acceptance

import (
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

const listAllRoles = `data "esroles_roles" "all" {}` + "\n"

// serveProd starts a second cluster, with a role that the project would prune.
func (p *project) serveProd() *cluster {
	prod := simulateWith(p.t, defaultProfile, simulator.Config{ClusterName: "prod", ClusterUUID: "prod-uuid"})
	prod.put(p.expand("§prod_only"), `{}`)
	return prod
}

func (c *cluster) wantOnlyAskedWhichCluster() {
	c.t.Helper()
	for _, request := range c.Requests() {
		equal(c.t, "request", "GET /", request.Method+" "+request.Path)
	}
}

func TestDevsStateAgainstProdsEndpoint(t *testing.T) {
	p := newCluster(t).needsOwnServer().newProject()
	p.write("provider.tf", `provider "esroles" { allowed_clusters = ["`+p.name()+`"] }`)
	p.declare(`role "§a" {}` + "\n" + `prune = ["§*"]`)
	p.run(0, "apply -auto-approve")
	p.declare(`role "§b" {}` + "\n" + `prune = ["§*"]`)
	p.run(0, "plan -out=saved")

	prod := p.serveProd()
	p.workspace.Env = append(p.workspace.Env, "ELASTICSEARCH_ENDPOINTS="+prod.url)
	for _, command := range []string{"plan", "apply saved", "destroy -auto-approve -refresh=false"} {
		p.run(1, command, `is the cluster "prod" with the UUID "prod-uuid"`, "add its name or UUID to allowed_clusters")
	}
	prod.wantOnlyAskedWhichCluster()

	p.workspace.Env = append(p.workspace.Env, "ELASTICSEARCH_ENDPOINTS="+p.url)
	p.plan(verdicts{"§a": "deleted", "§b": "created"})
}

func TestSetKnowsItsCluster(t *testing.T) {
	p := newCluster(t).needsOwnServer().newProject()
	p.declare(blockOf("§a") + `prune = ["§*"]`)
	p.run(0, applyNow)
	p.declare(blockOf("§a", `cluster = ["monitor"]`) + `prune = ["§*"]`)
	p.run(0, "plan -out=saved")

	prod := p.serveProd()
	prod.put(p.expand("§a"), `{}`)
	p.export(prod.env...)
	const refusal = `connected to "prod", with the UUID "prod-uuid"`
	p.run(1, "apply saved", "This set belongs to another cluster", refusal)
	p.run(0, "apply -auto-approve -refresh-only")
	p.run(1, "plan", refusal, `2 roles: "§a", "§prod_only"`)
	p.run(1, "destroy -auto-approve", refusal)
	prod.wantWrites()

	p.export("ELASTICSEARCH_ALLOWED_CLUSTERS=prod-uuid")
	p.run(0, applyNow)
	p.export("ELASTICSEARCH_ALLOWED_CLUSTERS=")
	p.run(0, "destroy -auto-approve")
	prod.wantNativeRoles()
}

func TestClusterThatWasMadeAfreshJustWorks(t *testing.T) {
	p := newCluster(t).needsOwnServer().newProject()
	const approval = `allow_widening = { "*" = jsonencode({ cluster = ["monitor"] }) }` + "\n"
	p.declare(gate + approval + blockOf("§a", `cluster = ["monitor"]`))
	p.run(0, applyNow)

	fresh := simulateWith(t, defaultProfile, simulator.Config{ClusterUUID: "fresh-uuid"})
	p.export(fresh.env...)
	p.run(0, applyNow)
	fresh.wantNativeRoles(p.expand("§a"))
	p.run(0, "destroy -auto-approve")
}

func TestHarmlessApplyDoesNotMoveASetToAClusterThatHasItsRoles(t *testing.T) {
	p := newCluster(t).needsOwnServer().newProject()
	p.declare(blockOf("§a"))
	p.run(0, applyNow)

	prod := p.serveProd()
	prod.put(p.expand("§a"), `{}`)
	p.export(prod.env...)
	p.declare(blockOf("§a") + blockOf("§new"))
	p.run(0, applyNow)
	p.declare(blockOf("§a") + blockOf("§new") + `prune = ["§*"]`)
	p.run(1, applyNow, "This set belongs to another cluster", `"§prod_only"`)
}

func TestWrongClusterIsNeverReadByAnyRoute(t *testing.T) {
	p := newCluster(t).newProject()
	prod := p.serveProd()
	p.Inject(proxy.Fault{Effect: proxy.DropBefore()})
	p.workspace.Env = append(p.workspace.Env,
		"ELASTICSEARCH_ENDPOINTS="+p.url+","+prod.url, "ELASTICSEARCH_ALLOWED_CLUSTERS=staging,dev-uuid")
	for _, config := range []string{
		set("test", `role "§a" {}`),
		set("test", "") + importBlock("§*"),
		listAllRoles,
		`data "esroles_builtin_privileges" "all" {}`,
	} {
		p.write("main.tf", config)
		p.run(1, "plan", `is the cluster "prod"`)
	}
	prod.wantOnlyAskedWhichCluster()
}

func TestClusterThatWillNotSayIsRefused(t *testing.T) {
	p := newSimulatedCluster(t, chosenProfile()).newProject() // on the test node, GET / needs no privilege
	p.signInWithOnly("manage_security")
	p.export("ELASTICSEARCH_ALLOWED_CLUSTERS=" + p.name())
	p.declare(`role "§a" {}`)
	p.applyFails("did not say which cluster it is", "needs the cluster privilege monitor")
	p.wantOnlyAskedWhichCluster()

	p.write("provider.tf", `provider "esroles" { allowed_clusters = [null, ""] }`)
	p.run(1, "plan", "allowed_clusters has a null in entry 1", "allowed_clusters has an empty string in entry 2")
}

func TestRestartingNodeFailsTheRunAndLosesNoRole(t *testing.T) {
	const remedy = "again when the cluster has recovered"
	p := newSimulatedCluster(t, chosenProfile()).needs(stackFeatures).newProject()
	p.workspace.Env = append(p.workspace.Env, "ELASTICSEARCH_MAX_RETRIES=0")
	p.declare(`roles_json = { "§a" = "{}", "§b" = "{}" }`)
	p.run(0, "apply -auto-approve")
	p.run(0, "plan -destroy -out=saved")

	p.sim.SetRecovered(false)
	p.run(1, "apply saved", remedy)
	p.run(1, "apply -auto-approve -refresh-only", remedy)
	p.run(1, "destroy -auto-approve", remedy)
	p.sim.SetRecovered(true)
	p.run(0, "plan -detailed-exitcode")

	// The node restarts between the last read and the delete.
	restart := proxy.Call(func(proxy.Request) { p.sim.SetRecovered(false) })
	p.Inject(proxy.Fault{Match: proxy.Request.IsWrite, Times: 1, Effect: restart})
	p.run(1, "destroy -auto-approve", remedy)
	p.wantRoles("§a", "§b")

	p.sim.SetRecovered(true)
	p.run(0, "destroy -auto-approve")
	p.wantRoles()
}

func TestEmptyListingIsConfirmedOrComesWithAWarning(t *testing.T) {
	const warning = "Empty listing not confirmed"
	p := newSimulatedCluster(t, chosenProfile()).newProject()
	p.workspace.Env = append(p.workspace.Env, "ELASTICSEARCH_MAX_RETRIES=0")
	p.write("main.tf", listAllRoles)
	equal(t, "warned", !p.has(stackFeatures), strings.Contains(p.run(0, "plan"), warning))

	p.put("§a", `{}`)
	p.sim.SetRecovered(false)
	if !p.has(stackFeatures) {
		p.run(0, "plan", warning)
		return
	}
	p.run(1, "plan", "run again when the cluster has recovered")
	p.write("main.tf", set("test", "")+importBlock("§*"))
	p.run(1, "plan", "run again when the cluster has recovered")
}
