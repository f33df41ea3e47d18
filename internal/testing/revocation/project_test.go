package revocation

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http/httptest"
	"net/url"
	"os/exec"
	"strings"
	"sync"
	"testing"

	"terraform-provider-esroles/internal/testing/node"
	"terraform-provider-esroles/internal/testing/node/tether"
	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/workspace"
)

// project is a Terraform configuration of one set, with its state. Every setting has its default.
type project struct {
	t         *testing.T
	workspace *workspace.Workspace
}

func newProject(t *testing.T) project {
	t.Helper()
	w, err := workspace.New(workspace.Source, *providerDir)
	check(t, err)
	t.Cleanup(w.Remove)
	w.Env = append(w.Env, workspace.QuickStart...)
	check(t, w.Write("versions.tf", workspace.Requirements))
	return project{t, w}
}

func (p project) declareRoles(bodies map[string]string) {
	p.declare("esroles_role_set", "roles_json", bodies)
}

func (p project) declareMappings(bodies map[string]string) {
	p.declare("esroles_role_mapping_set", "mappings_json", bodies)
}

func (p project) declare(setType, argument string, bodies map[string]string) {
	value, err := json.Marshal(bodies)
	check(p.t, err)
	check(p.t, p.workspace.Write("main.tf", fmt.Sprintf("resource %q \"test\" {\n%s = %s\n}\n", setType, argument, value)))
}

// run is a command of the CLI that is under way.
type run struct {
	command *exec.Cmd
	output  *bytes.Buffer
	tether  *tether.Tether
	ended   chan struct{}
}

func (p project) start(arguments string, endpoints ...string) run {
	p.t.Helper()
	connected := *p.workspace
	connected.Connect(strings.Join(endpoints, ","), node.Username, node.Password)
	leash, err := tether.New()
	check(p.t, err)
	p.t.Cleanup(leash.Close)
	r := run{connected.Command(strings.Fields(arguments)...), &bytes.Buffer{}, leash, make(chan struct{})}
	r.command.Stdout, r.command.Stderr = r.output, r.output
	check(p.t, leash.Start(r.command))
	go func() {
		_ = r.command.Wait() // succeeded tells the outcome
		leash.Close()
		close(r.ended)
	}()
	return r
}

func (p project) startApply(endpoints ...string) run {
	p.t.Helper()
	return p.start("apply -auto-approve -no-color", endpoints...)
}

func (p project) apply(endpoint string) {
	p.t.Helper()
	p.startApply(endpoint).mustSucceed(p.t)
}

func (p project) wantEmptyPlan(endpoint string) {
	p.t.Helper()
	p.start("plan -detailed-exitcode -no-color", endpoint).mustSucceed(p.t)
}

// kill ends the CLI and the provider, with no time to save anything.
func (r run) kill() {
	r.tether.Close()
	<-r.ended
}

// succeeded waits for the end.
func (r run) succeeded() bool {
	<-r.ended
	return r.command.ProcessState.Success()
}

func (r run) mustSucceed(t *testing.T) {
	t.Helper()
	if !r.succeeded() {
		t.Fatalf("%s: %s\n%s", r.command, r.command.ProcessState, r.output)
	}
}

// turnstile is an endpoint for a node. It holds the first write until release is called.
type turnstile struct {
	*proxy.Proxy
	server  *httptest.Server
	arrived chan struct{}
	release func()
}

func newTurnstile(t *testing.T, n *node.Node) turnstile {
	t.Helper()
	address, err := url.Parse(n.URL)
	check(t, err)
	arrived, released := make(chan struct{}), make(chan struct{})
	relay := proxy.New(proxy.Remote(address, nil))
	relay.Inject(proxy.Fault{Match: isWrite, Times: 1, Effect: proxy.Call(func(proxy.Request) {
		close(arrived)
		<-released
	})})
	s := turnstile{relay, httptest.NewServer(relay), arrived, sync.OnceFunc(func() { close(released) })}
	t.Cleanup(s.server.Close)
	t.Cleanup(s.release)
	return s
}

func isWrite(request proxy.Request) bool { return request.IsWrite() || request.IsMappingWrite() }

func (s turnstile) awaitWrite(t *testing.T, apply run) {
	t.Helper()
	select {
	case <-s.arrived:
	case <-apply.ended:
		t.Fatalf("the apply ended without a write:\n%s", apply.output)
	}
}

// hangUp drops every connection and refuses new ones, as a dead node's port does.
func (s turnstile) hangUp() {
	_ = s.server.Listener.Close()
	s.server.CloseClientConnections()
}
