package elastic

import (
	"errors"
	"maps"
	"net/http"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
	"terraform-provider-esroles/internal/wildcard"
)

func holding(t *testing.T, profile string, names ...string) *proxy.Simulated {
	sim := proxy.Simulate(simulator.Config{Profile: simulator.Profiles[profile]})
	for _, name := range names {
		if err := sim.Put(name, `{}`); err != nil {
			t.Fatal(err)
		}
	}
	return sim
}

func unrecovered(t *testing.T, profile string, names ...string) *proxy.Simulated {
	sim := holding(t, profile, names...)
	sim.SetRecovered(false)
	return sim
}

func asksForSettings(request proxy.Request) bool { return request.Path == "/_security/settings" }

// readsOfA are all the ways to read the role "a".
var readsOfA = map[string]func(*testing.T, *Client) (Roles, error){
	"by name": func(t *testing.T, c *Client) (Roles, error) { return c.GetRoles(t.Context(), []string{"a"}) },
	"beside a built-in": func(t *testing.T, c *Client) (Roles, error) {
		return c.GetRoles(t.Context(), []string{"a", "superuser"})
	},
	"check": func(t *testing.T, c *Client) (Roles, error) {
		return c.CheckRoles(t.Context(), map[string]role.Role{"a": {}})
	},
	"list": func(t *testing.T, c *Client) (Roles, error) {
		return c.ListRoles(t.Context(), wildcard.Everything, nil)
	},
	"list with built-in": func(t *testing.T, c *Client) (Roles, error) {
		return c.ListRolesWithBuiltIn(t.Context(), wildcard.Everything)
	},
}

func forEachProfile(t *testing.T, test func(t *testing.T, profile string)) {
	for _, profile := range []string{"8.14", "8.15", "9.5"} {
		t.Run(profile, func(t *testing.T) { test(t, profile) })
	}
}

func wantNotRecovered(t *testing.T, what string, err error) {
	t.Helper()
	if _, ok := errors.AsType[*NotRecoveredError](err); !ok || IsUnavailableToCaller(err) {
		t.Fatalf("%s gave %v", what, err)
	}
	if text := Explain(err); !strings.Contains(text, "run again when the cluster has recovered") {
		t.Errorf("%s is explained as %s", what, text)
	}
}

func TestUnrecoveredNodeIsNotBelieved(t *testing.T) {
	forEachProfile(t, func(t *testing.T, profile string) {
		client := connect(t, unrecovered(t, profile, "a", "a,b"))
		for name, read := range readsOfA {
			_, err := read(t, client)
			wantNotRecovered(t, name, err)
		}
		_, err := client.GetRoles(t.Context(), []string{"a,b"})
		wantNotRecovered(t, "by search", err)
		wantNotRecovered(t, "delete", client.DeleteRoles(t.Context(), doomed("a"), RefreshNow)["a"])
	})
}

// roundRobin is a load balancer that gives each request to the next node.
func roundRobin(nodes ...http.Handler) http.Handler {
	var served atomic.Int64
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		nodes[int(served.Add(1)-1)%len(nodes)].ServeHTTP(w, r)
	})
}

func TestRoleIsFoundOnceARecoveredNodeAnswers(t *testing.T) {
	forEachProfile(t, func(t *testing.T, profile string) {
		clients := map[string]func() *Client{
			"node recovers during the retries": func() *Client {
				sim := unrecovered(t, profile, "a")
				finish := proxy.Call(func(proxy.Request) { sim.SetRecovered(true) })
				sim.Inject(proxy.Fault{Match: asksForSettings, Skip: 1, Effect: finish})
				return connect(t, sim)
			},
			"failover": func() *Client {
				return connectToAll(t, nil, unrecovered(t, profile), holding(t, profile, "a"))
			},
			"one node of three": func() *Client {
				sound := holding(t, profile, "a")
				return connect(t, roundRobin(unrecovered(t, profile), sound, sound))
			},
		}
		for situation, newClient := range clients {
			for name, read := range readsOfA {
				if roles, err := read(t, newClient()); err != nil || !HasNative(roles) {
					t.Errorf("%s, %s: found %d roles: %v", situation, name, len(roles), err)
				}
			}
		}
	})
}

func TestOneEmptyAnswerAmongSeveralIsConfirmed(t *testing.T) {
	names := slices.Sorted(maps.Keys(manyRoles(1001, role.Role{})))
	sound, starting := holding(t, "9.5", names...), unrecovered(t, "9.5")
	balancer := func() http.Handler { return roundRobin(sound, starting, sound, sound, sound, sound, sound, sound) }
	if roles, err := connect(t, balancer()).GetRoles(t.Context(), names); len(roles) != len(names) {
		t.Errorf("read %d roles: %v", len(roles), err)
	}
	if roles, err := connect(t, balancer()).ListRoles(t.Context(), wildcard.Everything, nil); len(roles) != len(names) {
		t.Errorf("listed %d roles: %v", len(roles), err)
	}
}

func TestDeleteIsRepeatedOnARecoveredNode(t *testing.T) {
	forEachProfile(t, func(t *testing.T, profile string) {
		sound := holding(t, profile, "a")
		client := connectToAll(t, nil, unrecovered(t, profile), sound)
		itemErrors := client.DeleteRoles(t.Context(), doomed("a"), RefreshNow)
		if len(itemErrors) > 0 || len(sound.Roles()) > 0 {
			t.Errorf("itemErrors %v, and %d roles left", itemErrors, len(sound.Roles()))
		}
	})
}

func TestDeleteThatNeverReachesARecoveredNodeFails(t *testing.T) {
	client := connect(t, roundRobin(unrecovered(t, "9.5"), holding(t, "9.5", "a")))
	wantNotRecovered(t, "delete", client.DeleteRoles(t.Context(), doomed("a"), RefreshNow)["a"])
}

func TestMissingRolesAreBelievedOfARecoveredCluster(t *testing.T) {
	for _, profile := range []string{"8.14", "8.15", "9.5", "serverless"} {
		client := connect(t, holding(t, profile))
		for name, read := range readsOfA {
			if roles, err := read(t, client); err != nil || HasNative(roles) {
				t.Errorf("%s, %s: found %d roles: %v", profile, name, len(roles), err)
			}
		}
		if itemErrors := client.DeleteRoles(t.Context(), doomed("a"), RefreshNow); len(itemErrors) > 0 {
			t.Errorf("%s: %v", profile, itemErrors)
		}
		if trusted := client.TrustedAnEmptyAnswer(); trusted != (profile == "serverless") {
			t.Errorf("%s: trusted is %v", profile, trusted)
		}
	}
}

func TestRoleThatIsDeletedButStillListedIsMissing(t *testing.T) {
	client := connect(t, holding(t, "9.5", "a"))
	itemErrors := client.DeleteRoles(t.Context(), doomed("a"), RefreshLater)
	if roles, err := client.GetRoles(t.Context(), []string{"a"}); len(itemErrors) > 0 || len(roles) > 0 || err != nil {
		t.Errorf("got %v, %v, %v", itemErrors, roles, err)
	}
}

func TestOnlyAClosedCallLeadsToTrust(t *testing.T) {
	for name, test := range map[string]struct {
		settings proxy.Effect
		trusted  bool
	}{
		"403":           {proxy.Reject(403, "security_exception", "no"), true},
		"a proxy's 404": {proxy.RawAnswer(404, "text/html", "Not Found"), true},
		"a proxy's {}":  {proxy.RawAnswer(200, "application/json", "{}"), true},
		"401":           {proxy.Reject(401, "security_exception", "who"), false},
		"500":           {proxy.Reject(500, "exception", "broken"), false},
		"no answer":     {proxy.DropBefore(), false},
	} {
		sim := holding(t, "9.5")
		sim.Inject(proxy.Fault{Match: asksForSettings, Effect: test.settings})
		client := connect(t, sim)
		_, err := client.GetRoles(t.Context(), []string{"a"})
		if client.TrustedAnEmptyAnswer() != test.trusted || (err == nil) != test.trusted {
			t.Errorf("%s: trusted is %v, with the error %v", name, client.TrustedAnEmptyAnswer(), err)
		}
	}
}

func TestConfirmingTakesTwoRequestsAndOnlyWhenInDoubt(t *testing.T) {
	roles := manyRoles(1000, role.Role{})
	names := slices.Sorted(maps.Keys(roles))
	for existing, extra := range map[int]int{0: 2, 500: 2, 999: 0, 1000: 0} {
		sim := holding(t, "9.5", names[:existing]...)
		client := connect(t, sim)
		_, readErr := client.CheckRoles(t.Context(), roles)
		_, listErr := client.ListRoles(t.Context(), wildcard.Everything, names)
		want := len(client.fitInPaths(names)) + 1 + extra
		if err := errors.Join(readErr, listErr); err != nil || len(sim.Requests()) != want {
			t.Errorf("with %d roles: %d requests, not %d: %v", existing, len(sim.Requests()), want, err)
		}
	}
}

func TestOnlyACheckThatIsUnderWayIsShared(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		sim, mayAnswer := holding(t, "9.5"), make(chan struct{})
		sim.Inject(proxy.Fault{Match: asksForSettings, Effect: proxy.Call(func(proxy.Request) { <-mayAnswer })})
		client := connectInProcess(sim)
		var reads sync.WaitGroup
		for range 3 {
			reads.Go(func() {
				if _, err := client.ListMappings(t.Context()); err != nil {
					t.Error(err)
				}
			})
		}
		synctest.Wait()
		isListing := func(request proxy.Request) bool { return request.Path == mappingsPath }
		if listings := len(lists.Filter(sim.Requests(), isListing)); listings != 3 {
			t.Errorf("%d listings before the check has answered", listings)
		}
		close(mayAnswer)
		reads.Wait()
		checks, listings := len(lists.Filter(sim.Requests(), asksForSettings)), len(lists.Filter(sim.Requests(), isListing))
		if checks != 1 || listings != 3*(1+readsAgain) {
			t.Errorf("%d checks and %d listings", checks, listings)
		}

		sim.SetRecovered(false)
		_, err := client.ListMappings(t.Context())
		wantNotRecovered(t, "a listing after a restart", err)
	})
}
