package elastic

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

// withHolders has the roles "held", "mapped" and "spare". Only the last user holds the first.
func withHolders(t *testing.T, users int) *proxy.Simulated {
	accounts := make([]simulator.Account, users)
	for i := range accounts {
		accounts[i].Username = fmt.Sprintf("u%05d", i)
	}
	accounts[users-1].Roles = []string{"held", "gone", "superuser"}
	sim := proxy.Simulate(simulator.Config{Accounts: accounts, RoleMappings: map[string][]string{"sso": {"mapped"}}})
	for _, name := range []string{"held", "mapped", "spare"} {
		if err := sim.Put(name, `{}`); err != nil {
			t.Fatal(err)
		}
	}
	return sim
}

// answering makes a path give a body, for some requests after the first few.
func answering(path string, skip, times int, body string) proxy.Fault {
	return proxy.Fault{
		Match: func(request proxy.Request) bool { return request.Path == path },
		Skip:  skip, Times: times, Effect: proxy.RawAnswer(http.StatusOK, "application/json", body),
	}
}

func pageOfOne(total int, name string) string {
	return fmt.Sprintf(`{"total":%d,"count":1,"users":[{"username":%q,"roles":[],"enabled":true}]}`, total, name)
}

const noUsers = `{"total":0,"count":0,"users":[]}`

func TestHoldersAreComplete(t *testing.T) {
	tests := map[string]struct {
		users  int
		faults []proxy.Fault
	}{
		"past the search window":     {10_050, nil},
		"a short page":               {3, []proxy.Fault{answering(queryUsersPath, 0, 1, pageOfOne(3, "u00000"))}},
		"an unrecovered first page":  {3, []proxy.Fault{answering(queryUsersPath, 0, 2, noUsers)}},
		"an unrecovered later page":  {pageSize + 1, []proxy.Fault{answering(queryUsersPath, 1, 1, noUsers)}},
		"a user added between pages": {3, []proxy.Fault{answering(queryUsersPath, 0, 1, pageOfOne(2, "u00001"))}},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			sim := withHolders(t, test.users)
			for _, fault := range test.faults {
				sim.Inject(fault)
			}
			got, err := connect(t, sim).Holders(t.Context())
			if err != nil || len(got.Users) != test.users {
				t.Fatalf("got %d users, %v", len(got.Users), err)
			}
			if !slices.Equal(got.Unused(), []string{"spare"}) || !slices.Equal(got.Missing(), []string{"gone"}) {
				t.Errorf("unused %q, missing %q", got.Unused(), got.Missing())
			}
		})
	}
}

func TestIncompleteHoldersAreAnError(t *testing.T) {
	const foreign = "not Elasticsearch's"
	users := func(times int, body string) proxy.Fault { return answering(queryUsersPath, 0, times, body) }
	tests := map[string]struct {
		fault proxy.Fault
		want  string
	}{
		"an unreadable user":           {users(1, pageOfOne(3, "u00001")), "counts 3 but shows only 2"},
		"a page of unreadable users":   {users(1, `{"total":3,"count":0,"users":[]}`), "counts 3 but shows only 0"},
		"a page that does not move on": {users(0, pageOfOne(3, "u00000")), foreign},
		"a user without roles":         {users(1, `{"total":3,"count":1,"users":[{"username":"u00000","enabled":true}]}`), foreign},
		"a user without enabled":       {users(1, `{"total":3,"count":1,"users":[{"username":"u00000","roles":[]}]}`), foreign},
		"a proxy's {} for users":       {users(0, `{}`), foreign},
		"a proxy's {} for mappings":    {answering(mappingsPath, 0, 0, `{}`), foreign},
		"a proxy's error for mappings": {answering(mappingsPath, 0, 0, `{"error":{"code":1}}`), foreign},
		"a proxy's {} for roles":       {answering(rolesPath, 0, 0, `{}`), foreign},
		"later pages always vanish": {proxy.Fault{
			Match:  func(request proxy.Request) bool { return strings.Contains(string(request.Body), "search_after") },
			Effect: proxy.RawAnswer(http.StatusOK, "application/json", noUsers),
		}, "kept changing"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			sim := withHolders(t, 3)
			sim.Inject(test.fault)
			if _, err := connect(t, sim).Holders(t.Context()); err == nil || !strings.Contains(Explain(err), test.want) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestNoHoldersIsBelievedOnlyOnceConfirmed(t *testing.T) {
	sim := holding(t, "9.5", "a")
	if got, err := connect(t, sim).Holders(t.Context()); err != nil || !slices.Equal(got.Unused(), []string{"a"}) {
		t.Errorf("unused %q, %v", got.Unused(), err)
	}

	sim.SetRecovered(false)
	_, err := connect(t, sim).Holders(t.Context())
	wantNotRecovered(t, "an unrecovered node", err)

	sim.Inject(proxy.Fault{Match: asksForSettings, Effect: proxy.RawAnswer(http.StatusForbidden, "text/plain", "no")})
	if _, err := connect(t, sim).Holders(t.Context()); err == nil || !strings.Contains(Explain(err), "pass that call on") {
		t.Errorf("without the settings call: %v", err)
	}
}
