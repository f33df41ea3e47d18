// Package workspace runs a real Terraform or OpenTofu in a folder of its own, for the demo,
// the tests and the benchmark. The CLI sees none of the user's settings or clusters.
package workspace

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// Source is the provider's address in the examples.
const Source = "terraform.local/local/esroles"

// Requirements is the block with which a configuration asks for the provider.
const Requirements = `terraform {
  required_providers {
    esroles = { source = "` + Source + `" }
  }
}
`

// QuickStart are variables that halve what a short command costs. Most of that is making the
// certificates between the CLI and the provider. A benchmark must not use them: users do not.
var QuickStart = []string{"TF_DISABLE_PLUGIN_TLS=1", "GOGC=400", "GOMAXPROCS=1"}

// FindCLI gives the CLI that TF_ACC_TERRAFORM_PATH names, or else the one on PATH.
func FindCLI() (string, error) {
	if named := os.Getenv("TF_ACC_TERRAFORM_PATH"); named != "" {
		return exec.LookPath(named)
	}
	for _, name := range []string{"terraform", "tofu"} {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", errors.New("neither terraform nor tofu is on PATH; run this through make, which gets one")
}

// Workspace is a folder in which to run a CLI.
type Workspace struct {
	CLI, Dir string
	Env      []string
}

// New makes a temporary folder, in which the provider with this source address comes from providerDir.
func New(source, providerDir string) (*Workspace, error) {
	cli, err := FindCLI()
	if err != nil {
		return nil, err
	}
	if providerDir, err = filepath.Abs(providerDir); err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "esroles-workspace")
	if err != nil {
		return nil, err
	}
	inherited := slices.DeleteFunc(os.Environ(), func(entry string) bool {
		return strings.HasPrefix(entry, "ELASTICSEARCH_") || strings.HasPrefix(entry, "TF_")
	})
	w := &Workspace{cli, dir, append(inherited, "CHECKPOINT_DISABLE=1", "TF_IN_AUTOMATION=1", "TF_INPUT=0",
		"TF_CLI_CONFIG_FILE="+filepath.Join(dir, "cli.tfrc"))}
	const cliConfig = "provider_installation {\ndev_overrides {\n%q = %q\n}\n}\n"
	return w, w.Write("cli.tfrc", fmt.Sprintf(cliConfig, source, providerDir))
}

func (w *Workspace) Remove() { _ = os.RemoveAll(w.Dir) }

// Connect points the provider at a server through the environment.
func (w *Workspace) Connect(endpoint, username, password string) {
	w.Env = append(w.Env,
		"ELASTICSEARCH_ENDPOINTS="+endpoint,
		"ELASTICSEARCH_USERNAME="+username,
		"ELASTICSEARCH_PASSWORD="+password,
	)
}

func (w *Workspace) Write(name, content string) error {
	path := filepath.Join(w.Dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(content), 0o600)
}

// Command prepares a run of the CLI, for callers that need more than Run.
func (w *Workspace) Command(args ...string) *exec.Cmd {
	command := exec.Command(w.CLI, args...)
	command.Dir, command.Env = w.Dir, w.Env
	return command
}

// Result is a finished run.
type Result struct {
	ExitCode       int
	Stdout, Stderr string
}

func (r Result) Output() string { return r.Stdout + r.Stderr }

// Run gives an error only when the CLI could not be run at all.
func (w *Workspace) Run(args ...string) (Result, error) {
	var stdout, stderr bytes.Buffer
	command := w.Command(args...)
	command.Stdout, command.Stderr = &stdout, &stderr
	err := command.Run()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		return Result{}, err
	}
	return Result{command.ProcessState.ExitCode(), stdout.String(), stderr.String()}, nil
}
