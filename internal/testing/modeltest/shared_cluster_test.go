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
	"sync"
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

// ownedWrite is what one request did to one role.
type ownedWrite struct {
	role     string
	from, to ownedRole
}

func (w ownedWrite) String() string { return fmt.Sprintf("%s: %s -> %s", w.role, w.from, w.to) }

// sharedCluster is the simulator or a real node. It is watched through its API, one request at a time.
type sharedCluster struct {
	*proxy.Proxy
	t       *testing.T
	url     string
	server  http.Handler
	account simulator.Account
	prefix  string
	names   []string // few, so that the owners keep meeting

	mutex  sync.Mutex
	writes []ownedWrite
}

func newSharedCluster(t *testing.T) *sharedCluster {
	c := &sharedCluster{t: t, server: simulator.New(simulator.Config{}), account: admin}
	if *realCluster {
		c.useNode()
	}
	for i := range 6 {
		c.names = append(c.names, fmt.Sprint(c.prefix, "r", i+1))
	}
	c.Proxy = proxy.New(http.HandlerFunc(c.serveAndWatch))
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

func (c *sharedCluster) serveAndWatch(w http.ResponseWriter, r *http.Request) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	r.SetBasicAuth(c.account.Username, c.account.Password)
	if r.Method == http.MethodGet {
		c.server.ServeHTTP(w, r)
		return
	}
	before := c.roles()
	c.server.ServeHTTP(w, r)
	after := c.roles()
	for _, name := range c.names {
		if before[name] != after[name] {
			c.writes = append(c.writes, ownedWrite{name, before[name], after[name]})
		}
	}
}

// takeWrites gives those since it was last called.
func (c *sharedCluster) takeWrites() (writes []ownedWrite) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	writes, c.writes = c.writes, nil
	return writes
}

// roles asks by name, since a listing sees only refreshed writes.
func (c *sharedCluster) roles() map[string]ownedRole {
	var stored map[string]storedRole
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
	request, answer := httptest.NewRequest(method, "/_security/role/"+names, nil), httptest.NewRecorder()
	request.SetBasicAuth(c.account.Username, c.account.Password)
	c.server.ServeHTTP(answer, request)
	if answer.Code != http.StatusOK && answer.Code != http.StatusNotFound {
		c.t.Errorf("%s %s: %d %s", method, names, answer.Code, answer.Body)
	}
	return answer.Body.Bytes()
}
