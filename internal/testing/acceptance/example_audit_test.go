package acceptance

import (
	"os/exec"
	"testing"
)

func TestExampleAudit(t *testing.T) {
	if _, err := exec.LookPath("curl"); err != nil {
		t.Skip("the example needs curl")
	}
	p := newExample(t, "audit")
	p.workspace.Env = append(p.workspace.Env, "SIMULATOR_URL="+p.url, "no_proxy=*")
	p.wantScript("fill-simulator", 0)
	p.signInWithOnly("read_security")
	p.run(0, "apply -auto-approve")

	p.wantOutput("salaries_by_user", `{"ann":["read on hr-*"], "cho":["read on hr-*"]}`)
	p.wantOutput("salaries_by_mapping", `{"analysts":["read on hr-2024, filtered"]}`)
	p.wantOutput("salaries_only_by_combination", `{"cho":["directory","hr_import"]}`)
	p.wantOutput("unused_roles", `["old_reports"]`)
	p.wantOutput("missing_roles", `["log_raeder"]`)
	p.wantOutput("mappings_to_check_by_hand", `["teams"]`)
	byRole, _ := decodeJSON(t, p.run(0, "output -json salaries_by_role")).(map[string]any)
	for name, want := range map[string]bool{
		"hr_payroll": true, "analyst": true, "superuser": true, "directory": false, "hr_import": false,
	} {
		equal(t, name+" is listed", want, byRole[name] != nil)
	}
}

func TestExampleAuditTestsAModuleWithoutACluster(t *testing.T) {
	p := newExample(t, "audit/roles")
	p.run(0, "test", "1 passed, 0 failed")
	p.replace("tests/access.tftest.hcl", `"web-*"`, `"fin*"`)
	p.run(1, "test", "No role of this module may do anything to finance-*.")
	equal(t, "requests", 0, len(p.Requests()))
}

func TestExampleAuditForbidsAccess(t *testing.T) {
	p := newExample(t, "audit/roles")
	p.write("terraform.tfvars", `teams = { web = ["*-2024"] }`)
	p.applyFails("only HR sees salaries", "team_web", "read on *-2024")
	p.wantWrites()
	p.write("terraform.tfvars", `teams = { web = ["web-*"] }`)
	p.apply()
	p.wantNativeRoles("directory", "hr_payroll", "team_web")
}

func TestExampleOfTheHoldersDataSource(t *testing.T) {
	p := newExample(t, "data-sources/esroles_holders")
	p.put("spare", `{}`)
	p.putUser("root", `"roles":["superuser"]`)
	p.run(0, "plan", `unused_roles = [ + "spare", ]`, `superusers = [ + "root", ]`)
}
