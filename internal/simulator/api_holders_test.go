package simulator_test

import (
	"testing"

	"terraform-provider-esroles/internal/simulator"
)

func TestPutAndDeleteUser(t *testing.T) {
	c := start(t, simulator.Config{})
	const path, query = "/_security/user/ann%20lee", "/_security/_query/user"
	c.do("PUT", path, `{"roles":["a"]}`).wantFragment(400, "password must be specified")
	c.do("PUT", path, `{"password":"secret"}`).wantFragment(400, "roles are missing")
	c.do("PUT", path, `{"password":"secret","role":["a"]}`).wantFragment(400, "unknown field")
	c.do("PUT", "/_security/user/elastic", `{"password":"secret","roles":[]}`).wantFragment(400, "is reserved")

	c.do("PUT", path, `{"password":"secret","roles":["a"]}`).want(200, `{"created":true}`)
	c.do("POST", query, `{"query":{"term":{"enabled":true}}}`).wantFragment(200, `"total":1`)
	c.do("PUT", path, `{"roles":["b"],"enabled":false,"metadata":{"k":1}}`).want(200, `{"created":false}`)
	c.get(query).want(200, `{"total":1,"count":1,"users":[
		{"username":"ann lee","roles":["b"],"full_name":null,"email":null,"metadata":{"k":1},"enabled":false}]}`)

	c.do("DELETE", path, "").want(200, `{"found":true}`)
	c.do("DELETE", path, "").want(404, `{"found":false}`)
	c.get(query).want(200, `{"total":0,"count":0,"users":[]}`)
}

func TestPutAndDeleteRoleMapping(t *testing.T) {
	c := start(t, simulator.Config{})
	const path = "/_security/role_mapping/sso"
	const rules, templates = `"rules":{"field":{"username":"*"}}`, `"role_templates":[{"template":"{{username}}"}]`
	c.do("PUT", path, `{"roles":["a"],`+rules+`}`).wantFragment(400, "enabled is missing")
	c.do("PUT", path, `{"enabled":true,"roles":["a"]}`).wantFragment(400, "rules are missing")
	c.do("PUT", path, `{"enabled":true,"roles":["a"],`+rules+`,`+templates+`}`).wantFragment(400, "both")

	c.do("PUT", path, `{"enabled":true,"roles":["a"],`+rules+`}`).want(200, `{"role_mapping":{"created":true}}`)
	c.do("PUT", path, `{"enabled":false,`+rules+`,`+templates+`}`).want(200, `{"role_mapping":{"created":false}}`)
	c.get("/_security/role_mapping").want(200, `{"sso":{"enabled":false,`+templates+`,`+rules+`,"metadata":{}}}`)

	c.do("DELETE", path, "").want(200, `{"found":true}`)
	c.get("/_security/role_mapping").want(200, `{}`)
}
