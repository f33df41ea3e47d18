package simulator_test

import (
	"testing"

	"terraform-provider-esroles/internal/testing/simulator"
)

func TestBulkReplacesDropsMetadataAndGlobal(t *testing.T) {
	c := startProfile(t, "9.5-replace")
	c.bulkPut(`"r":{"metadata":{"k":1},"global":{"profile":{"write":{"applications":["app"]}}}}`).want(200, `{"created":["r"]}`)
	c.bulkPut(`"r":{}`).want(200, `{"updated":["r"]}`)
	wantJSON(t, string(c.Roles()["r"]), shown(t, `{}`))
	c.bulkPut(`"r":{}`).want(200, `{"noop":["r"]}`)
}

func TestSecurityOffAsksForNoCredentials(t *testing.T) {
	c := startProfile(t, "security-off")
	c.do("GET", "/", "", "Authorization", "").wantStatus(200)
}

func TestSecurityOffRemovesTheSecurityRoutes(t *testing.T) {
	const noHandler, wrongMethod = "no handler found", "allowed: [POST]"
	tests := []struct {
		version, method, path string
		wantStatus            int
		wantFragment          string
	}{
		{"9.5.3", "GET", rolesPath, 400, noHandler},
		{"9.5.3", "DELETE", rolesPath, 400, noHandler},
		{"9.5.3", "GET", "/_security/_authenticate", 400, noHandler},
		{"8.15.0", "POST", rolesPath, 400, noHandler},
		{"8.15.0", "GET", rolesPath + "/r", 400, noHandler},
		{"8.15.0", "GET", rolesPath, 405, wrongMethod},
		{"8.15.0", "DELETE", rolesPath, 405, wrongMethod},
		{"8.15.0", "GET", "/_security/_authenticate", 405, wrongMethod},
	}
	for _, test := range tests {
		t.Run(test.version+" "+test.method+" "+test.path, func(t *testing.T) {
			c := start(t, simulator.Config{Profile: simulator.Profile{Version: test.version, SecurityOff: true}})
			c.do(test.method, test.path, "").wantFragment(test.wantStatus, test.wantFragment)
		})
	}
}

func TestForbidExpensiveQueriesRefusesOnlyTheName(t *testing.T) {
	c := start(t, simulator.Config{ForbidExpensiveQueries: true})
	c.mustPut("r", `{}`)
	c.do("POST", queryPath, `{"query":{"terms":{"name":["r"]}}}`).wantFragment(400, "search.allow_expensive_queries")
	wantEqual(t, c.query(`{"query":{"ids":{"values":["role-r"]}},"sort":["name"]}`).names(), []string{"r"})
}

func TestBulkDeleteIsSilentUntilTheSecurityIndexExists(t *testing.T) {
	const request, notFound = `{"names":["r"]}`, `{"not_found":["r"]}`
	c := startProfile(t, "8.15")
	c.do("DELETE", rolesPath, request).want(200, `{}`)
	c.mustPut("other", `{}`)
	c.Delete("other")
	c.do("DELETE", rolesPath, request).want(200, notFound)

	startProfile(t, "8.19").do("DELETE", rolesPath, request).want(200, notFound)
}
