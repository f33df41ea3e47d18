package acceptance

import (
	"encoding/json"
	"net/http"
	"os"
	"strconv"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/connection"
	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

// routeVariables say where the cluster is and how to make a TLS connection to it. The proxy makes that connection.
var routeVariables = []string{
	"ENDPOINTS", "CLOUD_ID", "INSECURE", "TLS_SERVER_NAME",
	"CA_FILE", "CA_DATA", "CA_FINGERPRINT", "CERT_FILE", "CERT_DATA", "KEY_FILE", "KEY_DATA",
}

// Set once by takeRouteFromEnvironment.
var (
	toRealCluster     http.Handler
	realClusterHeader http.Header
)

// takeRouteFromEnvironment leaves the provider no way to the cluster but a test's proxy.
func takeRouteFromEnvironment() error {
	config, problems := connection.Resolve(connection.Arguments{}, os.LookupEnv)
	if problems != nil {
		return problems[0]
	}
	toRealCluster, realClusterHeader = proxy.Remote(config.Endpoints[0], config.TLS), config.Header
	for _, name := range routeVariables {
		os.Unsetenv("ELASTICSEARCH_" + name)
	}
	return nil
}

// nodeVersion is empty unless the real cluster is a node that was started for the tests.
func nodeVersion() string { return os.Getenv("ESROLES_TEST_NODE") }

func connectToRealCluster(t *testing.T) *cluster {
	c := serve(t, toRealCluster, realClusterHeader)
	c.profile = chosenProfile()
	for _, entry := range os.Environ() {
		if strings.HasPrefix(entry, "ELASTICSEARCH_") {
			c.env = append(c.env, entry)
		}
	}
	return c
}

func (c *cluster) deleteRoles(isChosen func(name string) bool) {
	var names []string
	for name := range c.nativeRoles() {
		if isChosen(name) {
			names = append(names, name)
		}
	}
	if len(names) > 1 && c.has(bulkAPI) {
		c.request(http.MethodDelete, rolesPath, encodeJSON(c.t, map[string][]string{"names": names}))
		return
	}
	for i, name := range names {
		isLast := i == len(names)-1
		c.request(http.MethodDelete, c.rolePath(name)+"?refresh="+strconv.FormatBool(isLast), "")
	}
}

// wipe deletes every native role, user and role mapping.
func (c *cluster) wipe() {
	c.deleteRoles(func(string) bool { return true })
	for _, path := range []string{"/_security/user", "/_security/role_mapping"} {
		var all map[string]struct {
			Metadata struct {
				IsReserved bool `json:"_reserved"`
			}
		}
		check(c.t, json.Unmarshal(c.request(http.MethodGet, path, ""), &all))
		for name, item := range all {
			if !item.Metadata.IsReserved {
				c.request(http.MethodDelete, path+"/"+escape(name), "")
			}
		}
	}
}

// newClusterWithoutExpensiveQueries cannot search for roles by name.
func newClusterWithoutExpensiveQueries(t *testing.T) *cluster {
	if !*realCluster {
		t.Parallel()
		profile := chosenProfile()
		return simulateWith(t, profile, simulator.Config{Profile: simulator.Profiles[profile], ForbidExpensiveQueries: true})
	}
	c := newWholeCluster(t)
	allow := func(value string) {
		c.request(http.MethodPut, "/_cluster/settings", `{"persistent":{"search.allow_expensive_queries":`+value+`}}`)
	}
	allow("false")
	t.Cleanup(func() { allow("null") })
	return c
}
