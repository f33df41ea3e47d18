package elastic

import (
	"errors"
	"io"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/elastic/transport"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

func named(name string) *proxy.Simulated {
	return proxy.Simulate(simulator.Config{ClusterName: name, ClusterUUID: name + "-uuid"})
}

func asksWhichCluster(request proxy.Request) bool { return request.Path == "/" }

func wantOnlyAskedWhichCluster(t *testing.T, sim *proxy.Simulated, times int) {
	t.Helper()
	for _, request := range sim.Requests() {
		if !asksWhichCluster(request) {
			t.Errorf("it got %s %s", request.Method, request.Path)
		}
	}
	if len(sim.Requests()) != times {
		t.Errorf("it got %d requests, not %d", len(sim.Requests()), times)
	}
}

func TestAllowedClusterIsAskedOnce(t *testing.T) {
	for _, allowed := range []string{"dev", "dev-uuid"} {
		sim := named("dev")
		client := connectToAll(t, []string{"other", allowed}, sim)
		itemErrors := client.WriteRoles(t.Context(), map[string]role.Role{"a": {}}, nil, RefreshNow)
		if roles, err := client.GetRoles(t.Context(), []string{"a"}); len(roles) != 1 || len(sim.Requests()) != 3 {
			t.Errorf("%s: %d roles after %d requests: %v, %v", allowed, len(roles), len(sim.Requests()), itemErrors, err)
		}
	}
}

func TestOtherClusterGetsNoRequest(t *testing.T) {
	for name, test := range map[string]struct {
		answer   proxy.Effect
		requests int
		want     string
	}{
		"another cluster": {proxy.Effect{}, 1, `is the cluster "prod" with the UUID "prod-uuid"`},
		"no monitor":      {proxy.Reject(403, "security_exception", "no"), 1, "cluster privilege monitor"},
		"bad credentials": {proxy.Reject(401, "security_exception", "who"), 1, "Check the credentials"},
		"a proxy's 400":   {proxy.RawAnswer(400, "text/html", "Bad"), 1, "did not say which cluster"},
		"a proxy's {}":    {proxy.RawAnswer(200, "application/json", "{}"), 1, "did not say which cluster"},
		"busy":            {proxy.Reject(429, "circuit_breaking_exception", "full"), 3, "busy"},
		"starting": {
			proxy.RawAnswer(200, "application/json", `{"cluster_name":"dev","cluster_uuid":"_na_"}`),
			3, "still starting",
		},
	} {
		t.Run(name, func(t *testing.T) {
			sim := named("prod")
			sim.Inject(proxy.Fault{Match: asksWhichCluster, Effect: test.answer})
			err := connectToAll(t, []string{"dev", "_na_"}, sim).DeleteRoles(t.Context(), doomed("a"), RefreshNow)["a"]
			if err == nil || IsUnavailableToCaller(err) || !strings.Contains(Explain(err), test.want) {
				t.Fatalf("got %v", err)
			}
			wantOnlyAskedWhichCluster(t, sim, test.requests)
		})
	}
}

func TestFailoverStopsAtAnotherCluster(t *testing.T) {
	dev, prod := named("dev"), named("prod")
	client := connectToAll(t, []string{"dev"}, dev, prod)
	if _, err := client.BuiltinPrivileges(t.Context()); err != nil {
		t.Fatal(err)
	}
	dev.Inject(proxy.Fault{Effect: proxy.DropBefore()})
	_, err := client.GetRoles(t.Context(), []string{"a"})
	if wrong, ok := errors.AsType[*transport.WrongClusterError](err); !ok || wrong.Name != "prod" {
		t.Errorf("got %v", err)
	}
	wantOnlyAskedWhichCluster(t, prod, 1)
}

func TestFailoverPassesANodeThatIsStarting(t *testing.T) {
	starting := named("dev")
	starting.SetRecovered(false)
	if _, err := connectToAll(t, []string{"dev"}, starting, named("dev")).BuiltinPrivileges(t.Context()); err != nil {
		t.Error(err)
	}
	wantOnlyAskedWhichCluster(t, starting, 1)
}

func TestEndpointIsAskedAgainAfterALostConnection(t *testing.T) {
	dev, prod := named("dev"), named("prod")
	dev.Inject(proxy.Fault{Skip: 1, Effect: proxy.DropBefore()})
	tunnel := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if len(dev.Requests()) < 2 {
			dev.ServeHTTP(w, r)
		} else {
			prod.ServeHTTP(w, r)
		}
	})
	itemErrors := connectToAll(t, []string{"dev"}, tunnel).DeleteRoles(t.Context(), doomed("a"), RefreshNow)
	if _, ok := errors.AsType[*transport.WrongClusterError](itemErrors["a"]); !ok {
		t.Errorf("got %v", itemErrors)
	}
	wantOnlyAskedWhichCluster(t, prod, 1)
}

func TestPathTakenForAnIndexIsAWrongPath(t *testing.T) {
	client := connectToAll(t, []string{"dev"}, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(http.StatusNotFound)
		_, _ = io.WriteString(w, `{"error":{"type":"index_not_found_exception","reason":"no such index","index":"es"}}`)
	}))
	_, err := client.GetRoles(t.Context(), []string{"a"})
	if text := Explain(err); !strings.Contains(text, `no API under "/es"`) {
		t.Errorf("got %s", text)
	}
}
