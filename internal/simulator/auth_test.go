package simulator_test

import (
	"encoding/base64"
	"slices"
	"testing"

	"terraform-provider-esroles/internal/simulator"
)

const authenticatePath = "/_security/_authenticate"

func encoded(scheme, credentials string) string {
	return scheme + " " + base64.StdEncoding.EncodeToString([]byte(credentials))
}

func TestAuthentication(t *testing.T) {
	accounts := []simulator.Account{
		{Username: "ann", Password: "p:w", Roles: []string{"r"}},
		{Username: "bot", APIKeyID: "id", APIKey: "key", BearerToken: "token"},
	}
	tests := []struct {
		name, authorization string
		wantStatus          int
		wantFragment        string
	}{
		{"superuser", encoded("Basic", "elastic:changeme"), 200, `"username":"elastic","roles":["superuser"]`},
		{"password", encoded("Basic", "ann:p:w"), 200, `"username":"ann","roles":["r"]`},
		{"API key", encoded("ApiKey", "id:key"), 200, `"authentication_type":"api_key","api_key":{"id":"id"`},
		{"token", "Bearer token", 200, `"authentication_type":"token"`},
		{"nothing", "", 401, "missing authentication credentials for REST request [/_security/_authenticate]"},
		{"wrong password", encoded("Basic", "ann:p"), 401, "unable to authenticate user [ann]"},
		{"unset password", encoded("Basic", "bot:"), 401, "unable to authenticate user [bot]"},
		{"wrong key", encoded("ApiKey", "id:other"), 401, "unable to authenticate"},
		{"unset key", encoded("ApiKey", ":"), 401, "unable to authenticate"},
		{"key not encoded", "ApiKey id:key", 401, "unable to authenticate"},
		{"unset token", "Bearer", 401, "unable to authenticate"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			got := start(t, simulator.Config{Accounts: accounts}).do("GET", authenticatePath, "", "Authorization", test.authorization)
			got.wantFragment(test.wantStatus, test.wantFragment)
			wantEqual(t, got.header.Get("WWW-Authenticate") != "", test.wantStatus == 401)
		})
	}
}

func startWithPrivilege(t *testing.T, privilege string) cluster {
	t.Helper()
	return start(t, simulator.Config{Accounts: []simulator.Account{{Username: "u", BearerToken: "t", Privileges: []string{privilege}}}})
}

func TestAuthorization(t *testing.T) {
	writers, readers, monitors := []string{"all", "manage_security"}, []string{"all", "manage_security", "read_security"}, []string{"all", "monitor"}
	tests := []struct {
		method, target, body, action string
		allowed                      []string
	}{
		{"POST", rolesPath, `{"roles":{}}`, "security/role/bulk_put", writers},
		{"DELETE", rolesPath, `{"names":[]}`, "security/role/bulk_delete", writers},
		{"PUT", rolesPath + "/r", `{}`, "security/role/put", writers},
		{"DELETE", rolesPath + "/r", "", "security/role/delete", writers},
		{"GET", rolesPath, "", "security/role/get", readers},
		{"GET", rolesPath + "/r", "", "security/role/get", readers},
		{"POST", queryPath, "", "security/role/query", readers},
		{"POST", "/_security/_query/user", "", "security/user/query", readers},
		{"GET", "/_security/role_mapping", "", "security/role_mapping/get", readers},
		{"GET", "/_security/privilege/_builtin", "", "security/privilege/builtin/get", readers},
		{"GET", "/", "", "monitor/main", monitors},
		{"GET", "/_license", "", "license/get", monitors},
		{"GET", "/_xpack", "", "xpack/info", monitors},
	}
	for _, privilege := range []string{"all", "manage_security", "read_security", "monitor", "none"} {
		for _, test := range tests {
			t.Run(privilege+" "+test.action, func(t *testing.T) {
				c := startWithPrivilege(t, privilege)
				c.mustPut("r", `{}`)
				got := c.do(test.method, test.target, test.body, "Authorization", "Bearer t")
				if slices.Contains(test.allowed, privilege) {
					got.wantStatus(200)
				} else {
					got.wantFragment(403, test.action+"] is unauthorized for user [u]")
				}
			})
		}
	}
}

func TestHasPrivileges(t *testing.T) {
	c := startWithPrivilege(t, "manage_security")
	ask := func(body string) answer {
		return c.do("POST", "/_security/user/_has_privileges", body, "Authorization", "Bearer t")
	}
	ask(`{"cluster":["monitor","read_security"]}`).want(200,
		`{"username":"u","has_all_requested":false,"cluster":{"monitor":false,"read_security":true},"index":{},"application":{}}`)
	ask(`{"cluster":["manage_security"]}`).wantFragment(200, `"has_all_requested":true`)
	ask(`{"cluster":["x"]}`).wantFragment(400, "unknown cluster privilege [x]")
	ask(`{}`).wantFragment(400, "at least one privilege")
}

func TestHoldersOfARole(t *testing.T) {
	c := start(t, simulator.Config{
		Accounts:     []simulator.Account{{Username: "ann", Roles: []string{"a", "b"}}, {Username: "bob", Roles: []string{"c"}}},
		RoleMappings: map[string][]string{"staff": {"b"}},
	})
	c.do("POST", "/_security/_query/user", `{"query":{"terms":{"roles":["b","superuser"]}},"sort":["username"]}`).want(200,
		`{"total":1,"count":1,"users":[
			{"username":"ann","roles":["a","b"],"full_name":null,"email":null,"metadata":{},"enabled":true,"_sort":["ann"]}]}`)
	c.get("/_security/role_mapping").want(200,
		`{"staff":{"enabled":true,"roles":["b"],"rules":{"field":{"groups":"staff"}},"metadata":{}}}`)
}
