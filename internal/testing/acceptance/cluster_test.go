package acceptance

import (
	"crypto/rand"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

// cluster is the server of one test: a simulator of its own, or its share of a real cluster.
// The provider reaches it through the proxy, which logs requests and injects faults.
// Tests write § where a role's name begins, which stands for a random prefix.
type cluster struct {
	*proxy.Proxy
	t       *testing.T
	prefix  string
	profile string            // empty on a user's cluster, which is taken to have every feature
	sim     *simulator.Server // nil on a real cluster
	server  http.Handler      // behind the proxy
	header  http.Header       // signs the test itself in
	url     string            // of the proxy
	env     []string          // tells the provider how to connect
}

// newCluster is for a test that keeps to names under its prefix. It also makes the test parallel.
func newCluster(t *testing.T) *cluster {
	t.Helper()
	t.Parallel()
	if !*realCluster {
		return simulate(t, chosenProfile())
	}
	c := connectToRealCluster(t)
	t.Cleanup(func() { c.deleteRoles(c.isOurs) })
	return c
}

// newWholeCluster is for a test that uses fixed names, or looks at everything.
// On a real node it runs alone, and starts and ends with nothing there.
func newWholeCluster(t *testing.T) *cluster {
	t.Helper()
	if !*realCluster {
		return newCluster(t)
	}
	c := connectToRealCluster(t).needsOwnServer()
	c.wipe()
	t.Cleanup(c.wipe)
	return c
}

// newSimulatedCluster is for what no real node can be made to do, such as to lose its licence.
func newSimulatedCluster(t *testing.T, profile string) *cluster {
	t.Helper()
	needsSimulator(t)
	return simulate(t, profile)
}

// needsSimulator also makes the test parallel.
func needsSimulator(t *testing.T) {
	t.Helper()
	if *realCluster {
		t.Skip("needs the simulator")
	}
	t.Parallel()
}

// newProfileCluster is for a test about one kind of server: the real node if it is of that kind.
func newProfileCluster(t *testing.T, profile string) *cluster {
	t.Helper()
	if profile == chosenProfile() {
		return newCluster(t)
	}
	return newSimulatedCluster(t, profile)
}

// isLong marks a test that takes many commands, or many roles. `make test` leaves those
// to `make testacc`, and so to a real node, and to `make test-all`.
func isLong(t *testing.T) {
	t.Helper()
	if testing.Short() && !*realCluster {
		t.Skip("is long: run it with make testacc, or with TESTFLAGS=-short=false")
	}
}

func simulate(t *testing.T, profile string) *cluster {
	return simulateWith(t, profile, simulator.Config{Profile: simulator.Profiles[profile]})
}

func simulateWith(t *testing.T, profile string, config simulator.Config) *cluster {
	sim := simulator.New(config)
	signedIn := &http.Request{Header: http.Header{}}
	signedIn.SetBasicAuth(simulator.Username, simulator.Password)
	c := serve(t, sim, signedIn.Header)
	c.sim, c.profile = sim, profile
	c.env = append(c.env, "ELASTICSEARCH_USERNAME="+simulator.Username, "ELASTICSEARCH_PASSWORD="+simulator.Password)
	return c
}

// serve puts a proxy on loopback before a server.
func serve(t *testing.T, server http.Handler, header http.Header) *cluster {
	c := &cluster{Proxy: proxy.New(server), t: t, prefix: randomPrefix(), server: server, header: header}
	listener := httptest.NewServer(c.Proxy)
	t.Cleanup(listener.Close)
	c.url = listener.URL
	c.env = []string{"ELASTICSEARCH_ENDPOINTS=" + c.url}
	return c
}

func randomPrefix() string { return "tfacc-" + strings.ToLower(rand.Text()[:8]) + "-" }

func (c *cluster) isOurs(name string) bool { return strings.HasPrefix(name, c.prefix) }

func (c *cluster) expand(text string) string { return strings.ReplaceAll(text, "§", c.prefix) }

func (c *cluster) shorten(text string) string { return strings.ReplaceAll(text, c.prefix, "§") }

// send goes past the proxy, so it meets no fault and is not logged. A fault's hook may call it.
func (c *cluster) send(method, path, body string) *httptest.ResponseRecorder {
	request := httptest.NewRequest(method, path, strings.NewReader(body))
	request.Header = c.header.Clone()
	request.Header.Set("Content-Type", "application/json")
	answer := httptest.NewRecorder()
	c.server.ServeHTTP(answer, request)
	return answer
}

// request is a send that must succeed.
func (c *cluster) request(method, path, body string) []byte {
	c.t.Helper()
	answer := c.send(method, path, body)
	if answer.Code != http.StatusOK {
		c.t.Fatalf("%s %s: %d %s", method, path, answer.Code, answer.Body)
	}
	return answer.Body.Bytes()
}

// name is what the cluster calls itself.
func (c *cluster) name() string {
	var info struct {
		Name string `json:"cluster_name"`
	}
	check(c.t, json.Unmarshal(c.request(http.MethodGet, "/", ""), &info))
	return info.Name
}
