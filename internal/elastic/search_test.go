package elastic

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
	"terraform-provider-esroles/internal/wildcard"
	"terraform-provider-esroles/internal/work"
)

const (
	aSearch   = "POST /_security/_query/role"
	aDownload = "GET /_security/role"
)

func isRoleSearch(r proxy.Request) bool { return r.Method+" "+r.Path == aSearch }

func wantRequests(t *testing.T, sim *proxy.Simulated, want ...string) {
	t.Helper()
	var got []string
	for _, request := range sim.Requests() {
		got = append(got, strings.TrimSuffix(request.Method+" "+request.Path+"?"+request.Query.Encode(), "?"))
	}
	sim.ClearRequests()
	if !slices.Equal(got, want) {
		t.Errorf("requests %q, want %q", got, want)
	}
}

func simulateWithRoles(t *testing.T, names ...string) (*proxy.Simulated, *Client) {
	t.Helper()
	sim := proxy.Simulate(simulator.Config{})
	client := connect(t, sim)
	roles := map[string]role.Role{}
	for _, name := range names {
		roles[name] = role.Role{}
	}
	if itemErrors := client.WriteRoles(t.Context(), roles, nil, RefreshNow); len(itemErrors) > 0 {
		t.Fatal(itemErrors)
	}
	sim.ClearRequests()
	return sim, client
}

func numberedNames(format string, count int) (names []string) {
	for i := range count {
		names = append(names, fmt.Sprintf(format, i))
	}
	return names
}

func TestListingDownloadsAllRolesOnlyForAKnownCause(t *testing.T) {
	failedSearch := func(reason string) proxy.Effect {
		return proxy.RawAnswer(400, "application/json", `{"error":{"root_cause":[{"type":"query_shard_exception","reason":"`+
			reason+`"}],"type":"search_phase_execution_exception","reason":"all shards failed"},"status":400}`)
	}
	tests := map[string]struct {
		effect    proxy.Effect
		wantError string
	}{
		"no query API":      {effect: proxy.RawAnswer(400, "application/json", `{"error":"no handler found for uri [/_security/_query/role] and method [POST]"}`)},
		"expensive queries": {effect: failedSearch("queries cannot be executed against runtime fields while [search.allow_expensive_queries] is set to [false].")},
		"no Painless":       {effect: failedSearch("script_lang not supported [painless]")},
		"too many IDs":      {failedSearch("Too many ids specified"), "Too many ids specified"},
		"a bad field":       {proxy.Reject(400, "illegal_argument_exception", "Field [x] is not allowed"), "Field [x]"},
		"a proxy's refusal": {proxy.RawAnswer(400, "text/html", "Bad Request"), "HTTP 400"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			sim, client := simulateWithRoles(t, "a", "b")
			sim.Inject(proxy.Fault{Match: isRoleSearch, Effect: test.effect})
			found, err := client.ListRoles(t.Context(), wildcard.List{wildcard.Parse("a*")}, nil)
			if test.wantError == "" {
				wantRequests(t, sim, aSearch, aDownload)
				if err != nil || len(found) != 1 {
					t.Errorf("got %v, %v", found, err)
				}
				return
			}
			wantRequests(t, sim, aSearch)
			if err == nil || !strings.Contains(err.Error(), test.wantError) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestRefusedSearchForMissingRolesIsAnError(t *testing.T) {
	sim, client := simulateWithRoles(t)
	sim.Inject(proxy.Fault{Match: isRoleSearch, Effect: proxy.Reject(400, "parsing_exception", "unknown query")})
	if _, err := client.GetRoles(t.Context(), []string{"a"}); err == nil {
		t.Error("the refusal was hidden")
	}
	wantRequests(t, sim, "GET /_security/role/a", "GET /_security/settings?master_timeout=5s", aSearch)
}

func TestSearchesStayUnderTheLimitsOnClauses(t *testing.T) {
	sim, client := simulateWithRoles(t, "r0", "r1499", "stray")
	wantClauses := func(kind string, want ...int) {
		t.Helper()
		var got []int
		for _, request := range sim.Requests() {
			got = append(got, strings.Count(string(request.Body), `"`+kind+`":`))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s clauses by request: %v, want %v", kind, got, want)
		}
	}

	strays, err := client.ListRoles(t.Context(), wildcard.Everything, numberedNames("r%d", 10_001))
	if names := slices.Collect(maps.Keys(strays)); err != nil || !slices.Equal(names, []string{"stray"}) {
		t.Errorf("got %v, %v", names, err)
	}
	wantClauses("terms", 0)
	wantClauses("ids", 2)

	sim.ClearRequests()
	many := work.Map(numberedNames("r%d", 1500), wildcard.Parse)
	if found, err := client.ListRoles(t.Context(), many, nil); len(found) != 2 {
		t.Errorf("got %v, %v", found, err)
	}
	wantClauses("wildcard", 500, 500, 500)
}

func TestSearchesAreSplitAfterA413(t *testing.T) {
	names := numberedNames("a,%02d", 40)
	sim, client := simulateWithRoles(t, append(names, "stray")...)
	sim.Inject(proxy.Fault{
		Match:  func(r proxy.Request) bool { return len(r.Body) > 400 },
		Effect: proxy.RawAnswer(413, "text/html", "too large"),
	})
	check := func(found Roles, err error, wantRoles int, wantStatuses ...int) {
		t.Helper()
		if err != nil || len(found) != wantRoles || !slices.Equal(statuses(sim), wantStatuses) {
			t.Errorf("%d roles, statuses %v, error %v", len(found), statuses(sim), err)
		}
		sim.ClearRequests()
	}
	found, err := client.GetRoles(t.Context(), names)
	check(found, err, 40, 413, 200, 200)
	found, err = client.ListRoles(t.Context(), work.Map(names[:16], wildcard.Parse), nil)
	check(found, err, 16, 413, 200, 200)
	found, err = client.ListRoles(t.Context(), wildcard.Everything, names)
	check(found, err, 1, 413, 200)
}

func TestRecoveryCheckDropsATimeoutThatTheServerRefuses(t *testing.T) {
	sim, client := simulateWithRoles(t)
	sim.Inject(proxy.Fault{
		Match: func(r proxy.Request) bool { return r.Query.Has("master_timeout") },
		Effect: proxy.Reject(400, "illegal_argument_exception",
			"request [/_security/settings] contains unrecognized parameter: [master_timeout]"),
	})
	for range 2 {
		if recovered, err := client.awaitRecovery(t.Context()); !recovered {
			t.Errorf("not recovered: %v", err)
		}
	}
	wantRequests(t, sim, "GET /_security/settings?master_timeout=5s", "GET /_security/settings", "GET /_security/settings")
}
