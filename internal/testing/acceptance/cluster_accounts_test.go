package acceptance

import (
	"crypto/rand"
	"encoding/json"
	"maps"
	"net/http"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/testing/node"
	"terraform-provider-esroles/internal/testing/simulator"
)

// needsOwnServer skips a test that makes more than roles, on a cluster that the tests did not start.
func (c *cluster) needsOwnServer() *cluster {
	if c.sim == nil && nodeVersion() == "" {
		c.t.Skip("changes more than roles, so it needs a server of its own")
	}
	return c
}

// putUser and putMapping take the members of a body, apart from those that no test cares about.
func (c *cluster) putUser(name, members string) {
	c.t.Helper()
	c.putUntilCleanup("/_security/user/"+name, `{"password":"`+userPassword+`",`+members+`}`)
}

const userPassword = "long enough"

func (c *cluster) putMapping(name, members string) {
	c.t.Helper()
	c.putUntilCleanup("/_security/role_mapping/"+name, `{"rules":{"field":{"groups":"g"}},`+members+`}`)
}

func (c *cluster) putUntilCleanup(path, body string) {
	c.t.Helper()
	c.needsOwnServer().request(http.MethodPut, c.expand(path), c.expand(body))
	c.t.Cleanup(func() { c.send(http.MethodDelete, c.expand(path), "") })
}

// addAdministrator makes a user who can sign in with userPassword, and holds this role too.
func (c *cluster) addAdministrator(name, role string) {
	c.t.Helper()
	if c.sim == nil {
		c.putUser(name, `"roles":["superuser","`+role+`"]`)
		return
	}
	c.sim.AddAccount(simulator.Account{
		Username: c.expand(name), Password: userPassword, Roles: []string{"superuser", c.expand(role)}, Privileges: []string{"all"},
	})
}

// apiKey is as Elasticsearch hands it out.
type apiKey struct {
	ID     string `json:"id"`
	Secret string `json:"api_key"`
}

func (k apiKey) encoded() string { return inBase64(k.ID + ":" + k.Secret) }

// addAPIKey makes a key with some cluster privileges. Unlike a user, it needs no role that a test would find.
func (c *cluster) addAPIKey(privileges ...string) (key apiKey) {
	c.t.Helper()
	if c.sim != nil {
		key = apiKey{rand.Text(), rand.Text()}
		c.sim.AddAccount(simulator.Account{APIKeyID: key.ID, APIKey: key.Secret, Privileges: privileges})
		return key
	}
	body := `{"name":"acceptance","role_descriptors":{"only":{"cluster":` + encodeJSON(c.t, privileges) + `}}}`
	check(c.t, json.Unmarshal(c.needsOwnServer().request(http.MethodPost, "/_security/api_key", body), &key))
	c.t.Cleanup(func() { c.send(http.MethodDelete, "/_security/api_key", `{"ids":["`+key.ID+`"]}`) })
	return key
}

// signInWithOnly makes the following runs use an account that has just these cluster privileges.
func (p *project) signInWithOnly(privileges ...string) {
	p.t.Helper()
	key := p.addAPIKey(privileges...)
	p.export("ELASTICSEARCH_USERNAME=", "ELASTICSEARCH_PASSWORD=", "ELASTICSEARCH_API_KEY="+key.encoded())
}

// account can sign in by every scheme, and manage security.
type account struct {
	username, password string
	key                apiKey
	bearerToken        string
}

func (a account) encodedLogin() string { return inBase64(a.username + ":" + a.password) }

func (c *cluster) addDeployer() account {
	c.t.Helper()
	a := account{username: c.expand("§deployer"), password: `pass"<&>/w0rd`, key: c.addAPIKey("manage_security")}
	if c.sim != nil {
		a.bearerToken = "bearer.t0ken"
		c.sim.AddAccount(simulator.Account{
			Username: a.username, Password: a.password, BearerToken: a.bearerToken, Privileges: []string{"manage_security"},
		})
		return a
	}
	a.bearerToken = node.Token(map[string]any{"sub": a.username})
	c.putUntilCleanup("/_security/user/§deployer", `{"roles":["superuser"],"password":`+encodeJSON(c.t, a.password)+`}`)
	c.putUntilCleanup("/_security/role_mapping/§deployer", `{"enabled":true,"roles":["superuser"],"rules":{"field":{"username":"§deployer"}}}`)
	return a
}

// registerKibana defines the simulator's small set of Kibana privileges, as Kibana would on starting.
func (c *cluster) registerKibana() *cluster {
	c.t.Helper()
	const path = "/_security/privilege"
	privileges := simulateWith(c.t, defaultProfile, simulator.Config{Kibana: true}).request(http.MethodGet, path+"/"+simulator.KibanaApplication, "")
	c.request(http.MethodPut, path, string(privileges))
	var byApplication map[string]map[string]json.RawMessage
	check(c.t, json.Unmarshal(privileges, &byApplication))
	names := strings.Join(slices.Sorted(maps.Keys(byApplication[simulator.KibanaApplication])), ",")
	c.t.Cleanup(func() { c.send(http.MethodDelete, path+"/"+simulator.KibanaApplication+"/"+names, "") })
	return c
}
