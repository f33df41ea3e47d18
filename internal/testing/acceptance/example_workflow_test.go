package acceptance

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"go.yaml.in/yaml/v4"
)

type workflowStep struct {
	If, Run         string
	Env             map[string]string
	ContinueOnError bool `yaml:"continue-on-error"`
}

// firstStep gives the step that guards a workflow's job, which nothing may skip or send to a runner of one's own.
func firstStep(t *testing.T, file, name string) workflowStep {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(checkout, "examples", file))
	check(t, err)
	var workflow struct {
		Jobs map[string]struct {
			If, Needs string
			RunsOn    string `yaml:"runs-on"`
			Steps     []workflowStep
		}
	}
	check(t, yaml.Unmarshal(text, &workflow))
	equal(t, "jobs", 1, len(workflow.Jobs))
	job := workflow.Jobs[name]
	equal(t, "runner", "ubuntu-latest", job.RunsOn)
	equal(t, "conditions", "", job.If+job.Needs+job.Steps[0].If)
	equal(t, "continue-on-error", false, job.Steps[0].ContinueOnError)
	return job.Steps[0]
}

// passes runs a step as GitHub does, after some shell code. The context has the value of each expression.
func (s workflowStep) passes(before string, context map[string]string) bool {
	command := exec.Command("bash", "-ec", before+"\n"+s.Run)
	command.Env = []string{"GITHUB_REPOSITORY=example/roles"}
	for name, expression := range s.Env {
		command.Env = append(command.Env, name+"="+context[expression])
	}
	return command.Run() == nil
}

func TestExampleWorkflowFailsForAFork(t *testing.T) {
	step := firstStep(t, "pull-request/review.yml", "review")
	for name, test := range map[string]struct {
		head, isPrivate, allowsForking string
		passes                         bool
	}{
		"a branch":                    {"example/roles", "true", "false", true},
		"a fork":                      {"ann/roles", "true", "false", false},
		"a fork that was deleted":     {"", "true", "false", false},
		"a public repository":         {"example/roles", "false", "false", false},
		"one that can be forked":      {"example/roles", "true", "true", false},
		"settings that are not known": {"example/roles", "true", "", false},
	} {
		equal(t, name, test.passes, step.passes("", map[string]string{
			"${{ github.event.pull_request.head.repo.full_name }}": test.head,
			"${{ github.event.repository.private }}":               test.isPrivate,
			"${{ github.event.repository.allow_forking }}":         test.allowsForking,
		}))
	}
}

func TestExampleWorkflowForDriftFailsInAPublicRepository(t *testing.T) {
	step := firstStep(t, "drift-job/nightly.yml", "drift")
	for answer, passes := range map[string]bool{"echo true": true, "echo false": false, "return 1": false} {
		equal(t, answer, passes, step.passes("gh() { "+answer+"; }", nil))
	}
}
