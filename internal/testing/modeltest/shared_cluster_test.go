package modeltest

import (
	"crypto/rand"
	"encoding/json"
	"flag"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

var realCluster = flag.Bool("real-cluster", false, "tell the stories of owners on the node that make testacc starts")

// These are read before TestMain hides the variables from the provider.
var (
	nodeEndpoint = os.Getenv("ELASTICSEARCH_ENDPOINTS")
	nodeAccount  = simulator.Account{
		Username: os.Getenv("ELASTICSEARCH_USERNAME"), Password: os.Getenv("ELASTICSEARCH_PASSWORD"),
	}
)

// ownedRole is a role as the server has it. The zero value is an absent one.
type ownedRole struct {
	level level
	owner string
}

func (r ownedRole) String() string { return fmt.Sprintf("%s of %q", r.level, r.owner) }

// sharedCluster is the simulator or a real node. It is watched through its API.
type sharedCluster struct {
	*proxy.Proxy
	watcher *watcher[ownedRole]
	t       *testing.T
	kind    *kind
	url     string
	server  http.Handler
	account simulator.Account
	prefix  string
	names   []string // few, so that the owners keep meeting
}

func newSharedCluster(t *testing.T, of *kind) *sharedCluster {
	c := &sharedCluster{t: t, kind: of, server: simulator.New(simulator.Config{}), account: admin}
	if *realCluster {
		c.useNode()
	}
	for i := range 6 {
		c.names = append(c.names, fmt.Sprint(c.prefix, "r", i+1))
	}
	c.watcher = &watcher[ownedRole]{server: http.HandlerFunc(c.serveVisibly), names: c.names, look: c.roles}
	c.Proxy = proxy.New(c.watcher)
	listener := httptest.NewServer(c.Proxy)
	t.Cleanup(listener.Close)
	c.url = listener.URL
	return c
}

func (c *sharedCluster) useNode() {
	if os.Getenv("ESROLES_TEST_NODE") == "" {
		c.t.Skip("needs a real node, which make testacc starts")
	}
	endpoint, err := url.Parse(nodeEndpoint)
	if err != nil {
		c.t.Fatal(err)
	}
	c.server, c.account = proxy.Remote(endpoint, nil), nodeAccount
	c.prefix = "owners-" + strings.ToLower(rand.Text()[:8]) + "-"
	c.t.Cleanup(func() {
		for name := range c.roles() {
			c.request(http.MethodDelete, name)
		}
	})
}

// serveVisibly lets the watcher see each write at once. The stories of one user cover writes that wait for a refresh.
func (c *sharedCluster) serveVisibly(w http.ResponseWriter, r *http.Request) {
	if c.kind.isReadBySearch && c.kind.isWrite(proxy.Request{Method: r.Method, Path: r.URL.EscapedPath()}) {
		r.URL.RawQuery = "refresh=true"
	}
	c.server.ServeHTTP(w, r)
}

// roles asks by name, since a listing sees only refreshed writes.
func (c *sharedCluster) roles() map[string]ownedRole {
	var stored map[string]storedBody
	if err := json.Unmarshal(c.request(http.MethodGet, strings.Join(c.names, ",")), &stored); err != nil {
		c.t.Errorf("reading the roles: %v", err)
	}
	roles := map[string]ownedRole{}
	for name, role := range stored {
		roles[name] = ownedRole{role.level(), role.Metadata.Owner}
	}
	return roles
}

func (c *sharedCluster) request(method, names string) []byte {
	request, answer := httptest.NewRequest(method, c.kind.apiPath+names, nil), httptest.NewRecorder()
	request.SetBasicAuth(c.account.Username, c.account.Password)
	c.server.ServeHTTP(answer, request)
	if answer.Code != http.StatusOK && answer.Code != http.StatusNotFound {
		c.t.Errorf("%s %s: %d %s", method, names, answer.Code, answer.Body)
	}
	return answer.Body.Bytes()
}
