package acceptance

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-esroles/internal/simulator"
	"terraform-provider-esroles/internal/testing/proxy"
)

// cluster is the server of one test: a simulator of its own, or its share of a real cluster.
// Tests write § where a role's name begins, which stands for a random prefix.
type cluster struct {
	t       *testing.T
	prefix  string
	profile string           // of the simulator
	sim     *proxy.Simulated // nil on a real cluster
	log     requestLog
	env     []string // tells the provider how to connect
	url     string
	header  http.Header
	client  *http.Client
}

// requestLog is the simulator's own log, or that of the proxy in front of a real cluster.
type requestLog interface {
	Requests() []proxy.Request
	ClearRequests()
}

// newCluster also makes the test parallel.
func newCluster(t *testing.T) *cluster {
	t.Helper()
	if *realCluster {
		return newRealCluster(t)
	}
	return newSimulatedCluster(t, simulator.Config{})
}

// newSimulatedCluster is for tests that need to control the server. They skip a real cluster.
func newSimulatedCluster(t *testing.T, config simulator.Config) *cluster {
	t.Helper()
	if *realCluster {
		t.Skip("needs the simulator")
	}
	t.Parallel()
	profile := defaultProfile // a test that brings its own server is not held to the chosen one's features
	if config.Profile == (simulator.Profile{}) {
		profile = chosenProfile()
		config.Profile = simulator.Profiles[profile]
	}
	sim := proxy.Simulate(config)
	server := httptest.NewServer(sim)
	t.Cleanup(server.Close)
	c := &cluster{
		t: t, prefix: randomPrefix(), profile: profile, sim: sim, log: sim,
		url: server.URL, client: server.Client(), header: http.Header{},
	}
	(&http.Request{Header: c.header}).SetBasicAuth(simulator.Username, simulator.Password)
	c.env = []string{"ELASTICSEARCH_ENDPOINTS=" + c.url, "ELASTICSEARCH_USERNAME=" + simulator.Username, "ELASTICSEARCH_PASSWORD=" + simulator.Password}
	return c
}

func randomPrefix() string { return "tfacc-" + strings.ToLower(rand.Text()[:8]) + "-" }

func (c *cluster) expand(text string) string { return strings.ReplaceAll(text, "§", c.prefix) }

func (c *cluster) shorten(text string) string { return strings.ReplaceAll(text, c.prefix, "§") }

func (c *cluster) request(method, path, body string) []byte {
	c.t.Helper()
	request, err := http.NewRequest(method, strings.TrimRight(c.url, "/")+path, strings.NewReader(body))
	check(c.t, err)
	request.Header = c.header.Clone()
	request.Header.Set("Content-Type", "application/json")
	response, err := c.client.Do(request)
	check(c.t, err)
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	check(c.t, err)
	if response.StatusCode != http.StatusOK {
		c.t.Fatalf("%s %s: %s %s", method, path, response.Status, answer)
	}
	return answer
}

func (c *cluster) rolePath(name string) string {
	return "/_security/role/" + strings.ReplaceAll(url.QueryEscape(c.expand(name)), "+", "%20")
}

// put and delete change a role as someone outside Terraform would.
func (c *cluster) put(name, body string) {
	c.t.Helper()
	c.request(http.MethodPut, c.rolePath(name), body)
	c.forgetRequests()
}

func (c *cluster) delete(name string) {
	c.t.Helper()
	c.request(http.MethodDelete, c.rolePath(name), "")
	c.forgetRequests()
}

// roles gives this test's roles as the server shows them.
func (c *cluster) roles() map[string]any {
	c.t.Helper()
	all := map[string]json.RawMessage{}
	if c.sim != nil {
		all = c.sim.Roles()
	} else {
		check(c.t, json.Unmarshal(c.request(http.MethodGet, "/_security/role", ""), &all))
	}
	ours := map[string]any{}
	for name, body := range all {
		if strings.HasPrefix(name, c.prefix) {
			ours[c.shorten(name)] = decodeJSON(c.t, string(body))
		}
	}
	return ours
}

func (c *cluster) wantRoles(names ...string) {
	c.t.Helper()
	equal(c.t, "roles on the server", slices.Sorted(slices.Values(names)), slices.Sorted(maps.Keys(c.roles())))
}

// wantField compares one key of a stored role with JSON.
func (c *cluster) wantField(name, key, want string) {
	c.t.Helper()
	body, _ := c.roles()[name].(map[string]any)
	equal(c.t, fmt.Sprintf("%s of %s", key, name), decodeJSON(c.t, want), body[key])
}

func (c *cluster) forgetRequests() { c.log.ClearRequests() }

// wantWrites checks the writes since the last check, each as its method and the roles in it,
// such as "POST §a §b".
func (c *cluster) wantWrites(want ...string) {
	c.t.Helper()
	var got []string
	for _, request := range c.log.Requests() {
		// A server without the bulk API is asked once whether it has it.
		if request.IsWrite() && (c.has(bulkAPI) || request.Path != "/_security/role") {
			got = append(got, c.shorten(request.Method+" "+strings.Join(rolesIn(c.t, request), " ")))
		}
	}
	c.forgetRequests()
	if !c.has(bulkAPI) {
		want, got = asSingleCalls(want), asSingleCalls(got)
	}
	equal(c.t, "writes", want, got)
}

// asSingleCalls also sorts, since single calls run side by side.
func asSingleCalls(writes []string) (calls []string) {
	for _, write := range writes {
		words := strings.Fields(strings.Replace(write, "POST", "PUT", 1))
		for _, name := range words[1:] {
			calls = append(calls, words[0]+" "+name)
		}
	}
	return slices.Sorted(slices.Values(calls))
}

func rolesIn(t *testing.T, write proxy.Request) []string {
	if escaped, single := strings.CutPrefix(write.Path, "/_security/role/"); single {
		name, err := url.PathUnescape(escaped)
		check(t, err)
		return []string{name}
	}
	var bulk struct {
		Roles map[string]json.RawMessage
		Names []string
	}
	check(t, json.Unmarshal(write.Body, &bulk))
	return append(slices.Sorted(maps.Keys(bulk.Roles)), bulk.Names...)
}

func decodeJSON(t *testing.T, text string) (value any) {
	t.Helper()
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	check(t, decoder.Decode(&value))
	return value
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t *testing.T, what string, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("%s (-want +got):\n%s", what, diff)
	}
}

// refuseWrites makes the simulator fail to store or delete a role.
func (c *cluster) refuseWrites(name string) {
	c.sim.Inject(proxy.Fault{Effect: proxy.FailRoles("mapper_parsing_exception", "no room", c.expand(name))})
}
