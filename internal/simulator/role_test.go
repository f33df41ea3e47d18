package simulator_test

import (
	"strings"
	"testing"
)

func TestGetReshapesTheRole(t *testing.T) {
	entry := func(members string) string { return readEntry(members + `"allow_restricted_indices":false`) }
	tests := []struct{ name, sent, want string }{
		{"empty", `{}`, `{}`},
		{"defaults", `{"cluster":null,"run_as":null,"description":"","global":{},"remote_indices":[],"remote_cluster":[]}`, `{}`},
		{"dropped keys", `{"type":"role","transient_metadata":{"enabled":false},"metadata_flattened":{"k":1}}`, `{}`},
		{"no tidying", `{"cluster":["MONITOR","all","all"]}`, `{"cluster":["MONITOR","all","all"]}`},
		{"alias and lone name", `{"index":[{"names":"i","privileges":["read"]}]}`, entry(``)},
		{"null query", readEntry(`"query":null`), entry(``)},
		{"empty query", readEntry(`"query":""`), entry(``)},
		{"string query", readEntry(`"query":"{ \"match_all\": {} }"`), entry(`"query":"{ \"match_all\": {} }",`)},
		{
			"object query", readEntry(`"query":{ "range": {"f": {"lt":"\u003c\n\u001f", "gt":1.50}} }`),
			entry(`"query":"{\"range\":{\"f\":{\"lt\":\"<\\n\\u001F\",\"gt\":1.5}}}",`),
		},
		{"no fields", readEntry(`"field_security":{"grant":[]}`), entry(`"field_security":{"grant":[]},`)},
		{"empty except", readEntry(`"field_security":{"grant":["*"],"except":[]}`), entry(`"field_security":{"grant":["*"],"except":[]},`)},
		{
			"no remote clusters", `{"remote_indices":[{"names":"i","privileges":["read"],"clusters":[],"allow_restricted_indices":true}]}`,
			`{"remote_indices":[{"names":["i"],"privileges":["read"],"clusters":[],"allow_restricted_indices":true}]}`,
		},
		{
			"inherited remote privileges", `{"remote_cluster":[{"clusters":["a"],"privileges":["monitor_stats"]},{"clusters":["b"]}]}`,
			`{"remote_cluster":[{"clusters":["a"],"privileges":["monitor_stats"]},{"clusters":["b"],"privileges":["monitor_stats"]}]}`,
		},
		{
			"numbers", `{"metadata":{"n":[9007199254740993,-0,1.10,1e3,1.0,1e7,0.001,-0.00012,0.10000000000000001,1e999,null]}}`,
			`{"metadata":{"n":[9007199254740993,0,1.1,1000.0,1.0,1.0E7,0.001,-1.2E-4,0.1,"Infinity",null]}}`,
		},
		{"unset global", `{"global":{"application":{},"profile":{},"role":{},"data_source":[]}}`, `{}`},
		{
			"one global category", `{"global":{"application":{"manage":{"applications":["b","a","b"]}}}}`,
			`{"global":{"application":{"manage":{"applications":["b","a"]}},"profile":{},"role":{},"data_source":[]}}`,
		},
		{
			"empty global list", `{"global":{"role":{"manage":{"indices":[]}}}}`,
			`{"global":{"application":{},"profile":{},"role":{"manage":{"indices":[]}},"data_source":[]}}`,
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			c := startWith(t)
			c.bulkPut(`"r":`+test.sent).want(200, `{"created":["r"]}`)
			c.get(rolesPath+"/r").want(200, `{"r":`+shown(t, test.want)+`}`)
			c.bulkPut(`"r":`+string(c.Roles()["r"])).want(200, `{"noop":["r"]}`)
		})
	}
}

func TestMetadataKeyOrderIsLost(t *testing.T) {
	const metadata = `{"a":1,"b":2,"c":3,"d":4}`
	c := startWith(t)
	c.mustPut("r", `{"metadata":`+metadata+`}`)
	got := string(c.Roles()["r"])
	wantJSON(t, got, shown(t, `{"metadata":`+metadata+`}`))
	if strings.Contains(got, metadata) {
		t.Errorf("the order survived: %s", got)
	}
}
