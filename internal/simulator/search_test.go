package simulator_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/simulator"
)

const nativeOnly = `"query":{"bool":{"must_not":{"term":{"metadata._reserved":true}}}}`

func startWithTeams(t *testing.T) cluster {
	t.Helper()
	c := startWith(t)
	c.mustPut("team-a", `{"description":"first","metadata":{"owner":"x","n":1,"o":{"tags":["p","s"]}}}`)
	c.mustPut("team-b", `{"metadata":{"owner":"y","gone":null,"o":{"tags":"q"}}}`)
	c.mustPut("other", withApplication("app", "use"))
	return c
}

func TestQueries(t *testing.T) {
	const teams = `{"prefix":{"name":"team-"}}`
	tests := []struct{ query, want string }{
		{`{"term":{"name":"viewer"}}`, "viewer"},
		{`{"term":{"name":"Other"}}`, ""},
		{`{"term":{"metadata.owner":{"value":"x"}}}`, "team-a"},
		{`{"term":{"metadata.n":"1"}}`, "team-a"},
		{`{"term":{"metadata.o.tags":"s"}}`, "team-a"},
		{`{"term":{"metadata":"y"}}`, "team-b"},
		{`{"term":{"applications.privileges":"use"}}`, "other"},
		{`{"terms":{"name":["other","team-b","missing"]}}`, "other team-b"},
		{`{"match":{"description":{"query":"first"}}}`, "team-a"},
		{`{"ids":{"values":["role-other","team-a"]}}`, "other"},
		{teams, "team-a team-b"},
		{`{"wildcard":{"name":"t*m-?"}}`, "team-a team-b"},
		{`{"exists":{"field":"metadata.owner"}}`, "team-a team-b"},
		{`{"exists":{"field":"metadata.gone"}}`, ""},
		{`{"bool":{"filter":` + teams + `,"must_not":[{"term":{"metadata.owner":"x"}}]}}`, "team-b"},
		{`{"bool":{"should":[` + teams + `,{"term":{"name":"other"}}]}}`, "other team-a team-b"},
		{`{"bool":{"must":` + teams + `,"should":{"term":{"name":"team-a"}}}}`, "team-a team-b"},
		{`{"bool":{"must":` + teams + `,"should":{"term":{"name":"team-a"}},"minimum_should_match":1}}`, "team-a"},
	}
	for _, test := range tests {
		t.Run(test.query, func(t *testing.T) {
			got := startWithTeams(t).query(`{"sort":"name","query":` + test.query + `}`)
			wantEqual(t, strings.Join(got.names(), " "), test.want)
			wantEqual(t, got.Total, len(got.Roles))
		})
	}
}

func TestQueryAnswerShape(t *testing.T) {
	c := startWith(t, "r")
	c.do("GET", queryPath, `{`+nativeOnly+`}`).want(200, `{"total":1,"count":1,"roles":[`+shown(t, `{"name":"r"}`)+`]}`)
	c.do("POST", queryPath, `{`+nativeOnly+`,"sort":["name","description"]}`).
		want(200, `{"total":1,"count":1,"roles":[`+shown(t, `{"name":"r","_sort":["r",null]}`)+`]}`)
	for _, body := range []string{``, `{"query":{"match_all":{}}}`} {
		got := c.query(body)
		wantEqual(t, []int{got.Total, got.Count}, []int{30, 10})
	}
}

func TestSortingAndPaging(t *testing.T) {
	tests := []struct{ members, want string }{
		{`"sort":[{"name":"desc"}]`, "team-b team-a other"},
		{`"sort":{"metadata.owner":{"order":"desc"}}`, "team-b team-a other"},
		{`"sort":"metadata.o.tags"`, "team-a team-b other"},
		{`"sort":{"metadata.o.tags":"desc"}`, "team-a team-b other"},
		{`"sort":"name","from":1,"size":1`, "team-a"},
		{`"search_after":["p"],"sort":"name"`, "team-a team-b"},
		{`"sort":["description","name"],"search_after":[null,"other"]`, "team-b"},
		{`"size":0`, ""},
		{`"from":9990`, ""},
	}
	for _, test := range tests {
		t.Run(test.members, func(t *testing.T) {
			got := startWithTeams(t).query(`{` + nativeOnly + `,` + test.members + `}`)
			wantEqual(t, strings.Join(got.names(), " "), test.want)
			wantEqual(t, got.Total, 3)
		})
	}
}

func TestUnreadableRoleShortensAPage(t *testing.T) {
	c := startWith(t)
	c.bulkPut(`"a":{},"b ":{},"c":{}`)
	got := c.query(`{` + nativeOnly + `,"sort":"name","size":2}`)
	wantEqual(t, got.names(), []string{"a"})
	wantEqual(t, []int{got.Total, got.Count}, []int{3, 1})
}

func manyRoles(count int, role string) string {
	members := make([]string, count)
	for i := range members {
		members[i] = fmt.Sprintf(`"r%05d":%s`, i, role)
	}
	return `{"roles":{` + strings.Join(members, ",") + `}}`
}

func TestSearchAfterPassesTheResultWindow(t *testing.T) {
	const count = 10_001
	c := startWith(t)
	c.do("POST", rolesPath, manyRoles(count, `{}`)).wantStatus(200)
	for _, field := range []string{"name", "_doc"} {
		request := `{` + nativeOnly + `,"size":10000,"sort":["` + field + `"]`
		first := c.query(request + `}`)
		second := c.query(request + `,"search_after":` + string(first.Roles[first.Count-1].Sort) + `}`)
		names := append(first.names(), second.names()...)
		wantEqual(t, slices.IsSorted(names), field == "name")
		slices.Sort(names)
		wantEqual(t, []int{second.Total, second.Count, len(slices.Compact(names))}, []int{count, 1, count})
	}
}

func TestRefusedSearches(t *testing.T) {
	tests := map[string]string{
		"unknown field [pit]":       `{"pit":{}}`,
		"cannot be negative":        `{"size":-1}`,
		"Result window":             `{"from":1,"size":10000}`,
		"at least one field":        `{"search_after":["a"]}`,
		"but sort has 1":            `{"sort":"name","search_after":["a","b"]}`,
		"must be set to 0":          `{"sort":"name","search_after":["a"],"from":1}`,
		"search_after value":        `{"sort":"_doc","search_after":["a"]}`,
		"[asc] or [desc]":           `{"sort":{"name":"up"}}`,
		"Field [indices]":           `{"sort":"indices"}`,
		"Field [cluster]":           `{"query":{"term":{"cluster":"all"}}}`,
		"Query type [regexp]":       `{"query":{"regexp":{"name":"a"}}}`,
		"empty clause":              `{"query":{}}`,
		"[term] query does not":     `{"query":{"term":{"name":{"value":"a","case_insensitive":true}}}}`,
		"expected an array":         `{"query":{"terms":{"name":"a"}}}`,
		"maximum of [65536]":        `{"query":{"terms":{"name":[` + strings.Repeat(`"a",`, 65_536) + `"a"]}}}`,
		"[bool] unknown field [or]": `{"query":{"bool":{"or":[]}}}`,
	}
	for reason, body := range tests {
		t.Run(reason, func(t *testing.T) {
			startWith(t).do("POST", queryPath, body).wantFragment(400, reason)
		})
	}
}

func BenchmarkFiftyThousandRoles(b *testing.B) {
	const count, pageSize = 50_000, 1000
	server := simulator.New(simulator.Config{})
	roles := manyRoles(count, `{"cluster":["monitor"],"metadata":{"owner":"x"},"indices":[{"names":["logs-*"],
		"privileges":["read"],"field_security":{"grant":["a.*"],"except":["a.b"]},"query":{"term":{"team":"x"}}}]}`)
	serveDirectly(server, "POST", rolesPath, roles)

	b.Run("bulk put", func(b *testing.B) {
		for b.Loop() {
			serveDirectly(server, "POST", rolesPath, roles)
		}
	})
	b.Run("get all", func(b *testing.B) {
		for b.Loop() {
			serveDirectly(server, "GET", rolesPath, "")
		}
	})
	b.Run("all pages", func(b *testing.B) {
		for b.Loop() {
			for i := 0; i < count; i += pageSize {
				serveDirectly(server, "POST", queryPath,
					fmt.Sprintf(`{%s,"size":%d,"sort":"name","search_after":["r%05d"]}`, nativeOnly, pageSize, i))
			}
		}
	})
}
