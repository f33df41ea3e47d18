package simulator_test

import (
	"testing"

	"terraform-provider-esroles/internal/simulator"
)

func TestBulkReplacesDropsMetadataAndGlobal(t *testing.T) {
	c := startProfile(t, "9.5-replace")
	c.bulkPut(`"r":{"metadata":{"k":1},"global":{"profile":{"write":{"applications":["app"]}}}}`).want(200, `{"created":["r"]}`)
	c.bulkPut(`"r":{}`).want(200, `{"updated":["r"]}`)
	wantJSON(t, string(c.Roles()["r"]), shown(t, `{}`))
	c.bulkPut(`"r":{}`).want(200, `{"noop":["r"]}`)
}

func TestBulkChecksNamesFailsOnlyTheBadName(t *testing.T) {
	c := start(t, simulator.Config{Profile: simulator.Profile{BulkChecksNames: true}})
	got := c.bulkPut(`"é":{},"e":{}`).bulkResult()
	wantEqual(t, got.Created, []string{"e"})
	wantContains(t, got.Errors.Details["é"].Reason, "Role names must be")
}

func TestSecurityOffAsksForNoCredentials(t *testing.T) {
	c := startProfile(t, "security-off")
	c.do("GET", "/", "", "Authorization", "").wantStatus(200)
	c.do("GET", "/_xpack", "", "Authorization", "Bearer wrong").wantFragment(200, `"security":{"available":true,"enabled":false}`)
}

func TestSecurityOffRemovesTheSecurityRoutes(t *testing.T) {
	const noHandler, wrongMethod = "no handler found", "allowed: [POST]"
	tests := []struct {
		version, method, path string
		wantStatus            int
		wantFragment          string
	}{
		{"9.5.0", "GET", rolesPath, 400, noHandler},
		{"9.5.0", "DELETE", rolesPath, 400, noHandler},
		{"9.5.0", "GET", "/_security/_authenticate", 400, noHandler},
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
	c.mustPut("r", `{"metadata":{"owner":"ann"}}`)
	for _, body := range []string{`{"sort":["name"]}`, `{"query":{"bool":{"filter":{"terms":{"name":["r"]}}}}}`} {
		c.do("POST", queryPath, body).wantFragment(400, "search.allow_expensive_queries")
	}
	wantEqual(t, c.query(`{"query":{"term":{"metadata.owner":"ann"}},"sort":["_doc"]}`).names(), []string{"r"})
}
