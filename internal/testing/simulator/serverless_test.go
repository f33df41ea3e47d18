package simulator_test

import (
	"slices"
	"testing"

	"terraform-provider-esroles/internal/testing/simulator"
)

func withIndexPrivilege(privilege string) string {
	return `{"indices":[{"names":["i"],"privileges":["` + privilege + `"]}]}`
}

func TestServerlessVersionDecidesNothing(t *testing.T) {
	c := start(t, simulator.Config{Profile: simulator.Profile{Version: "8.14.0", Serverless: true}})
	c.get("/").wantFragment(200, `"build_flavor":"serverless","number":"8.14.0"`)
	c.do("PUT", rolesPath+"/r", `{"description":"d"}`).wantStatus(200)
}

func TestServerlessKeepsSomeAPIsToItself(t *testing.T) {
	c := startProfile(t, "serverless")
	c.bulkPut(`"r":{}`).wantFragment(410, "not available when running in serverless mode")
	c.do("DELETE", rolesPath, `{"names":["r"]}`).wantStatus(410)
	for _, path := range []string{"/_security/_query/user", "/_security/role_mapping"} {
		c.get(path).wantFragment(410, "api_not_available_exception")
	}
	for _, path := range []string{"/_license", "/_security/_authenticate"} {
		c.get(path).wantStatus(200)
	}
	c.wantStored()
}

func TestServerlessShowsOnlyCustomRoles(t *testing.T) {
	c := startProfile(t, "serverless")
	c.mustPut("r", `{}`)
	wantEqual(t, c.get(rolesPath).keys(), []string{"r"})
	wantEqual(t, c.query(`{}`).names(), []string{"r"})
	c.get(rolesPath+"/viewer").want(404, `{}`)
}

func TestServerlessRefusals(t *testing.T) {
	tests := []struct{ name, role, wantReason string }{
		{"_r", `{}`, "must begin with a letter or digit"},
		{"a%20b", `{}`, "only letters, digits"},
		{"viewer", `{}`, "is reserved"},
		{"run-as", `{"run_as":["ann"]}`, "[run_as] must be empty"},
		{"restricted", readEntry(`"allow_restricted_indices":true`), "[allow_restricted_indices] must be false"},
		{"remote-indices", `{"remote_indices":[]}`, "unexpected field [remote_indices]"},
		{"remote-cluster", `{"remote_cluster":[]}`, "unexpected field [remote_cluster]"},
		{"global", `{"global":{}}`, "unexpected field [global]"},
		{"cluster-privilege", `{"cluster":["manage_ilm"]}`, "unknown cluster privilege"},
		{"index-privilege", withIndexPrivilege("manage_ilm"), "unknown index privilege"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			startProfile(t, "serverless").do("PUT", rolesPath+"/"+test.name, test.role).wantFragment(400, test.wantReason)
		})
	}
}

func TestServerlessTakesBackWhatItShows(t *testing.T) {
	c := startProfile(t, "serverless")
	c.mustPut("0a_B-c.d", withIndexPrivilege("read"))
	c.do("PUT", rolesPath+"/copy", string(c.Roles()["0a_B-c.d"])).wantStatus(200)
}

func TestServerlessHasItsOwnPrivileges(t *testing.T) {
	got := startProfile(t, "serverless").get(builtinPath)
	wantEqual(t, got.keys(), []string{"cluster", "index"})
	names := decode[map[string][]string](t, got.body)["cluster"]
	wantEqual(t, slices.Contains(names, "read_project_routing"), true)
	wantEqual(t, slices.Contains(names, "manage_ilm"), false)
}
