package modeltest

import (
	"encoding/json"
	"net/http/httptest"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

var (
	// Of the three, only admin can sign in to a node that has not recovered.
	admin  = simulator.Account{Username: simulator.Username, Password: simulator.Password}
	writer = simulator.Account{Username: "writer", Password: "secret", Privileges: []string{"manage_security"}}
	reader = simulator.Account{Username: "reader", Password: "secret", Privileges: []string{"read_security"}}
)

// cluster is the simulator, watched from outside its faults.
type cluster struct {
	*proxy.Simulated
	watcher *watcher[level]
	t       *testing.T
	kind    *kind
	url     string
}

func newCluster(t *testing.T, of *kind) *cluster {
	c := &cluster{t: t, kind: of, Simulated: proxy.Simulate(simulator.Config{
		Profile:  simulator.Profile{Licence: simulator.Lapsed},
		Accounts: []simulator.Account{writer, reader},
	})}
	c.watcher = &watcher[level]{server: c.Simulated, names: roleNames, look: c.levels}
	server := httptest.NewServer(c.watcher)
	t.Cleanup(server.Close)
	c.url = server.URL
	return c
}

func (c *cluster) levels() map[string]level {
	levels := map[string]level{}
	for name, body := range c.kind.stored(c.Server) {
		var role storedBody
		if err := json.Unmarshal(body, &role); err != nil {
			c.t.Errorf("role %s: %v", name, err)
		}
		levels[name] = role.level()
	}
	return levels
}

// refresh stands for the second after which a server shows the writes whose own refresh failed.
func (c *cluster) refresh() { c.kind.delete(c.Server, "absent") }

// change sets a role from outside Terraform.
func (c *cluster) change(name string, to level) {
	if to == absent {
		c.kind.delete(c.Server, name)
		return
	}
	c.SetLicence(simulator.Profile{}.Licence)
	defer c.SetLicence(simulator.Lapsed)
	if err := c.kind.put(c.Server, name, c.kind.body(to)); err != nil {
		c.t.Fatal(err)
	}
}
