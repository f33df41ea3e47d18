package acceptance

import (
	"archive/zip"
	"encoding/json"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/workspace"
)

const address = "esroles_role_set.test"

// project is a Terraform configuration with its state, on a cluster.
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

// wantSettled checks that there is no diff, and no drift for -refresh-only to report.
// A saved plan holds the state before and after the refresh, so one command shows both.
func (p *project) wantSettled() {
	p.t.Helper()
	p.run(0, "plan -detailed-exitcode -out=settled")
	saved, err := zip.OpenReader(filepath.Join(p.workspace.Dir, "settled"))
	check(p.t, err)
	defer saved.Close()
	resourcesIn := func(name string) any {
		text, err := fs.ReadFile(saved, name)
		check(p.t, err)
		state, _ := decodeJSON(p.t, string(text)).(map[string]any)
		return state["resources"]
	}
	equal(p.t, "the refreshed state", resourcesIn("tfstate-prev"), resourcesIn("tfstate"))
}

// verdicts are the attribute changes.
type verdicts map[string]string

// change is what a plan does to esroles_role_set.test.
type change struct {
	Before, After json.RawMessage
}

func (c change) verdicts(t *testing.T) verdicts {
	var after struct{ Changes verdicts }
	check(t, json.Unmarshal(c.After, &after))
	maps.DeleteFunc(after.Changes, func(_, verdict string) bool { return verdict == "" }) // unknown
	return after.Changes
}

// plan saves a plan that has changes, and checks its verdicts other than noop.
func (p *project) plan(want verdicts, phrases ...string) change {
	p.t.Helper()
	p.run(2, "plan -detailed-exitcode -out=saved", phrases...)
	planned := p.savedChange()
	got := planned.verdicts(p.t)
	maps.DeleteFunc(got, func(_, verdict string) bool { return verdict == "noop" })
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

// step applies a set, and expects these verdicts, noop entries too, and then these writes.
func (p *project) step(body string, want verdicts, writes ...string) change {
	p.t.Helper()
	p.declare(body)
	p.run(0, "plan -out=saved")
	planned := p.savedChange()
	equal(p.t, "verdicts", want, planned.verdicts(p.t))
	p.applySaved()
	p.wantWrites(writes...)
	return planned
}

// destroy expects to leave exactly these roles.
func (p *project) destroy(left ...string) {
	p.t.Helper()
	p.run(0, "destroy -auto-approve")
	p.wantRoles(left...)
}

// attributes gives esroles_role_set.test as the state has it.
func (p *project) attributes() map[string]any {
	p.t.Helper()
	text, err := os.ReadFile(filepath.Join(p.workspace.Dir, "terraform.tfstate"))
	check(p.t, err)
	var state struct {
		Resources []struct {
			Instances []struct{ Attributes map[string]any }
		}
	}
	check(p.t, json.Unmarshal([]byte(p.shorten(string(text))), &state))
	return state.Resources[0].Instances[0].Attributes
}

func (p *project) wantAttribute(name, want string) {
	p.t.Helper()
	equal(p.t, name, decodeJSON(p.t, want), p.attributes()[name])
}

func (p *project) wantOutput(name, want string) {
	p.t.Helper()
	equal(p.t, "output "+name, decodeJSON(p.t, want), decodeJSON(p.t, p.run(0, "output -json "+name)))
}
