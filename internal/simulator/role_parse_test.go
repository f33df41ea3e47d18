package simulator_test

import "testing"

func TestMalformedRoleFailsTheWholeRequest(t *testing.T) {
	const parse, illegal, content = "parse_exception", "illegal_argument_exception", "x_content_parse_exception"
	tests := []struct{ name, role, wantType, wantReason string }{
		{"not an object", `[]`, parse, "expected an object but found"},
		{"unknown key", `{"name":"bad"}`, parse, "unexpected field [name]"},
		{"key in another case", `{"Cluster":[]}`, parse, "unexpected field [Cluster]"},
		{"restriction", `{"restriction":{}}`, parse, "unexpected field [restriction]"},
		{"string for a list", `{"cluster":"all"}`, parse, "expected a string array"},
		{"number in a list", `{"run_as":[1]}`, parse, "expected a string array"},
		{"null indices", `{"indices":null}`, parse, "to be an array"},
		{"null applications", `{"applications":null}`, parse, "to be an array"},
		{"null remote_indices", `{"remote_indices":null}`, parse, "to be an array"},
		{"null remote_cluster", `{"remote_cluster":null}`, parse, "to be an array"},
		{"null metadata", `{"metadata":null}`, parse, "to be an object"},
		{"null description", `{"description":null}`, parse, "to be a string"},
		{"null global", `{"global":null}`, content, "failed to parse privilege"},
		{"entry not an object", `{"indices":["i"]}`, parse, "array of objects"},
		{"no names", `{"indices":[{"privileges":["read"]}]}`, parse, "missing required [names] field"},
		{"no privileges", `{"indices":[{"names":["i"]}]}`, parse, "missing required [privileges] field"},
		{"empty names", `{"indices":[{"names":[],"privileges":["read"]}]}`, parse, "cannot be an empty array"},
		{"empty privileges", `{"indices":[{"names":["i"],"privileges":[]}]}`, illegal, "at least one privilege"},
		{"unknown entry key", readEntry(`"implicitly_granted":true`), parse, "unexpected field [implicitly_granted]"},
		{"clusters in a local entry", readEntry(`"clusters":["c"]`), parse, "unexpected field [clusters]"},
		{"quoted boolean", readEntry(`"allow_restricted_indices":"true"`), parse, "to be a boolean"},
		{"query as a list", readEntry(`"query":[]`), parse, "field [query]"},
		{"null field_security", readEntry(`"field_security":null`), parse, "to be an object"},
		{"empty field_security", readEntry(`"field_security":{}`), parse, "must not be empty"},
		{"unknown field_security key", readEntry(`"field_security":{"deny":[]}`), parse, "only accepts options"},
		{"null grant", readEntry(`"field_security":{"grant":null}`), parse, "expected a string array"},
		{"except alone", readEntry(`"field_security":{"except":[]}`), parse, "requires grant if except is given"},
		{"except beyond grant", readEntry(`"field_security":{"grant":["a"],"except":["b"]}`), parse, "must be a subset"},
		{"unknown application key", `{"applications":[{"x":1}]}`, content, "unknown field [x]"},
		{"no resources", `{"applications":[{"application":"app","privileges":["p"]}]}`, parse, "missing required [resources]"},
		{"no application privileges", `{"applications":[{"application":"app","resources":["r"]}]}`, parse, "missing required [privileges]"},
		{"no application", `{"applications":[{"privileges":["p"],"resources":["r"]}]}`, illegal, "must have an application name"},
		{"empty resources", `{"applications":[{"application":"app","privileges":["p"],"resources":[]}]}`, illegal, "at least one resource"},
		{"no clusters", `{"remote_indices":[{"names":["i"],"privileges":["read"]}]}`, parse, "missing required [clusters]"},
		{"string clusters", `{"remote_indices":[{"clusters":"c"}]}`, parse, "expected a string array"},
		{"remote privilege", `{"remote_cluster":[{"clusters":["c"],"privileges":["all"]}]}`, parse, "only values allowed"},
		{"half a remote entry", `{"remote_cluster":[{"clusters":["c"]}]}`, parse, "must be defined when"},
		{"empty remote list", `{"remote_cluster":[{"clusters":[],"privileges":["monitor_stats"]}]}`, illegal, "must not be null or empty"},
		{"blank remote alias", `{"remote_cluster":[{"clusters":[" "],"privileges":["monitor_stats"]}]}`, illegal, "non-empty"},
		{"unknown global category", `{"global":{"x":{}}}`, content, "failed to parse privilege"},
		{"wrong global operation", `{"global":{"profile":{"manage":{"applications":[]}}}}`, content, "failed to parse privilege"},
		{"empty global names", `{"global":{"role":{"manage":{"indices":[{"names":[],"privileges":["read"]}]}}}}`, content, "non-empty lists"},
		{"unknown global privilege", `{"global":{"role":{"manage":{"indices":[{"names":["i"],"privileges":["x"]}]}}}}`, illegal, "unknown index privilege [x]"},
		{"failure store in global", `{"global":{"role":{"manage":{"indices":[{"names":["i"],"privileges":["read_failure_store"]}]}}}}`, illegal, "not supported as targets"},
		{"unknown data_source privilege", `{"global":{"data_source":[{"names":["i"],"privileges":["x"]}]}}`, illegal, "unsupported datasource privilege"},
		{"string in global", `{"global":{"data_source":[{"names":"i","privileges":["read"]}]}}`, content, "failed to parse privilege"},
		{"data_source as an object", `{"global":{"data_source":{}}}`, content, "expected an array"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			c := startWith(t)
			got := c.bulkPut(`"good":{},"bad":` + test.role)
			got.wantStatus(400)
			outer := got.exception()
			wantContains(t, outer.Reason, "[bulk_update_roles_request_payload] failed to parse field [roles]")
			wantContains(t, outer.CausedBy.Reason, "[roles] failed to parse field [bad]")
			fault := outer.CausedBy.CausedBy
			for fault.CausedBy != nil {
				fault = fault.CausedBy
			}
			wantEqual(t, fault.Type, test.wantType)
			wantContains(t, fault.Reason, test.wantReason)

			c.do("PUT", rolesPath+"/bad", test.role).wantFragment(400, test.wantReason)
			c.wantStored()
		})
	}
}

func TestStringListFaultIsFourDeep(t *testing.T) {
	const detail = `"type":"parse_exception",
		"reason":"could not parse field. expected a string array but found [VALUE_STRING] instead"`
	startWith(t).bulkPut("\n"+`"r":{"cluster":"all"}`).want(400, `{"status":400,"error":{
		"root_cause":[{`+detail+`}],
		"type":"x_content_parse_exception",
		"reason":"[2:5] [bulk_update_roles_request_payload] failed to parse field [roles]",
		"caused_by":{"type":"x_content_parse_exception","reason":"[2:5] [roles] failed to parse field [r]",
			"caused_by":{"type":"parse_exception","reason":"failed to parse role [r]","caused_by":{`+detail+`}}}}}`)
}

func TestExceptMustLieWithinGrant(t *testing.T) {
	tests := []struct {
		grant, except string
		wantStatus    int
	}{
		{`"*"`, `"anything*"`, 200},
		{`"user.*"`, `"user.secret","user.*.hash"`, 200},
		{`"a?c"`, `"abc"`, 200},
		{`"a","a?*"`, `"a*"`, 200},
		{`"title"`, `"_id"`, 200},
		{`"/a.+/"`, `"ab"`, 200},
		{`"a?*"`, `"a*"`, 400},
		{`"a?"`, `"a*"`, 400},
		{`"user.*"`, `"*.secret"`, 400},
		{`"a\\*"`, `"ab"`, 400},
		{``, `"a"`, 400},
	}
	for _, test := range tests {
		t.Run(test.grant+" except "+test.except, func(t *testing.T) {
			role := readEntry(`"field_security":{"grant":[` + test.grant + `],"except":[` + test.except + `]}`)
			startWith(t).do("PUT", rolesPath+"/r", role).wantStatus(test.wantStatus)
		})
	}
}
