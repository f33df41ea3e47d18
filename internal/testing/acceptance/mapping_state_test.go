package acceptance

import (
	"os"
	"path/filepath"
	"testing"
)

// newReleasedMappingProject leaves it to the test to give the server the mappings.
func newReleasedMappingProject(t *testing.T, format string) mappingProject {
	p := newWholeCluster(t).newMappingProject()
	check(t, os.CopyFS(p.workspace.Dir, os.DirFS(filepath.Join("testdata", "state", format))))
	inProject := func(name string) string { return filepath.Join(p.workspace.Dir, name) }
	check(t, os.Rename(inProject("state.json"), inProject("terraform.tfstate")))
	return p
}

// This state was saved by a refresh. Only its private data says what drifted was applied as, what the stray
// gives, that another owner has taken a mapping, and that INC-1 was applied.
func TestReleasedStateOfMappingsOpens(t *testing.T) {
	p := newReleasedMappingProject(t, "v0-mappings")
	p.editMapping("drifted", ownedBy("platform", "reader", "extra"))
	p.editMapping("taken", ownedBy("teams", "reader"))
	p.editMapping("stray", giving("g", "extra"))
	p.editMapping("on_call", ownedBy("platform", "reader"))
	p.run(0, "plan -detailed-exitcode -refresh-only")

	p.replace("main.tf", `taken   = local.reader`, ``)
	output := p.run(0, "apply -auto-approve -refresh=false", "`taken` belongs to the owner `teams`",
		"`drifted`, changed outside Terraform: takes `extra` from group `g`",
		"`stray`, made outside Terraform, is deleted: it gave `extra` to group `g`")
	p.wantUnsaid(output, "allow_widening", "allow_restoring")
	p.wantMappingWrites("PUT drifted", "DELETE stray")

	p.replace("main.tf", `on_call = local.reader`, `on_call = local.writer`)
	p.run(1, "plan", "on_call: gives writer to group g", `"REASON" = "xo24j4vxn6kdzh7bmcpex6locp"`)
}

func TestReleasedStateOfMappingsWithApprovalsOpens(t *testing.T) {
	p := newReleasedMappingProject(t, "v0-mappings-approvals")
	p.editMapping("team_a", giving("team-a", "team_reader"))
	p.editMapping("on_call", giving("on-call", "team_reader"))
	p.run(0, "plan -detailed-exitcode -refresh=false")
	p.wantSettled()

	p.deleteMapping("on_call")
	p.replace("main.tf", `"team-a"`, `"team-b"`)
	p.wantUnsaid(p.run(0, applyNow), "Guards")
	p.wantMappingWrites("PUT on_call", "PUT team_a")
}

func ownedBy(owner string, roles ...string) string {
	return `{"metadata":{"esroles_owner":"` + owner + `"},` + giving("g", roles...)[1:]
}
