package acceptance

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/workspace"
)

// newExample makes a project of a folder of examples/.
func newExample(t *testing.T, name string) *project {
	t.Helper()
	p := newWholeCluster(t).needs(documentSecurity, stackFeatures, featuresOf815).newProject()
	check(t, os.CopyFS(p.workspace.Dir, os.DirFS(filepath.Join(checkout, "examples", name))))
	// An example that is a whole configuration asks for the provider itself.
	if _, err := os.Stat(filepath.Join(p.workspace.Dir, "main.tf")); err == nil {
		check(t, os.Remove(filepath.Join(p.workspace.Dir, "versions.tf")))
	}
	return p
}

func TestExamplesThatApplyAsTheyAre(t *testing.T) {
	for name, roles := range map[string][]string{
		"demo":                 {"logs_reader", "team_blue", "team_red"},
		"role-files":           {"cluster_watcher", "dashboard_viewer", "log_shipper", "support"},
		"cross-cluster-search": {"global_log_reader"},
	} {
		t.Run(name, func(t *testing.T) {
			p := newExample(t, name)
			p.apply()
			p.wantNativeRoles(roles...)
		})
	}
}

func TestExampleRoleFilesRefusesANameInTwoFilesAndABlankFile(t *testing.T) {
	p := newExample(t, "role-files")
	p.write("roles.yml", "support: {cluster: [all]}")
	p.run(1, "plan", "Duplicate object key", `"support"`)

	p.write("roles.yml", "\uFEFF\r\n")
	p.run(1, "plan", "write {} for no roles")
}

func TestGuideToRoleFilesRefusesANameInTwoFiles(t *testing.T) {
	guide, err := os.ReadFile(filepath.Join(checkout, "docs", "guides", "role-files.md"))
	check(t, err)
	_, code, _ := strings.Cut(string(guide), "```terraform\n")
	code, _, _ = strings.Cut(code, "```")
	p := newWholeCluster(t).newProject()
	p.write("main.tf", code)
	p.write("ops.json", `{"cluster": ["monitor"]}`)
	p.write("roles.yml", "dev: {}")
	p.apply()
	p.wantNativeRoles("dev", "ops")

	p.write("roles.yml", "ops: {}")
	p.run(1, "plan", "Duplicate object key", `"ops"`)
}

func TestExampleTeamRolesModule(t *testing.T) {
	p := newExample(t, "team-roles-module")
	p.run(0, "test", "7 passed, 0 failed")
	p.write("terraform.tfvars", `teams = { pay = { indices = ["pay-*"], hidden_fields = ["card"], kibana_space = "pay", writer = true, sso = { realm = "sso", groups = ["pay"] } }, web = { indices = ["web-*"] } }`)
	p.apply()
	p.wantOutput("role_names", `["team_pay_reader", "team_pay_writer", "team_web_reader"]`)
	p.wantOutput("mapping_names", `["team_pay"]`)
	p.wantRolesAtSignIn(map[string]any{"groups": []string{"pay"}}, "team_pay_reader", "team_pay_writer")
	p.wantRolesAtSignIn(map[string]any{"groups": []string{"web"}})
}

func TestExampleTwoClusters(t *testing.T) {
	p := newExample(t, "two-clusters")
	standby := simulate(t, defaultProfile)
	p.write("terraform.tfvars", fmt.Sprintf("endpoints = { primary = %q, standby = %q }\napi_keys = { primary = %q, standby = %q }",
		p.url, standby.url, p.addAPIKey("manage_security").encoded(), standby.addAPIKey("manage_security").encoded()))
	p.apply()
	p.wantNativeRoles("logs_reader", "operator")
	standby.wantNativeRoles("logs_reader", "operator")
}

// runScript runs a shell script of an example, in which terraform is the CLI under test.
func (p *project) runScript(name string) (stdout string, exitCode int) {
	p.t.Helper()
	command := exec.Command("sh", "-ec", `terraform() { "$CLI" "$@"; }; . ./`+name)
	command.Dir, command.Env = p.workspace.Dir, append(p.workspace.Env, "CLI="+cli)
	output, err := command.Output()
	if failure, exited := errors.AsType[*exec.ExitError](err); exited {
		p.t.Logf("%s", failure.Stderr)
	} else {
		check(p.t, err)
	}
	return string(output), command.ProcessState.ExitCode()
}

func needsJQ(t *testing.T) {
	if _, err := exec.LookPath("jq"); err != nil {
		t.Skip("the example needs jq")
	}
}

func TestExampleDriftJob(t *testing.T) {
	needsJQ(t)
	p := newDriftJob(t)
	p.declare(`roles_json = { edited = "{}", gone = "{}", same = "{}" }` + "\n" + `prune = ["*"]`)
	p.run(0, "apply -auto-approve")
	p.signInWithOnly("read_security")
	output, exitCode := p.runScript("check-drift")
	equal(t, "without drift", "0 ", fmt.Sprint(exitCode, " ", output))

	p.put("edited", `{"cluster":["all"]}`)
	p.put("hand made", `{"cluster":["monitor"]}`)
	p.delete("gone")
	output, exitCode = p.runScript("check-drift")
	equal(t, "exit code", 2, exitCode)
	equal(t, "report", []string{
		address + `: "edited" would be updated`, address + `: "gone" would be created`, address + `: "hand made" would be deleted`,
	}, strings.Split(output, "\n")[:3])
	wantPhrases(t, output, "Granted on the server, so apply takes it away:",
		"`edited`, changed outside Terraform: loses cluster privilege all",
		"made outside Terraform, is deleted: it had cluster privilege monitor", "`gone`, deleted outside Terraform")
	p.wantWrites()

	p.export("ELASTICSEARCH_API_KEY=nightly:wrong")
	_, exitCode = p.runScript("check-drift")
	equal(t, "exit code without access", 1, exitCode)
}

func wantPhrases(t *testing.T, output string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(output, phrase) {
			t.Errorf("the script did not print %q:\n%s", phrase, output)
		}
	}
}

// wantScript runs a script, which must end with exitCode and print each of the phrases.
func (p *project) wantScript(name string, exitCode int, phrases ...string) string {
	p.t.Helper()
	output, got := p.runScript(name)
	wantPhrases(p.t, output, phrases...)
	equal(p.t, "exit code", exitCode, got)
	return output
}

func TestExampleDriftJobWhenTheGateRefusesTheRepair(t *testing.T) {
	isLong(t)
	needsJQ(t)
	p := newDriftJob(t)
	const roles = `roles_json = { edited = jsonencode({ cluster = ["monitor"] }), gone = "{}" }
		prune = ["tmp_*"]
		`
	p.declare(roles)
	p.write("other.tf", set("other", `roles_json = { other = "{}" }`))
	p.run(0, "apply -auto-approve")
	p.put("edited", `{"cluster":["manage_security"]}`)
	p.put("other", `{"cluster":["all"]}`)
	p.put("tmp_admin", `{"run_as":["boss"]}`)
	p.delete("gone")

	p.declare(roles + `forbid_widening = ["*"]`)
	p.wantScript("check-drift", 2, address+": the gate refuses",
		"gained cluster privilege manage_security", "lost cluster privilege monitor", "gone was deleted",
		"tmp_admin was created", "boss", `esroles_role_set.other: "other" would be updated`)

	p.write("broken.tf", set("broken", `roles_json = { typo = jsonencode({ cluster = ["monitr"] }) }`))
	p.wantScript("check-drift", 1)
}

// replace edits a file of the project.
func (p *project) replace(name, old, with string) {
	p.t.Helper()
	content, err := os.ReadFile(filepath.Join(p.workspace.Dir, name))
	check(p.t, err)
	if !strings.Contains(string(content), old) {
		p.t.Fatalf("%s lacks %q", name, old)
	}
	check(p.t, p.workspace.Write(name, strings.Replace(string(content), old, with, 1)))
}

func (p *project) pasteApproval(comment, local, reason string) {
	p.t.Helper()
	approval := regexp.MustCompile(`(?m)^  "REASON" = "\w+"$`).FindString(comment)
	p.replace("approvals.tf", local+" = {", local+" = {\n"+strings.Replace(approval, "REASON", reason, 1))
}

func TestExamplePullRequest(t *testing.T) {
	isLong(t)
	needsJQ(t)
	p := newExample(t, "pull-request")
	comment := p.wantScript("plan-comment", 2, "esroles_role_mapping_set.sso", "The gate refuses", "gives team_payments_reader")
	p.pasteApproval(comment, "approve_mappings_once", "First mappings")
	p.run(0, "apply -auto-approve")
	p.wantScript("plan-comment", 0, "No set changes.")

	p.replace("roles.yml", "[web-*]", "[web-*, refunds-*, 'a```${b}']")
	p.replace("mappings.yml", "- field: { groups", "- field: { username: ann }\n      - field: { groups")
	comment = p.wantScript("plan-comment", 2, "Allows less:\n- `team_payments`", "The gate refuses", "\n````\nforbid_widening", "gains read on refunds-*")
	p.pasteApproval(comment, "approve_once", "Refunds")
	p.wantScript("plan-comment", 0, "Approved once, for:", "Refunds", "Allows more:\n- `team_web_reader`", "`refunds-*`")
	p.run(0, "apply -auto-approve")

	p.run(0, "taint esroles_role_set.teams")
	p.wantScript("plan-comment", 0, "The set is replaced", "2 unchanged")

	p.write("main.tf", workspace.Requirements+`resource "terraform_data" "later" { input = "{}" }`+"\n"+
		set("unknown", `roles_json = jsondecode(terraform_data.later.output)`))
	p.wantScript("plan-comment", 0, "destroyed**, with every role", "destroyed**, with every mapping",
		"The review is not known until apply")

	p.write("main.tf", "not a configuration")
	p.wantScript("plan-comment", 1, "The plan failed", "other error")
}

func TestExamplePullRequestCommentHasEveryProblem(t *testing.T) {
	isLong(t)
	needsJQ(t)
	p := newExample(t, "pull-request")
	p.write("versions.tf", workspace.Requirements)
	p.declare(`roles_json = { old = "{}", reader = "{}" }`)
	p.run(0, "apply -auto-approve")
	p.putUser("ann", `"roles":["old","reader"]`)
	p.put("made ``` by hand", `{}`)

	const roles = `roles_json = { reader = jsonencode({ cluster = ["monitor"] }), "made ` + "```" + ` by hand" = "{}" }` + "\n"
	p.declare(roles)
	p.wantScript("plan-comment", 0, "1 deleted", "\n````\nTaking over 1 role", "made ``` by hand",
		"\n```\nWho gains and who loses", "user ann: cluster privilege monitor")

	p.declare(roles + "max_deletions = 0\n" + `forbid_widening = ["reader"]`)
	p.wantScript("plan-comment", 1, "max_deletions", "The gate refuses", "deletes old", whoGains)

	p.declare(roles + `forbid_access "no monitoring" { access = jsonencode({ cluster = ["monitor"] }) }`)
	p.wantScript("plan-comment", 1, "Roles have forbidden access", "reader: cluster privilege monitor")

	p.declare(`roles_json = { reader = jsonencode({ cluster = ["monitr"] }) }` + "\n" + `forbid_widening = ["*"]`)
	if comment := p.wantScript("plan-comment", 1, "Did you mean"); strings.Contains(comment, "REASON") {
		t.Errorf("the comment offers to approve a misspelling:\n%s", comment)
	}
}

func TestExamplePullRequestCommentOnlyCountsTheProblemsOfOthers(t *testing.T) {
	needsJQ(t)
	p := newExample(t, "pull-request")
	p.write("versions.tf", workspace.Requirements)
	p.declare(`roles_json = { old = jsonencode({ cluster = ["monitor"] }) }`)
	p.run(0, "apply -auto-approve")
	p.putUser("ann", `"roles":["old"]`)

	const failure = `{
		condition     = var.secret == ""
		error_message = "From the esroles provider:\n${var.secret}"
	}`
	p.write("team/main.tf", workspace.Requirements+set("typo", `roles_json = { a = jsonencode({ cluster = ["monitr"] }) }`)+`
		variable "secret" {}
		data "terraform_remote_state" "other" { backend = var.secret }`)
	p.write("main.tf", `variable "secret" { default = "hunter2" }
		module "team" {
		  source   = "./team"
		  secret   = var.secret
		  for_each = toset(["a\"].esroles_role_set.b"])
		}
		check "other" {
		  assert `+failure+"\n}\n"+
		set("before", "lifecycle {\nprecondition "+failure+"\n}")+
		set("after", "lifecycle {\npostcondition "+failure+"\n}")+
		set("expression", `roles_json = provider::esroles::decode_roles(file(var.secret))`)+
		set("file", `roles_json = provider::esroles::decode_roles(substr(var.secret, 0, 0))`))
	p.run(0, "get")
	wantNoSecret := func(comment string) {
		t.Helper()
		if strings.Contains(comment, "hunter2") {
			t.Errorf("the comment has the secret:\n%s", comment)
		}
	}
	wantNoSecret(p.wantScript("plan-comment", 1, "other errors are not shown",
		`Did you mean "monitor"`, "write {} for no roles", whoGains))

	p.write("main.tf", `provider "esroles" { max_retries = -1 }
		variable "secret" {
		  default = "hunter2"
		  validation `+failure+"\n}\n"+set("test", ""))
	wantNoSecret(p.wantScript("plan-comment", 1, "1 other error is not shown", "max_retries is not a whole number"))
}

func TestExamplePullRequestCommentFitsGitHub(t *testing.T) {
	isLong(t)
	needsJQ(t)
	p := newExample(t, "pull-request")
	p.write("large.tf", set("large", `for_each = { open = [], gated = ["*"], also_open = [] }
		forbid_widening = each.value
		roles_json = { for i in range(100) : "${each.key}_${i}" => jsonencode({ run_as = [format("%0500d", i)] }) }`))
	comment := p.wantScript("plan-comment", 2, `large["open"]`, `large["gated"]`, `large["also_open"]`, "`team_web_reader`")
	equal(t, "sets that are cut short", 3, strings.Count(comment, "Cut short"))
	wantPhrases(t, comment, "\n...\nTo approve exactly this change", `"REASON" = "`)
	equal(t, "fences that are left open", 0, strings.Count(comment, "\n```\n")%2)
	if len(comment) > 65_536 {
		t.Errorf("the comment has %d bytes", len(comment))
	}
}

func TestExamplesOfTheResource(t *testing.T) {
	p := newExample(t, "resources/esroles_role_set")
	p.put("logs_reader", `{}`)
	p.put("team_blue", `{}`)
	p.run(0, "apply -auto-approve", "1 to import")
	p.wantSettled()
	p.wantNativeRoles("logs_reader", "team_blue", "team_red")

	p.run(0, "state rm esroles_role_set.platform")
	p.put("ops, night shift", `{}`)
	p.put("audit*", `{}`)
	p.write("legacy.tf", set("legacy", `roles_json = { "ops, night shift" = "{}", "audit*" = "{}" }`))
	_, exitCode := p.runScript("import.sh")
	equal(t, "exit code", 0, exitCode)
	p.run(0, "apply -auto-approve")
	p.wantWrites()
}

func TestExampleOfRoles(t *testing.T) {
	p := newExample(t, "data-sources/esroles_roles")
	p.put("team_a", `{"cluster":["monitor"]}`)
	p.put("team_b", `{}`)
	p.run(0, "plan", `teams_with_cluster_privileges = [ + "team_a", ]`)
}

func TestExampleOfBuiltinPrivileges(t *testing.T) {
	p := newExample(t, "data-sources/esroles_builtin_privileges")
	p.run(0, "plan", fmt.Sprint("has_failure_store = ", p.has(failureStore)))
}

// Its hosts do not exist, so it is only validated.
func TestExampleOfTheProvider(t *testing.T) {
	p := newExample(t, "provider")
	p.write("versions.tf", set("test", ""))
	p.run(0, "validate", "The configuration is valid")
}

func TestExampleBoundaryKeepsItsFilter(t *testing.T) {
	p := newExample(t, "boundary")
	if strings.Contains(p.run(0, "version"), " v1.8.") {
		t.Skip("a validation that refers to a local value needs 1.9")
	}
	p.run(0, "get")
	p.replace("main.tf", ", query = { term = { confidential = false } }", "")
	p.run(1, "plan", "analyst gains all documents on payments-eu-*, unfiltered")
}
