package acceptance

import (
	"encoding/json"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/testing/workspace"
)

// project is a Terraform configuration with its state, on a cluster. Unlike
// terraform-plugin-testing, it can test saved plans, exit codes and warnings.
type project struct {
	*cluster
	workspace *workspace.Workspace
	deployer  account // of a project that tests how to connect
}

func (c *cluster) newProject() *project {
	c.t.Helper()
	w, err := workspace.New(workspace.Source, providerDir)
	check(c.t, err)
	c.t.Cleanup(w.Remove)
	w.Env = slices.Concat(w.Env, workspace.QuickStart, c.env)
	p := &project{cluster: c, workspace: w}
	p.write("versions.tf", workspace.Requirements)
	return p
}

func (p *project) write(name, content string) {
	p.t.Helper()
	check(p.t, p.workspace.Write(name, p.expand(content)))
}

// declare makes the configuration one set, esroles_role_set.test, with this body.
func (p *project) declare(body string) { p.write("main.tf", set("test", body)) }

func set(name, body string) string {
	return "resource \"esroles_role_set\" \"" + name + "\" {\n" + body + "\n}\n"
}

// run runs the CLI, which must end with exitCode and print each of the phrases.
func (p *project) run(exitCode int, command string, phrases ...string) string {
	p.t.Helper()
	args := strings.Fields(p.expand(command))
	flagsAt := 1
	if args[0] == "state" {
		flagsAt = 2
	}
	result, err := p.workspace.Run(slices.Insert(args, flagsAt, "-no-color")...)
	check(p.t, err)
	output := p.shorten(result.Output())
	if result.ExitCode != exitCode {
		p.t.Fatalf("%s ended with %d, not %d:\n%s", command, result.ExitCode, exitCode, output)
	}
	for _, phrase := range phrases {
		if !strings.Contains(unwrap(output), phrase) {
			p.t.Fatalf("%s did not print %q:\n%s", command, phrase, output)
		}
	}
	return output
}

// unwrap undoes the CLI's line breaks and alignment.
func unwrap(output string) string { return strings.Join(strings.Fields(output), " ") }

// apply applies, and checks that this leaves no diff and no drift.
func (p *project) apply() {
	p.t.Helper()
	p.run(0, "apply -auto-approve")
	p.wantSettled()
}

func (p *project) applyFails(phrases ...string) string {
	p.t.Helper()
	return p.run(1, "apply -auto-approve", phrases...)
}

func (p *project) wantSettled() {
	p.t.Helper()
	p.run(0, "plan -detailed-exitcode")
	p.run(0, "plan -detailed-exitcode -refresh-only")
}

// verdicts are the attribute changes, without its noop entries.
type verdicts map[string]string

// change is what a plan does to esroles_role_set.test.
type change struct {
	Before, After json.RawMessage
}

// plan saves a plan that has changes, and checks its verdicts.
func (p *project) plan(want verdicts, phrases ...string) change {
	p.t.Helper()
	p.run(2, "plan -detailed-exitcode -out=saved", phrases...)
	planned := p.savedChange()
	var after struct{ Changes verdicts }
	check(p.t, json.Unmarshal(planned.After, &after))
	got := verdicts{}
	for name, verdict := range after.Changes {
		if verdict != "noop" {
			got[name] = verdict
		}
	}
	equal(p.t, "verdicts", want, got)
	return planned
}

func (p *project) savedChange() change {
	p.t.Helper()
	var shown struct {
		ResourceChanges []struct {
			Address string
			Change  change
		} `json:"resource_changes"`
	}
	check(p.t, json.Unmarshal([]byte(p.run(0, "show -json saved")), &shown))
	for _, resource := range shown.ResourceChanges {
		if strings.HasSuffix(resource.Address, "esroles_role_set.test") {
			return resource.Change
		}
	}
	p.t.Fatal("the plan has no esroles_role_set.test")
	return change{}
}

func (p *project) applySaved() {
	p.t.Helper()
	p.run(0, "apply saved")
	p.wantSettled()
}
