package modeltest

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6/tf6server"

	"terraform-provider-esroles/internal/provider"
	"terraform-provider-esroles/internal/testing/workspace"
)

const (
	planFile  = "saved.tfplan"
	stateFile = "terraform.tfstate"
)

// cli runs Terraform or OpenTofu, and reads what it leaves behind.
type cli struct {
	t       *testing.T
	setType string
	dir     *workspace.Workspace
}

func newCLI(t *testing.T, of *kind) cli {
	dir, err := workspace.New(workspace.Source, t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(dir.Remove)
	dir.Env = append(dir.Env, workspace.QuickStart...)
	c := cli{t, of.setType, dir}
	c.write("cli.tfrc", "") // the provider is attached, not installed
	return c
}

func (c cli) must(err error) {
	c.t.Helper()
	if err != nil {
		c.t.Fatal(err)
	}
}

func (c cli) write(name, content string) { c.must(c.dir.Write(name, content)) }

func (c cli) remove(name string) { c.must(os.RemoveAll(filepath.Join(c.dir.Dir, name))) }

// run gives each command a provider that remembers nothing, like a new process but cheaper.
func (c cli) run(args ...string) workspace.Result {
	ctx, stop := context.WithCancel(c.t.Context())
	started, stopped := make(chan *plugin.ReattachConfig), make(chan struct{})
	failed := make(chan error, 1)
	go func() {
		failed <- tf6server.Serve(workspace.Source, func() tfprotov6.ProviderServer { return provider.NewServer("test") },
			tf6server.WithDebug(ctx, started, stopped), tf6server.WithGoPluginLogger(hclog.NewNullLogger()),
			tf6server.WithLoggingSink(c.t), tf6server.WithoutLogStderrOverride())
	}()
	defer func() { stop(); <-stopped }()

	attached := *c.dir
	select {
	case err := <-failed:
		c.t.Fatalf("the provider did not start: %v", err)
	case at := <-started:
		attached.Env = append(slices.Clone(c.dir.Env), fmt.Sprintf(
			`TF_REATTACH_PROVIDERS={%q:{"Protocol":%q,"ProtocolVersion":%d,"Pid":%d,"Test":true,`+
				`"Addr":{"Network":%q,"String":%q}}}`,
			workspace.Source, at.Protocol, at.ProtocolVersion, at.Pid, at.Addr.Network(), at.Addr))
	}
	result, err := attached.Run(args...)
	c.must(err)
	return result
}

func (c cli) mustRun(args ...string) string {
	result := c.run(args...)
	if result.ExitCode != 0 {
		c.t.Fatalf("%s: %s", strings.Join(args, " "), result.Output())
	}
	return result.Stdout
}

type diagnostic struct{ Severity, Summary, Detail, Address string }

// is compares the summary, less the "Role" or "Mapping" that it may start with.
func (d diagnostic) is(summary string) bool { return strings.HasSuffix(d.Summary, summary) }

func (d diagnostic) names(role string) bool { return strings.Contains(d.Detail, role) }

const alreadyExists = "already exists"

// output is what a plan or an apply said.
type output struct {
	failed           bool
	errors, warnings []diagnostic
	planned          []string // each change, in the CLI's words
	drifted          bool
	failedUpdates    []string // addresses
	text             string
}

func (o output) crashed() bool {
	return o.failed && len(o.errors) == 0 || strings.Contains(o.text, "Plugin ")
}

func (o output) failedOnlyWith(summary string) bool {
	return o.failed && !slices.ContainsFunc(o.errors, func(d diagnostic) bool { return !d.is(summary) })
}

func (o output) warned(summary string) bool {
	return slices.ContainsFunc(o.warnings, func(d diagnostic) bool { return strings.Contains(d.Summary, summary) })
}

func (o output) warnedOf(summary, role string) bool {
	return slices.ContainsFunc(o.warnings, func(d diagnostic) bool {
		return strings.Contains(d.Summary, summary) && d.names(role)
	})
}

// stream runs plan or apply.
func (c cli) stream(command string, args ...string) output {
	result := c.run(append([]string{command, "-json", "-lock=false"}, args...)...)
	o := output{failed: result.ExitCode != 0, text: result.Stderr}
	for line := range strings.Lines(result.Stdout) {
		var event struct {
			Type       string
			Message    string `json:"@message"`
			Diagnostic diagnostic
			Hook       struct {
				Action   string
				Resource struct{ Addr string }
			}
		}
		if json.Unmarshal([]byte(line), &event) != nil {
			o.text += line
			continue
		}
		switch d := event.Diagnostic; event.Type {
		case "diagnostic":
			if d.Severity == "error" {
				o.errors = append(o.errors, d)
			} else {
				o.warnings = append(o.warnings, d)
			}
			o.text += fmt.Sprintf("%s [%s] %s\n", event.Message, d.Address, strings.Join(strings.Fields(d.Detail), " "))
		case "resource_drift":
			o.drifted = true
		case "planned_change":
			if command == "plan" {
				o.planned = append(o.planned, event.Message)
				o.text += event.Message + "\n"
			}
		case "apply_errored", "apply_complete":
			if event.Type == "apply_errored" && event.Hook.Action == "update" {
				o.failedUpdates = append(o.failedUpdates, event.Hook.Resource.Addr)
			}
			o.text += event.Message + "\n"
		}
	}
	return o
}

// attributes are a set's, in the state or in a plan. What is unknown is empty.
type attributes struct {
	Blocks       map[string]json.RawMessage `json:"role"`
	RolesJSON    map[string]json.RawMessage `json:"roles_json"`
	MappingsJSON map[string]json.RawMessage `json:"mappings_json"`
	NeverDelete  []string                   `json:"never_delete"`
	MaxDeletions *int                       `json:"max_deletions"`
	Prune        []string
	Changes      map[string]string
	Widened      map[string][]string
}

func (a attributes) holds(name string) bool {
	return a.Blocks[name] != nil || a.RolesJSON[name] != nil || a.MappingsJSON[name] != nil
}

// plannedChange is what the saved plan does to one object.
type plannedChange struct {
	Address, Type, Deposed string
	Change                 struct {
		Actions       []string
		Before, After attributes
	}
}

func (p plannedChange) destroys() bool { return slices.Equal(p.Change.Actions, []string{"delete"}) }

func (p plannedChange) replaces() bool { return len(p.Change.Actions) == 2 }

func (c cli) showPlan() (changes []plannedChange) {
	var plan struct {
		ResourceChanges []plannedChange `json:"resource_changes"`
	}
	c.must(json.Unmarshal([]byte(c.mustRun("show", "-json", planFile)), &plan))
	for _, change := range plan.ResourceChanges {
		if change.Type == c.setType {
			changes = append(changes, change)
		}
	}
	return changes
}

// object is a set in the state. One address can have a current object and deposed ones.
type object struct {
	address         string
	Status, Deposed string
	attributes      `json:"attributes"`
}

type state []object

func (s state) current(address string) (object, bool) {
	for _, o := range s {
		if o.address == address && o.Deposed == "" {
			return o, true
		}
	}
	return object{}, false
}

func (s state) holds(name string) bool {
	return slices.ContainsFunc(s, func(o object) bool { return o.holds(name) })
}

func (c cli) readState() (objects state) {
	content, err := os.ReadFile(filepath.Join(c.dir.Dir, stateFile))
	if errors.Is(err, fs.ErrNotExist) || err == nil && len(content) == 0 {
		return nil
	}
	c.must(err)
	var file struct {
		Resources []struct {
			Type, Name string
			Instances  []object
		}
	}
	c.must(json.Unmarshal(content, &file))
	for _, resource := range file.Resources {
		for _, o := range resource.Instances {
			if o.address = resource.Type + "." + resource.Name; resource.Type == c.setType {
				objects = append(objects, o)
			}
		}
	}
	return objects
}
