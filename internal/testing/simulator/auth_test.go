package simulator_test

import (
	"encoding/base64"
	"testing"

	"terraform-provider-esroles/internal/testing/simulator"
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
		{"API key", encoded("ApiKey", "id:key"), 200, `"authentication_type":"api_key"`},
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
		})
	}
}

func TestConfiguredHolders(t *testing.T) {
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
