package modeltest

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"sync"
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

// write is what one request did to one role.
type write struct {
	role     string
	from, to level
}

func (w write) String() string { return fmt.Sprintf("%s: %s -> %s", w.role, w.from, w.to) }

// cluster is the simulator, serving one request at a time so that no moment between two writes goes unseen.
type cluster struct {
	*proxy.Simulated
	t   *testing.T
	url string

	mutex   sync.Mutex
	account simulator.Account
	writes  []write
}

func newCluster(t *testing.T) *cluster {
	c := &cluster{t: t, Simulated: proxy.Simulate(simulator.Config{
		Profile:  simulator.Profile{Licence: simulator.Lapsed},
		Accounts: []simulator.Account{writer, reader},
	})}
	server := httptest.NewServer(c)
	t.Cleanup(server.Close)
	c.url = server.URL
	return c
}

func (c *cluster) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	// A saved plan fixes the provider's arguments, and parallel stories share an environment.
	r.SetBasicAuth(c.account.Username, c.account.Password)
	if r.Method == http.MethodGet {
		c.Simulated.ServeHTTP(w, r)
		return
	}
	before := c.levels()
	c.Simulated.ServeHTTP(w, r)
	after := c.levels()
	for _, name := range roleNames {
		if before[name] != after[name] {
			c.writes = append(c.writes, write{name, before[name], after[name]})
		}
	}
}

// watch serves a command as an account, and gives what it wrote.
func (c *cluster) watch(account simulator.Account, command func()) []write {
	c.mutex.Lock()
	c.account, c.writes = account, nil
	c.mutex.Unlock()
	command()
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.writes
}

func (c *cluster) levels() map[string]level {
	levels := map[string]level{}
	for name, body := range c.Roles() {
		var role storedRole
		if err := json.Unmarshal(body, &role); err != nil {
			c.t.Errorf("role %s: %v", name, err)
		}
		levels[name] = role.level()
	}
	return levels
}

// change sets a role from outside Terraform.
func (c *cluster) change(name string, to level) {
	if to == absent {
		c.Delete(name)
		return
	}
	c.SetLicence(simulator.Profile{}.Licence)
	defer c.SetLicence(simulator.Lapsed)
	if err := c.Put(name, to.body()); err != nil {
		c.t.Fatal(err)
	}
}
