package acceptance

import (
	"encoding/csv"
	"net/http"
	"os/exec"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

func TestExampleAudit(t *testing.T) {
	if _, err := exec.LookPath("curl"); err != nil {
		t.Skip("the example needs curl")
	}
	p := newExample(t, "audit")
	p.workspace.Env = append(p.workspace.Env, "SIMULATOR_URL="+p.url, "no_proxy=*")
	t.Cleanup(func() {
		p.send(http.MethodDelete, "/hr-2024", "")
		p.send(http.MethodDelete, "/_security/api_key", `{"name":"export"}`)
	})
	p.wantScript("fill-simulator", 0)
	p.run(0, "plan",
		"`cho` - read on `hr-*`, unfiltered, by roles `directory` and `hr_import` together",
		"`eve` - read on `hr-2024` through alias `reports-pay`, unfiltered",
		"with key `\"export\"` of `dee`, who is disabled",
		"`analysts` - read on `hr-2024`, filtered",
		"`\"a new analyst\"` - read on `hr-2024` together with read on `hr-*`, unfiltered",
		"which no API shows: `log_raeder`", "The template of mapping `teams`")
}

func TestExampleAuditWritesNamesAsTextInItsCSV(t *testing.T) {
	p := newExample(t, "audit")
	p.put("@hr", readerOf("hr-*", ""))
	for _, name := range []string{`=HYPERLINK("x","y")`, "+1", "-1", "a=b"} {
		p.putUntilCleanup("/_security/user/"+escape(name), `{"password":"changeme","roles":["@hr"]}`)
	}
	p.putUntilCleanup("/_security/role_mapping/hr", `{"enabled":true,"roles":["@hr"],"rules":{"field":{"groups":"hr"}}}`)
	p.replace("main.tf", `{ "a new analyst" = jsonencode({ groups = ["analysts", "staff"] }) }`,
		`{ for label in ["\t=1", "\r=1", "two\n=lines"] : label => jsonencode({ groups = ["hr"] }) }`)
	p.run(0, "apply -auto-approve")

	rows, err := csv.NewReader(strings.NewReader(p.run(0, "output -raw csv"))).ReadAll()
	check(t, err)
	equal(t, "heading", "kind holder role privilege on through filtered fields_limited certain created expires text",
		strings.Join(rows[0], " "))
	rows = lists.Filter(rows, func(row []string) bool { return row[2] == "'@hr" })
	equal(t, "holders", []string{"'+1", "'-1", `'=HYPERLINK("x","y")`, "a=b", "hr", "'\t=1", "'\r=1", "two\n=lines"},
		work.Map(rows, func(row []string) string { return row[1] }))
	equal(t, "a row", "user|a=b|'@hr|read|hr-*||false|false|true|||read on hr-*, unfiltered, by role @hr",
		strings.Join(rows[3], "|"))
}

func TestExampleOfTheAccessDataSource(t *testing.T) {
	p := newExample(t, "data-sources/esroles_access")
	p.put("payroll", readerOf("payroll-*", ""))
	p.putUntilCleanup("/_security/role_mapping/hr", `{"enabled":true,"roles":["payroll"],"rules":{"field":{"groups":"hr"}}}`)
	p.run(0, "plan", `new_hire = [ + "read on payroll-*, unfiltered, by role payroll, from mapping hr", ]`)
}

// newDriftJob leaves out the check of access, which has a test of its own.
func newDriftJob(t *testing.T) *project {
	p := newExample(t, "drift-job")
	p.write("access.tf", "")
	return p
}

func TestExampleDriftJobFailsWhenAnAliasOpensTheData(t *testing.T) {
	isLong(t)
	needsJQ(t)
	p := newExample(t, "drift-job")
	p.put("reports", readerOf("reports-*", ""))
	p.putUser("eve", `"roles":["reports"]`)
	equal(t, "without the alias", "", p.wantScript("check-drift", 0))
	p.putUntilCleanup("/payroll-1", `{"aliases":{"reports-pay":{}},"settings":{"number_of_replicas":0}}`)
	p.wantScript("check-drift", 2, "check.salaries does not pass",
		`  user "eve": read on payroll-1 through alias reports-pay, unfiltered, by role reports`)
	p.signInWithOnly("read_security")
	p.wantScript("check-drift", 2, "Someone new could go unseen:", "Aliases and data streams could not be listed")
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
