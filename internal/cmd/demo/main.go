// Command demo runs a real CLI on examples/demo against the simulator, or against
// a real node of its own. Neither outlives this process.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"terraform-provider-esroles/internal/testing/workspace"
)

func main() {
	providerDir := flag.String("provider", ".build/bin", "folder that holds the provider's binary")
	version := flag.String("elasticsearch", "", "version of a real node to start in place of the simulator")
	flag.Parse()
	if err := run(*providerDir, *version); err != nil {
		log.Fatal(err)
	}
}

func run(providerDir, version string) error {
	example, err := os.ReadFile("examples/demo/main.tf")
	if err != nil {
		return err
	}
	cluster, err := startCluster(version)
	if err != nil {
		return err
	}
	defer cluster.stop()
	fmt.Printf("%s is listening on %s.\n", cluster.title, cluster.url)

	w, err := workspace.New(workspace.Source, providerDir)
	if err != nil {
		return err
	}
	defer w.Remove()
	w.Connect(cluster.url, cluster.username, cluster.password)

	var output string
	for i, s := range story(w, cluster, string(example)) {
		fmt.Printf("\n━━━ %d. %s\n", i+1, s.title)
		if output, err = s.play(w, cluster, output); err != nil {
			return err
		}
	}
	return nil
}

type step struct {
	title    string
	prepare  func(previousOutput string) error
	command  string
	exitCode int
}

func story(w *workspace.Workspace, cluster *cluster, example string) []step {
	const apply, check = "apply -auto-approve", "plan -detailed-exitcode"
	const resource = `resource "esroles_role_set" "platform" {`
	edited := strings.Replace(example, `privileges = ["read"]`, `privileges = ["read", "view_index_metadata"]`, 1)
	gated := strings.Replace(edited, resource, resource+"\n  forbid_widening = [\"*\"]", 1)
	widened := strings.Replace(gated, `["logs-*"]`, `["logs-*", "audit-*"]`, 1)

	configure := func(text string) func(string) error {
		return func(string) error { return w.Write("main.tf", text) }
	}
	pasteApproval := func(refusal string) error {
		line := approvalInRefusal.FindString(refusal)
		if line == "" {
			return errors.New("the refusal holds no approval")
		}
		approval := "  approve_once = {\n    " + strings.Replace(line, "REASON", "Readers need audit logs", 1) + "\n  }"
		fmt.Printf("\n%s\n", approval)
		return w.Write("main.tf", strings.Replace(widened, resource, resource+"\n"+approval, 1))
	}
	escalate := func(string) error {
		return cluster.putRole("team_red",
			`{"cluster":["all"],"indices":[{"names":["red-*"],"privileges":["read","write"]}]}`)
	}
	return []step{
		{title: "First apply: three roles, one bulk request", prepare: configure(example), command: apply},
		{
			title:   "Edit one role: review says what it gains, and the others are not sent",
			prepare: configure(edited), command: apply,
		},
		{
			title:   "Turn the gate on, and add an index: it is refused",
			prepare: configure(widened), command: apply, exitCode: 1,
		},
		{title: "Paste the refusal's last line: it passes, once", prepare: pasteApproval, command: apply},
		{
			title:   "Someone edits team_red by hand: the plan finds the drift",
			prepare: escalate, command: check, exitCode: 2,
		},
		{title: "Apply repairs it: taking access away needs no approval", command: apply},
		{title: "Nothing is left to do", command: check},
	}
}

var approvalInRefusal = regexp.MustCompile(`"REASON" = "[a-z0-9]+"`)

var changesAttribute = regexp.MustCompile(`(?s)changes += \{.*?\}`)

// The CLI warns on every run that the provider is not an installed one.
var overrideWarning = regexp.MustCompile(`(?s)\s*Warning: Provider development overrides.*?releases\.\n`)

func (s step) play(
	w *workspace.Workspace, cluster *cluster, previousOutput string,
) (output string, err error) {
	if s.prepare != nil {
		if err := s.prepare(previousOutput); err != nil {
			return "", err
		}
	}
	cluster.ClearRequests()
	fmt.Printf("\n$ %s %s\n", filepath.Base(w.CLI), s.command)
	result, err := w.Run(append(strings.Fields(s.command), "-no-color")...)
	if err != nil {
		return "", err
	}
	fmt.Print(overrideWarning.ReplaceAllString(result.Output(), ""))
	if result.ExitCode != s.exitCode {
		return "", fmt.Errorf("the exit code was %d, not %d", result.ExitCode, s.exitCode)
	}
	fmt.Printf("\nExit code %d.\n", result.ExitCode)
	return result.Output(), showWrites(w, cluster)
}

// showWrites prints what reached the server, and every verdict: the CLI folds away the unchanged ones.
func showWrites(w *workspace.Workspace, cluster *cluster) error {
	wrote := false
	for _, request := range cluster.Requests() {
		if request.IsWrite() {
			wrote = true
			fmt.Printf("The server received: %s %s %s\n", request.Method, request.Path, request.Body)
		}
	}
	if !wrote {
		return nil
	}
	state, err := w.Run("state", "show", "-no-color", "esroles_role_set.platform")
	unindented := strings.ReplaceAll(state.Stdout, "\n    ", "\n")
	fmt.Println(changesAttribute.FindString(unindented))
	return err
}
