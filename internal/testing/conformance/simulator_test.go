package conformance

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-esroles/internal/testing/simulator"
)

// A row is a sequence of requests, sent to servers that hold nothing under its prefix.
type row struct {
	name  string
	steps []step
	// callerPrivilege, if set, is the one cluster privilege of the user §caller.
	callerPrivilege string
}

type step struct {
	method, path, body string
	as                 *credentials // nil for the superuser
	view               view         // nil to compare the whole of a successful answer
}

type credentials struct{ username, password string }

var caller = credentials{"§caller", "caller-password"}

func get(path string) step        { return step{method: http.MethodGet, path: path} }
func put(path, body string) step  { return step{method: http.MethodPut, path: path, body: body} }
func post(path, body string) step { return step{method: http.MethodPost, path: path, body: body} }
func remove(path string) step     { return step{method: http.MethodDelete, path: path} }

func (s step) by(who credentials) step {
	s.as = &who
	return s
}

func (s step) seeing(v view) step {
	s.view = v
	return s
}

func TestSimulatorAnswersAsTheNodeDoes(t *testing.T) {
	profile := matchingProfile(t)
	for _, row := range table() {
		t.Run(row.name, func(t *testing.T) {
			t.Parallel()
			node := connect(t)
			config := simulator.Config{Profile: profile}
			if row.callerPrivilege != "" {
				config.Accounts = []simulator.Account{createCaller(node, row.callerPrivilege)}
			}
			listener := httptest.NewServer(simulator.New(config))
			defer listener.Close()
			simulated := client{t, listener.URL, simulator.Username, simulator.Password, node.prefix}

			for i, step := range row.steps {
				step.compare(t, i+1, node, simulated)
			}
		})
	}
}

func (s step) compare(t *testing.T, number int, node node, simulated client) {
	t.Helper()
	if s.as != nil {
		node.client = node.as(s.as.username, s.as.password)
		simulated = simulated.as(s.as.username, s.as.password)
	}
	want, got := node.send(s.method, s.path, s.body), simulated.send(s.method, s.path, s.body)
	if diff := cmp.Diff(s.normalise(node.client, want), s.normalise(simulated, got)); diff != "" {
		t.Errorf("step %d, %s %.200s %.300s (-node +simulator):\n%s\nnode:      %.600s\nsimulator: %.600s",
			number, s.method, s.path, s.body, diff, want.body, got.body)
	}
}

// matchingProfile is the one named after the node's minor version, such as 8.19.
func matchingProfile(t *testing.T) simulator.Profile {
	t.Helper()
	version := nodeVersion(t)
	for name, profile := range simulator.Profiles {
		if strings.HasPrefix(version, name+".") {
			return profile
		}
	}
	t.Fatalf("the simulator has no profile for %s", version)
	return simulator.Profile{}
}

// createCaller makes the user on the node, and returns its like for the simulator.
func createCaller(n node, privilege string) simulator.Account {
	n.mustSend(http.MethodPut, "/_security/role/§caller", `{"cluster":["`+privilege+`"]}`)
	n.mustSend(http.MethodPut, "/_security/user/§caller", `{"password":"`+caller.password+`","roles":["§caller"]}`)
	name := n.expand(caller.username)
	return simulator.Account{Username: name, Password: caller.password, Roles: []string{name}, Privileges: []string{privilege}}
}
