package simulator_test

import (
	"fmt"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-esroles/internal/simulator"
)

func TestBulkPutMerges(t *testing.T) {
	const (
		application = `"application":{"manage":{"applications":["a"]}}`
		profile     = `"profile":{"write":{"applications":["p"]}}`
		dataSource  = `"data_source":[{"names":["d"],"privileges":["read"]}]`
	)
	tests := []struct{ name, stored, sent, wantOutcome, want string }{
		{
			"lists and description are cleared",
			`{"cluster":["all"],"run_as":["u"],"description":"d","indices":[{"names":"i","privileges":["read"]}],
			  "remote_cluster":[{"clusters":["c"],"privileges":["monitor_stats"]}]}`,
			`{}`, "updated", `{}`,
		},
		{"metadata stays", `{"metadata":{"a":1}}`, `{}`, "noop", `{"metadata":{"a":1}}`},
		{"nested keys stay", `{"metadata":{"o":{"a":1}}}`, `{"metadata":{"o":{"b":2}}}`, "updated", `{"metadata":{"o":{"a":1,"b":2}}}`},
		{"null stays as null", `{"metadata":{"a":{"b":1}}}`, `{"metadata":{"a":null}}`, "updated", `{"metadata":{"a":null}}`},
		{"arrays are replaced", `{"metadata":{"a":[{"b":1}]}}`, `{"metadata":{"a":[{}]}}`, "updated", `{"metadata":{"a":[{}]}}`},
		{
			"global stays", `{"global":{` + application + `,` + dataSource + `}}`, `{}`, "noop",
			`{"global":{` + application + `,"profile":{},"role":{},` + dataSource + `}}`,
		},
		{
			"categories add up but data_source goes", `{"global":{` + application + `,` + dataSource + `}}`,
			`{"global":{"application":{},` + profile + `}}`, "updated",
			`{"global":{` + application + `,` + profile + `,"role":{},"data_source":[]}}`,
		},
		{
			"a category can be emptied", `{"global":{` + profile + `}}`, `{"global":{"profile":{"write":{"applications":[]}}}}`, "updated",
			`{"global":{"application":{},"profile":{"write":{"applications":[]}},"role":{},"data_source":[]}}`,
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			c := startWith(t)
			c.mustPut("r", test.stored)
			c.bulkPut(`"r":`+test.sent).want(200, `{"`+test.wantOutcome+`":["r"]}`)
			wantJSON(t, string(c.Roles()["r"]), shown(t, test.want))
		})
	}
}

func TestWhatCountsAsAChange(t *testing.T) {
	compactQuery := readEntry(`"query":"{\"range\":{\"f\":{\"gt\":1,\"lt\":2}}}"`)
	tests := []struct{ name, stored, sent, want string }{
		{"key order", `{"run_as":[],"metadata":{"a":1,"b":[{"c":1,"d":2}]}}`, `{"metadata":{"b":[{"d":2,"c":1}], "a":1}}`, "noop"},
		{"defaults", withPattern("i"), readEntry(`"allow_restricted_indices":false,"query":""`), "noop"},
		{"query as an object", compactQuery, readEntry(`"query":{"range": {"f": {"gt": 1, "lt": 2}}}`), "noop"},
		{"same double", `{"metadata":{"n":1.1}}`, `{"metadata":{"n":1.10}}`, "noop"},
		{"list order", `{"cluster":["all","none"]}`, `{"cluster":["none","all"]}`, "updated"},
		{"privilege case", `{"cluster":["all"]}`, `{"cluster":["ALL"]}`, "updated"},
		{"query key order", compactQuery, readEntry(`"query":{"range":{"f":{"lt":2,"gt":1}}}`), "updated"},
		{"query spaces", compactQuery, strings.Replace(compactQuery, ":1", ": 1", 1), "updated"},
		{"empty except", readEntry(`"field_security":{"grant":[]}`), readEntry(`"field_security":{"grant":[],"except":[]}`), "updated"},
		{"integer to double", `{"metadata":{"n":1}}`, `{"metadata":{"n":1.0}}`, "updated"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			c := startWith(t)
			c.mustPut("r", test.stored)
			c.bulkPut(`"r":`+test.sent).want(200, `{"`+test.want+`":["r"]}`)
		})
	}
}

func TestSearchesSeeOnlyRefreshedData(t *testing.T) {
	const both = `{"query":{"terms":{"name":["old","new"]}}}`
	refreshers := map[string]func(cluster){
		"Refresh":       func(c cluster) { c.Refresh() },
		"another write": func(c cluster) { c.bulkPut(`"other":{}`) },
		"wait_for":      func(c cluster) { c.do("PUT", rolesPath+"/other?refresh=wait_for", `{}`) },
	}
	for name, refresh := range refreshers {
		t.Run(name, func(t *testing.T) {
			c := start(t, simulator.Config{RefreshInterval: time.Hour})
			c.mustPut("old", `{}`)
			c.do("POST", rolesPath+"?refresh=false", `{"roles":{"new":{}}}`)
			c.do("DELETE", rolesPath+"/old?refresh=false", "")

			c.wantStored("new")
			wantEqual(t, c.get(rolesPath+"/old,new").keys(), []string{"new"})
			wantEqual(t, c.query(both).names(), []string{"old"})
			c.get(rolesPath).wantFragment(200, `"old"`)

			refresh(c)
			wantEqual(t, c.query(both).names(), []string{"new"})
			c.get(rolesPath).wantFragment(200, `"new"`)
		})
	}
}

// serveDirectly needs no socket, so it works under the fake clock of synctest.
func serveDirectly(server *simulator.Server, method, target, body string) string {
	request := httptest.NewRequest(method, target, strings.NewReader(body))
	request.SetBasicAuth(simulator.Username, simulator.Password)
	request.Header.Set("Content-Type", "application/json")
	recorder := httptest.NewRecorder()
	server.ServeHTTP(recorder, request)
	return recorder.Body.String()
}

func TestRefreshComesByItselfAfterASecond(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		server := simulator.New(simulator.Config{})
		searchable := func() []string {
			return decode[page](t, serveDirectly(server, "POST", queryPath, `{"query":{"prefix":{"name":"team"}}}`)).names()
		}
		serveDirectly(server, "PUT", rolesPath+"/team1?refresh=false", `{}`)
		time.Sleep(999 * time.Millisecond)
		wantEqual(t, searchable(), nil)

		time.Sleep(time.Millisecond)
		serveDirectly(server, "PUT", rolesPath+"/team2?refresh=false", `{}`)
		wantEqual(t, searchable(), []string{"team1"})

		time.Sleep(time.Second)
		wantEqual(t, len(searchable()), 2)
	})
}

func TestConcurrentMergesLoseNothing(t *testing.T) {
	const writers = 16
	server := simulator.New(simulator.Config{})
	var group sync.WaitGroup
	for i := range writers {
		group.Go(func() {
			serveDirectly(server, "POST", rolesPath, fmt.Sprintf(`{"roles":{"r":{"metadata":{"k%d":1}}}}`, i))
			serveDirectly(server, "POST", queryPath, `{"sort":["name"]}`)
		})
	}
	group.Wait()
	role := decode[struct{ Metadata map[string]int }](t, string(server.Roles()["r"]))
	wantEqual(t, len(role.Metadata), writers)
}
