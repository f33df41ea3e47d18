package simulator_test

import (
	"strings"
	"testing"

	"terraform-provider-esroles/internal/simulator"
)

func TestRoutes(t *testing.T) {
	tests := []struct {
		method, target, body string
		wantStatus           int
		wantFragment         string
	}{
		{"GET", "/", "", 200, `"number":"9.5.0"`},
		{"GET", "/_license", "", 200, `"type":"enterprise"`},
		{"GET", "/_xpack?pretty", "", 200, `"security":{"available":true,"enabled":true}`},
		{"GET", "/_security/privilege/_builtin", "", 200, `"remote_cluster":["monitor_enrich","monitor_stats"]`},
		{"POST", rolesPath + "/", `{"roles":{"r":{}}}`, 200, `{"created":["r"]}`},
		{"GET", rolesPath + "/a/b", "", 400, `{"error":"no handler found for uri [/_security/role/a/b] and method [GET]"}`},
		{"PUT", rolesPath, `{}`, 405, `{"error":"Incorrect HTTP method for uri [/_security/role] and method [PUT], allowed: [POST, DELETE, GET]","status":405}`},
		{"GET", rolesPath + "?refresh=true", "", 400, "unrecognized parameter: [refresh]"},
		{"PUT", rolesPath + "/r?refresh=soon", `{}`, 400, "Unknown value for refresh: [soon]"},
		{"GET", rolesPath, `{}`, 400, "does not support having a body"},
	}
	for _, test := range tests {
		t.Run(test.method+" "+test.target, func(t *testing.T) {
			got := startWith(t).do(test.method, test.target, test.body)
			got.wantFragment(test.wantStatus, test.wantFragment)
			wantEqual(t, got.header.Get("X-Elastic-Product"), "Elasticsearch")
			wantEqual(t, len(got.keys()) > 0, true)
		})
	}
}

func TestMediaTypes(t *testing.T) {
	const vendor = "application/vnd.elasticsearch+json; compatible-with="
	tests := []struct {
		contentType, accept string
		wantStatus          int
		wantFragment        string
	}{
		{"application/json; charset=UTF-8", "*/*", 200, "created"},
		{vendor + "8", vendor + "8", 200, "created"},
		{"", "", 406, `"error":"Content-Type header is missing"`},
		{"text/plain", "", 406, `"error":"Content-Type header [text/plain] is not supported"`},
		{vendor + "9", "application/json", 400, "media_type_header_exception"},
		{vendor + "7", vendor + "7", 400, "media_type_header_exception"},
	}
	for _, test := range tests {
		t.Run(test.contentType, func(t *testing.T) {
			startWith(t).do("PUT", rolesPath+"/r", `{}`, "Content-Type", test.contentType, "Accept", test.accept).
				wantFragment(test.wantStatus, test.wantFragment)
		})
	}
}

func TestSizeLimits(t *testing.T) {
	c := start(t, simulator.Config{MaxBodyBytes: 4})
	longest := rolesPath + "/" + strings.Repeat("n", 4096-len("GET "+rolesPath+"/ HTTP/1.1"))
	c.get(longest).wantStatus(404)
	c.get(longest+"n").wantFragment(400, "An HTTP line is larger than 4096 bytes")
	c.do("GET", "/", "", "X-Padding", strings.Repeat("x", 16<<10)).wantFragment(400, "too_long_http_header_exception")
	c.do("PUT", rolesPath+"/fits", `{  }`).wantStatus(200)
	c.do("PUT", rolesPath+"/spills", `{   }`).wantStatus(413)
	c.wantStored("fits")
}
