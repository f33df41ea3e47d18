package simulator_test

import (
	"encoding/json"
	"net/url"
	"slices"
	"strings"
	"testing"
)

func TestBulkPutGroupsOutcomesInRequestOrder(t *testing.T) {
	startWith(t, "same", "changed").bulkPut(`"z":{},"same":{},"a":{},"changed":{"run_as":["u"]}`).
		want(200, `{"created":["z","a"],"updated":["changed"],"noop":["same"]}`)
}

func TestBulkDelete(t *testing.T) {
	c := startWith(t, "a", "b", "kept")
	c.do("DELETE", rolesPath, `{"names":["b","*","superuser","a"]}`).want(200, `{
		"deleted":["b","a"],"not_found":["*"],
		"errors":{"count":1,"details":{"superuser":{
			"type":"illegal_argument_exception","reason":"role [superuser] is reserved and cannot be deleted"}}}}`)
	c.wantStored("kept")
}

func TestBulkBodies(t *testing.T) {
	tests := []struct {
		name, method, body string
		wantStatus         int
		wantFragment       string
	}{
		{"no roles", "POST", `{"roles":{}}`, 200, "{}"},
		{"no names", "DELETE", `{"names":[]}`, 200, "{}"},
		{"no body", "POST", ``, 400, "request body is required"},
		{"bad JSON", "POST", `{"roles":`, 400, "not valid JSON"},
		{"duplicate role", "POST", `{"roles":{"a":{},"a":{}}}`, 400, "Duplicate field 'a'"},
		{"unknown key", "POST", `{"roles":{"a":{}},"x":1}`, 400, "unknown field [x]"},
		{"roles as a list", "POST", `{"roles":[]}`, 400, "START_ARRAY"},
		{"missing roles", "POST", `{}`, 500, "null_pointer_exception"},
		{"long name", "POST", `{"roles":{"a":{},"` + strings.Repeat("n", 508) + `":{}}}`, 400, "no longer than 512 bytes"},
		{"null names", "DELETE", `{"names":null}`, 400, "VALUE_NULL"},
		{"null name", "DELETE", `{"names":[null]}`, 400, "failed to parse field [names]"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			c := startWith(t)
			c.do(test.method, rolesPath, test.body).wantFragment(test.wantStatus, test.wantFragment)
			c.wantStored()
		})
	}
}

func TestSinglePutReplaces(t *testing.T) {
	c := startWith(t)
	c.do("PUT", rolesPath+"/r", `{"metadata":{"k":1},"global":{"profile":{"write":{"applications":["a"]}}}}`).
		want(200, `{"role":{"created":true}}`)
	c.do("POST", rolesPath+"/r", `{}`).want(200, `{"role":{"created":false}}`)
	wantJSON(t, string(c.Roles()["r"]), shown(t, `{}`))
	c.do("PUT", rolesPath+"/viewer", `{}`).wantFragment(400, "is reserved")
}

func TestSingleDelete(t *testing.T) {
	c := startWith(t, "r")
	c.do("DELETE", rolesPath+"/r", "").want(200, `{"found":true}`)
	c.do("DELETE", rolesPath+"/r", "").want(404, `{"found":false}`)
	c.do("DELETE", rolesPath+"/viewer", "").wantFragment(400, "is reserved")
}

func TestGetByNames(t *testing.T) {
	c := startWith(t, "a", "b", "c,d")
	wantEqual(t, c.get(rolesPath+"/a,missing,viewer").keys(), []string{"a", "viewer"})
	wantEqual(t, c.get(rolesPath+"/a%2Cb").keys(), []string{"a", "b"})
	for _, names := range []string{"missing", "x,y", "A", "*", "c%2Cd"} {
		c.get(rolesPath+"/"+names).want(404, `{}`)
	}
}

func TestGetAllIncludesBuiltInRoles(t *testing.T) {
	c := startWith(t, "c,d")
	for _, path := range []string{rolesPath, rolesPath + "/", rolesPath + "/,"} {
		roles := decode[map[string]struct{ Metadata json.RawMessage }](t, c.get(path).body)
		wantEqual(t, len(roles), 30)
		wantEqual(t, string(roles["superuser"].Metadata), `{"_reserved":true}`)
		wantEqual(t, string(roles["c,d"].Metadata), `{}`)
	}
}

func TestAwkwardNamesWork(t *testing.T) {
	for _, name := range []string{".", "..", "a/b", "a//b", "/", "%", "%2F", "_query", "a b+c", "?#", `"\`, "*", strings.Repeat("n", 507)} {
		t.Run(name[:min(len(name), 10)], func(t *testing.T) {
			c, path := startWith(t), rolesPath+"/"+url.PathEscape(name)
			c.do("PUT", path, `{}`).want(200, `{"role":{"created":true}}`)
			wantEqual(t, c.get(path).keys(), []string{name})
			c.do("DELETE", path, "").want(200, `{"found":true}`)
		})
	}
}

func TestBulkPutStoresNamesThatReadsRefuse(t *testing.T) {
	for _, name := range []string{"é", "a ", " a"} {
		t.Run(name, func(t *testing.T) {
			c, path := startWith(t, "good"), rolesPath+"/"+url.PathEscape(name)
			c.do("PUT", path, `{}`).wantFragment(400, "Role names must be")
			wantEqual(t, c.bulkPut(`"`+name+`":{}`).bulkResult().Created, []string{name})

			c.get(path).want(404, `{}`)
			c.get(path + ",good").wantStatus(500)
			wantEqual(t, slices.Contains(c.get(rolesPath).keys(), name), false)
			c.do("POST", queryPath, `{"query":{"term":{"name":"`+name+`"}}}`).want(200, `{"total":1,"count":0,"roles":[]}`)
			c.wantStored("good")

			c.do("DELETE", rolesPath, `{"names":["`+name+`"]}`).want(200, `{"deleted":["`+name+`"]}`)
		})
	}
}
