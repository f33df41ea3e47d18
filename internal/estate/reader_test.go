package estate_test

import (
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/elastic/transport"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
	"terraform-provider-esroles/internal/testing/sketch"
)

const (
	rolesPath    = "/_security/role"
	mappingsPath = "/_security/role_mapping"
	usersPath    = "/_security/user"
	countPath    = "/_security/_query/user"
	settingsPath = "/_security/settings"
)

var holderParts = []estate.Part{estate.Roles, estate.Users, estate.Mappings}

// populated has a user, a mapping, and the roles a and b.
func populated(t *testing.T) *proxy.Simulated {
	sim := proxy.Simulate(simulator.Config{
		Accounts:     []simulator.Account{{Username: "ann", Roles: []string{"a"}}},
		RoleMappings: map[string][]string{"sso": {"b"}},
	})
	if err := errors.Join(sim.Put("a", `{}`), sim.Put("b", `{}`)); err != nil {
		t.Fatal(err)
	}
	return sim
}

func readerOf(sim *proxy.Simulated) *estate.Reader {
	signedIn := &http.Request{Header: http.Header{}}
	signedIn.SetBasicAuth(simulator.Username, simulator.Password)
	return estate.NewReader(elastic.New(transport.Config{
		Endpoints: []*url.URL{{Scheme: "http", Host: "simulator.invalid"}}, Network: sim,
		Header: signedIn.Header, RequestTimeout: time.Minute,
	}))
}

func at(path string, effect proxy.Effect) proxy.Fault {
	return proxy.Fault{Match: func(request proxy.Request) bool { return request.Path == path }, Effect: effect}
}

func answering(path, body string) proxy.Fault {
	return at(path, proxy.RawAnswer(http.StatusOK, "application/json", body))
}

// wantRequests checks the paths that were asked for since the last call, in any order.
func wantRequests(t *testing.T, sim *proxy.Simulated, want ...string) {
	t.Helper()
	var paths []string
	for _, request := range sim.Requests() {
		paths = append(paths, request.Path)
	}
	sim.ClearRequests()
	sketch.WantLines(t, slices.Sorted(slices.Values(paths)), slices.Sorted(slices.Values(want))...)
}

func TestEachListingIsReadOnce(t *testing.T) {
	sim := populated(t)
	reader := readerOf(sim)
	read := func(needs estate.Needs) {
		if err := reader.Read(t.Context(), needs).Incomplete(needs.Parts...); err != nil {
			t.Error(err)
		}
	}

	read(estate.Needs{})
	wantRequests(t, sim)
	read(estate.Needs{Parts: []estate.Part{estate.Users}})
	wantRequests(t, sim, usersPath)

	var reads sync.WaitGroup
	for range 4 {
		reads.Go(func() { read(estate.Needs{Parts: holderParts}) })
	}
	reads.Wait()
	wantRequests(t, sim, rolesPath, mappingsPath)

	read(estate.Needs{Parts: holderParts, Proof: true})
	wantRequests(t, sim, countPath)
	read(estate.Needs{Parts: holderParts, Proof: true})
	wantRequests(t, sim)
}

func TestEveryPartIsReadAgain(t *testing.T) {
	for name, readAgain := range map[string]func(*estate.Reader, estate.Needs) estate.Estate{
		"after a write": func(reader *estate.Reader, needs estate.Needs) estate.Estate {
			reader.NoteWrite()
			return reader.Read(t.Context(), needs)
		},
		"when it must be fresh": func(reader *estate.Reader, needs estate.Needs) estate.Estate {
			needs.Fresh = true
			return reader.Read(t.Context(), needs)
		},
	} {
		t.Run(name, func(t *testing.T) {
			sim, needs := populated(t), estate.Needs{Parts: estate.Parts, Proof: true}
			reader := readerOf(sim)
			sizes := func(e estate.Estate) []int {
				return []int{len(e.Roles), len(e.Users), len(e.Mappings), len(e.Keys), len(e.IndexNames)}
			}
			before := sizes(reader.Read(t.Context(), needs))

			sim.AddAccount(simulator.Account{Username: "bob"})
			sim.AddIndex("logs")
			_, err := sim.AddAPIKey(simulator.APIKey{Name: "k", Owner: "ann"})
			body := `{"enabled":true,"roles":["a"],"rules":` + staff + `}`
			if err := errors.Join(err, sim.Put("c", `{}`), sim.PutMapping("staff", body)); err != nil {
				t.Fatal(err)
			}

			shared, after := sizes(reader.Read(t.Context(), needs)), sizes(readAgain(reader, needs))
			for i, part := range estate.Parts[:len(before)] {
				if shared[i] != before[i] || after[i] != before[i]+1 {
					t.Errorf("%s: %d, then %d, then %d", part, before[i], shared[i], after[i])
				}
			}
		})
	}
}

func TestAddRolesReadsEachNameOnce(t *testing.T) {
	sim := populated(t)
	reader := readerOf(sim)
	add := func(names ...string) []string {
		return lists.SortedKeys(reader.AddRoles(t.Context(), reader.Read(t.Context(), estate.Needs{}), names).Roles)
	}

	sketch.WantLines(t, add("a", "missing"), "a")
	wantRequests(t, sim, rolesPath+"/a,missing")
	sketch.WantLines(t, add("a", "b", "missing"), "a", "b")
	wantRequests(t, sim, rolesPath+"/b")

	sim.Delete("b")
	reader.NoteWrite()
	sketch.WantLines(t, add("a", "b"), "a")
	wantRequests(t, sim, rolesPath+"/a,b")
}

func TestAPartThatCannotBeReadIsIncomplete(t *testing.T) {
	const foreign = "not Elasticsearch's"
	forbidden := proxy.Reject(http.StatusForbidden, "security_exception", "not for you")
	for name, test := range map[string]struct {
		fault     proxy.Fault
		part      estate.Part
		want      string
		isFailure bool
	}{
		"a proxy's {} for roles":       {answering(rolesPath, `{}`), estate.Roles, foreign, false},
		"a proxy's {} for users":       {answering(usersPath, `{}`), estate.Users, foreign, false},
		"a proxy's {} for mappings":    {answering(mappingsPath, `{}`), estate.Mappings, foreign, false},
		"a proxy's error for mappings": {answering(mappingsPath, `{"error":{"code":1}}`), estate.Mappings, foreign, false},
		"an unreadable user":           {answering(countPath, `{"total":2}`), estate.Users, "shows only 1", true},
		"a refusal":                    {at(mappingsPath, forbidden), estate.Mappings, "not for you", false},
		"a fault":                      {at(rolesPath, proxy.Reject(500, "exception", "broken")), estate.Roles, "broken", true},
	} {
		t.Run(name, func(t *testing.T) {
			sim := populated(t)
			sim.Inject(test.fault)
			e := readerOf(sim).Read(t.Context(), estate.Needs{Parts: holderParts, Proof: true})

			err := e.Incomplete(holderParts...)
			unreadable, namesPart := errors.AsType[*elastic.UnreadableHoldersError](err)
			if !namesPart || unreadable.Listing != string(test.part) || !strings.Contains(elastic.Explain(err), test.want) {
				t.Errorf("got %v", err)
			}
			others := lists.Filter(holderParts, func(part estate.Part) bool { return part != test.part })
			if err := e.Incomplete(others...); err != nil {
				t.Errorf("the other parts: %v", err)
			}
			if failure := e.Failure(); (failure != nil) != test.isFailure {
				t.Errorf("the failure is %v", failure)
			}
		})
	}
}

// Otherwise one unreadable user would hide all the others from the gate.
func TestUsersThatWereShownAreKeptWhenOthersMayBeMissing(t *testing.T) {
	sim := populated(t)
	sim.Inject(answering(countPath, `{"total":2}`))
	e := readerOf(sim).Read(t.Context(), estate.Needs{Parts: holderParts, Proof: true})
	if e.Incomplete(estate.Users) == nil {
		t.Errorf("the users count as complete")
	}
	sketch.WantLines(t, e.Users["ann"].Roles, "a")
}

func TestAnEmptyPartIsBelievedOnlyOnceConfirmed(t *testing.T) {
	for _, part := range holderParts {
		t.Run(string(part), func(t *testing.T) {
			incomplete := func(sim *proxy.Simulated) error {
				return readerOf(sim).Read(t.Context(), estate.Needs{Parts: []estate.Part{part}, Proof: true}).Incomplete(part)
			}
			if err := incomplete(proxy.Simulate(simulator.Config{})); err != nil {
				t.Errorf("an empty cluster: %v", err)
			}

			sim := populated(t)
			sim.SetRecovered(false)
			err := incomplete(sim)
			if _, isNotRecovered := errors.AsType[*elastic.NotRecoveredError](err); !isNotRecovered {
				t.Errorf("an unrecovered node: %v", err)
			}

			sim.Inject(at(settingsPath, proxy.RawAnswer(http.StatusForbidden, "text/plain", "no")))
			if err := incomplete(sim); !errors.Is(err, elastic.ErrUnconfirmed) {
				t.Errorf("an unrecovered node without the settings call: %v", err)
			}
			sim.SetRecovered(true)
			if err := incomplete(sim); err != nil {
				t.Errorf("a part that is not empty, without the settings call: %v", err)
			}
		})
	}
}
