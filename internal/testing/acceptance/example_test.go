package acceptance

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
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
