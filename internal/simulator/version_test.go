package simulator_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/simulator"
)

func withIndexPrivilege(privilege string) string {
	return `{"indices":[{"names":["i"],"privileges":["` + privilege + `"]}]}`
}

func withManagedRoles(privilege string) string {
	return `{"global":{"role":{"manage":{"indices":[{"names":["i"],"privileges":["` + privilege + `"]}]}}}}`
}

func TestNewRefusesAVersionItCannotModel(t *testing.T) {
	for version, want := range map[string]string{"8.13.4": "older than 8.14.0", "9.5": "major.minor.patch", "latest": "major.minor.patch"} {
		t.Run(version, func(t *testing.T) {
			defer func() { wantContains(t, fmt.Sprint(recover()), want) }()
			simulator.New(simulator.Config{Profile: simulator.Profile{Version: version}})
		})
	}
}

func TestVersionIsReportedAsGiven(t *testing.T) {
	startVersion(t, "8.16.2-SNAPSHOT").get("/").wantFragment(200, `"number":"8.16.2-SNAPSHOT","build_flavor":"default"`)
}

func TestBulkAndQueryAPIsArriveIn815(t *testing.T) {
	old := startProfile(t, "8.14")
	old.bulkPut(`"r":{}`).want(400, `{"error":"no handler found for uri [/_security/role] and method [POST]"}`)
	old.do("DELETE", rolesPath, `{"names":["r"]}`).wantFragment(405, "allowed: [GET, POST]")
	old.do("POST", queryPath, `{}`).wantFragment(400, "no handler found")
	old.get(queryPath).wantFragment(400, "no handler found")
	old.do("PUT", rolesPath+"/r", `{}`).wantStatus(200)
	old.get("/_security/_query/user").wantStatus(200)

	c := startProfile(t, "8.15")
	c.bulkPut(`"r":{}`).want(200, `{"created":["r"]}`)
	wantEqual(t, c.query(`{}`).names(), []string{"r"})
	c.do("DELETE", rolesPath, `{"names":["r"]}`).want(200, `{"deleted":["r"]}`)
}

func TestWhatEachVersionAccepts(t *testing.T) {
	const lenient, strict = "8.19.9 9.0.8 9.1.9 9.2.3", "8.19.10 9.1.10 9.2.4 9.3.0"
	tests := []struct{ name, role, acceptedBy, refusedBy, wantReason string }{
		{"description", `{"description":""}`, "8.15.0", "8.14.3", "unexpected field [description]"},
		{"remote_cluster", `{"remote_cluster":[]}`, "8.15.0", "8.14.3", "unexpected field [remote_cluster]"},
		{"global.role", withManagedRoles("read"), "8.16.0", "8.15.5", "one of [application, profile] but"},
		{"global.role privilege", withManagedRoles("x"), "8.18.0 9.0.0", "8.19.0 9.1.0", "unknown index privilege [x]"},
		{"global.data_source", `{"global":{"data_source":[]}}`, "9.5.0 10.0.0", "9.4.0", "one of [application, profile, role] but"},
		{"monitor_stats", `{"cluster":["monitor_stats"]}`, "8.17.0 9.0.0", "8.16.6", "monitor_snapshot,monitor_text_structure"},
		{"remote monitor_stats", `{"remote_cluster":[{"clusters":["c"],"privileges":["monitor_stats"]}]}`, "8.17.0", "8.16.6", "[monitor_enrich] are the only"},
		{"failure store", withIndexPrivilege("read_failure_store"), "8.19.0 9.1.0", "8.18.0 9.0.8", "unknown index privilege"},
		{"monitor_esql", `{"cluster":["monitor_esql"]}`, "9.1.0", "8.19.0 9.0.0", "unknown cluster privilege"},
		{"views", withIndexPrivilege("create_view"), "9.4.0", "9.3.0", "unknown index privilege"},
		{"reindex", `{"cluster":["manage_reindex"]}`, "9.5.0", "9.4.0", "unknown cluster privilege"},
		{"selector", withPattern("a::data"), "8.18.0 9.0.0", "8.19.0 9.1.0", "selectors [::]"},
		{"comma", withPattern("a,b"), lenient, strict, "commas"},
		{"bad regex", withPattern("/(a"), lenient, strict, "invalid regular expression"},
	}
	for _, test := range tests {
		for version := range strings.FieldsSeq(test.acceptedBy) {
			t.Run(test.name+" accepted by "+version, func(t *testing.T) {
				startVersion(t, version).do("PUT", rolesPath+"/r", test.role).wantStatus(200)
			})
		}
		for version := range strings.FieldsSeq(test.refusedBy) {
			t.Run(test.name+" refused by "+version, func(t *testing.T) {
				startVersion(t, version).do("PUT", rolesPath+"/r", test.role).wantFragment(400, test.wantReason)
			})
		}
	}
}

func TestGlobalIsPaddedWithTheCategoriesOfTheVersion(t *testing.T) {
	const sent = `"profile":{"write":{"applications":["app"]}}`
	for version, padding := range map[string]string{
		"8.15.0": `"application":{}`,
		"8.16.0": `"application":{},"role":{}`,
		"9.4.0":  `"application":{},"role":{}`,
		"9.5.0":  `"application":{},"role":{},"data_source":[]`,
	} {
		t.Run(version, func(t *testing.T) {
			c := startVersion(t, version)
			c.mustPut("r", `{"global":{`+sent+`}}`)
			c.bulkPut(`"r":{}`).want(200, `{"noop":["r"]}`)
			wantJSON(t, string(c.Roles()["r"]), shown(t, `{"global":{`+sent+`,`+padding+`}}`))
		})
	}
}

func TestBuiltinPrivilegesFollowTheVersion(t *testing.T) {
	for version, want := range map[string]map[string]int{
		"8.14.0": {"cluster": 61, "index": 22},
		"8.15.0": {"cluster": 61, "index": 22, "remote_cluster": 1},
		"8.19.0": {"cluster": 62, "index": 24, "remote_cluster": 2},
		"9.0.0":  {"cluster": 62, "index": 22, "remote_cluster": 2},
		"9.5.0":  {"cluster": 66, "index": 28, "remote_cluster": 2},
	} {
		t.Run(version, func(t *testing.T) {
			counts := map[string]int{}
			for kind, names := range decode[map[string][]string](t, startVersion(t, version).get(builtinPath).body) {
				counts[kind] = len(names)
			}
			wantEqual(t, counts, want)
		})
	}
}

func TestQueriesFindBuiltinRolesFrom818(t *testing.T) {
	for version, want := range map[string]int{"8.17.9": 0, "8.18.0": 1, "9.0.0": 1} {
		t.Run(version, func(t *testing.T) {
			c := startVersion(t, version)
			wantEqual(t, c.query(`{"query":{"term":{"name":"viewer"}}}`).Total, want)
			c.get(rolesPath).wantFragment(200, `"viewer"`)
		})
	}
}

func TestLegacyBuiltinRolesEndWith8(t *testing.T) {
	old := startVersion(t, "8.19.0")
	old.get(rolesPath+"/apm_user").wantFragment(200, "_reserved")
	old.do("PUT", rolesPath+"/apm_user", `{}`).wantFragment(400, "is reserved")
	startVersion(t, "9.0.0").do("PUT", rolesPath+"/apm_user", `{}`).wantStatus(200)
}

func TestBuiltinRolesHaveNoDescriptionIn814(t *testing.T) {
	roles := decode[map[string]map[string]json.RawMessage](t, startProfile(t, "8.14").get(rolesPath+"/viewer").body)
	wantEqual(t, string(roles["viewer"]["metadata"]), `{"_reserved":true}`)
	wantEqual(t, roles["viewer"]["description"], nil)
}

func TestBulkDeleteIsSilentUntilTheSecurityIndexExists(t *testing.T) {
	const request, notFound = `{"names":["r"]}`, `{"not_found":["r"]}`
	c := startVersion(t, "8.17.0")
	c.do("DELETE", rolesPath, request).want(200, `{}`)
	c.mustPut("other", `{}`)
	c.Delete("other")
	c.do("DELETE", rolesPath, request).want(200, notFound)

	startVersion(t, "8.18.0").do("DELETE", rolesPath, request).want(200, notFound)
	withUser := simulator.Config{Profile: simulator.Profiles["8.15"], Accounts: []simulator.Account{{Username: "ann"}}}
	start(t, withUser).do("DELETE", rolesPath, request).want(200, notFound)
}

func TestParametersAndMediaTypesFollowTheVersion(t *testing.T) {
	const vendor = "application/vnd.elasticsearch+json; compatible-with="
	c := startProfile(t, "8.15")
	c.do("GET", "/", "", "Accept", vendor+"7").wantStatus(200)
	c.do("GET", "/", "", "Accept", vendor+"9").wantFragment(400, "media_type_header_exception")
	c.get(rolesPath+"?include_implicit=true").wantFragment(400, "unrecognized parameter")
	startProfile(t, "9.5").get(rolesPath + "?include_implicit=true").wantStatus(200)
}
