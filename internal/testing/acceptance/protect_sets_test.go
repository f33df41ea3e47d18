package acceptance

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/workspace"
)

// These are about protect and the gate where a run has modules, mappings or several sets.

func TestProtectBindsASetInAModule(t *testing.T) {
	p := newPayrollProject(t)
	p.putUser("§ann", `"roles":["§a"]`)
	p.protect("only HR", salaries, `only = { groups = ["§hr"] }`)
	p.write("main.tf", `module "team" { source = "./team" }`)
	p.write("team/main.tf", workspace.Requirements+set("test", rolesJSON("§a", payrollReader)))
	p.run(0, "get")
	p.applyFails(breaksRule, "module.team.esroles_role_set.test", "user §ann: read on §payroll-*")
	p.wantWrites()
}

func TestProtectKeepsAGroupsAccess(t *testing.T) {
	p := newPayrollProject(t)
	p.put("§ingest", p.expand(loader))
	p.protect("ingest", loader, `always = { groups = ["§ops"] }`)
	ops := mappingSet("test", mappingsJSON("§ops", giving("§ops", "§ingest")))
	p.write("main.tf", ops)
	p.wantHidden("is not protected", p.run(0, applyNow))
	p.forgetRequests()

	const loses = "group §ops (mapping §ops): create_doc on §payroll-*"
	p.write("main.tf", ops+set("test", `prune = ["§*"]`))
	p.applyFails(breaksRule, loses)
	p.write("main.tf", mappingSet("test")+set("test", `prune = ["§*"]`))
	p.wantHidden("is not protected", p.run(1, "plan", breaksRule, loses))
	p.write("main.tf", mappingSet("test"))
	p.applyFails(breaksRule, loses)
	p.wantRoles("§ingest")
	p.wantMappings("§ops: §ingest")

	// Once another mapping gives them the role, the first may go, but the second may not be pruned.
	p.editMapping("§by_hand", giving("§ops", "§ingest"))
	p.run(0, applyNow)
	p.write("main.tf", mappingSet("test", `prune = ["§*"]`))
	p.applyFails(breaksRule, "group §ops (mapping §by_hand)")
	p.wantMappings("§by_hand: §ingest")
}

func TestReadSecurityAndMonitorAreEnoughToPlan(t *testing.T) {
	p := newPayrollProject(t)
	p.putUser("§ann", `"roles":["§directory","§loader"]`)
	p.start(rolesJSON("§directory", directory, "§loader", untidyLoader))
	p.signInWithOnly("read_security", "monitor")

	lifting := rolesJSON("§directory", directory, "§loader", loader)
	p.declare(lifting)
	output := p.run(0, "plan", "Gain: user §ann:", "§loader lifts the field list of §directory", "Lose: user §ann:")
	equal(t, "warnings that something is unread", false,
		strings.Contains(output, "may be incomplete") || strings.Contains(output, "checks were skipped"))
	p.declare(gate + lifting)
	p.refused(`lifts its field list on §payroll-*, for user "§ann"`)

	p.declare(rolesJSON("§team", onIndices(`"§team-*"`, "read", "")) +
		fmt.Sprintf("forbid_access \"salaries\" { access = %q }", salaries))
	p.refused("Roles have forbidden access", "through alias §team-pay")

	p.declare(lifting)
	p.protect("only HR", salaries, `only = { groups = ["§hr"] }`)
	p.refused(breaksRule, "user §ann")
}

// declareApart puts the roles §directory and §loader in a set each.
func (p *project) declareApart(guardsOfDirectory, ofDirectory, guardsOfLoader, ofLoader string) {
	p.write("main.tf", set("a", guardsOfDirectory+rolesJSON("§directory", ofDirectory))+
		set("b", guardsOfLoader+rolesJSON("§loader", ofLoader)))
}

func TestCodeForOnePartApprovesAJointLift(t *testing.T) {
	p := newPayrollProject(t)
	p.putUser("§ann", `"roles":["§directory","§loader"]`)
	p.declareApart("", untidyDirectory, "", untidyLoader)
	p.run(0, applyNow)

	widerLoader := `{"cluster":["monitor"],` + loader[1:]
	p.declareApart(gate, untidyDirectory, gate, widerLoader)
	approval := approveOnce(p.approvalIn(p.refused("§loader: gains cluster privilege monitor"), "reviewed"))

	p.declareApart(gate, directory, gate+approval, widerLoader)
	p.run(0, "plan -out=saved", "§loader lifts the field list of §directory (together with another set)")
	p.run(0, "apply -parallelism=1 saved") // the second set is planned again after the first is written
	p.wantSettled()
	p.wantField("§loader", "cluster", `["monitor"]`)
}
