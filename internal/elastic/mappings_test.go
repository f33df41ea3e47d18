package elastic

import (
	"context"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

func withMappings(names ...string) *proxy.Simulated {
	config := simulator.Config{RoleMappings: map[string][]string{}, OperatorMappings: map[string][]string{"ops": {"r"}}}
	for _, name := range names {
		config.RoleMappings[name] = []string{"r"}
	}
	return proxy.Simulate(config)
}

func mappingsNamed(names ...string) map[string]mapping.Mapping {
	body, _ := mapping.ParseText(`{"roles":["r"],"rules":{"field":{"groups":"g"}}}`)
	mappings := map[string]mapping.Mapping{}
	for _, name := range names {
		mappings[name] = body
	}
	return mappings
}

func isLastWrite(request proxy.Request) bool { return request.Query.Get("refresh") == "true" }

func checksSearch(request proxy.Request) bool { return request.Path == searchCheckPath }

func wantOnlyTheLastToRefresh(t *testing.T, sim *proxy.Simulated) {
	t.Helper()
	writes := lists.Filter(sim.Requests(), proxy.Request.IsMappingWrite)
	if at := slices.IndexFunc(writes, isLastWrite); at < 0 || at != len(writes)-1 {
		t.Errorf("write %d of %d refreshes", at+1, len(writes))
	}
	sim.ClearRequests()
}

func wantExplained(t *testing.T, err error, fragments ...string) {
	t.Helper()
	for _, fragment := range fragments {
		if err == nil || !strings.Contains(Explain(err), fragment) {
			t.Errorf("got %v, want %q", err, fragment)
		}
	}
}

func TestMappingsAreConfirmedOnlyWhenNoneIsNative(t *testing.T) {
	const list = "GET " + mappingsPath
	for count, want := range [][]string{{list, "GET " + recoveryPath + shortWait, "GET " + searchCheckPath, list, list}, {list}} {
		sim := withMappings(numberedNames("m%d", count)...)
		client := connect(t, sim)
		got, err := client.ListMappings(t.Context())
		if err != nil || len(got) != count+1 || !got["ops-read-only-operator-mapping"].Body.IsBuiltIn() || client.TrustedAnEmptyAnswer() {
			t.Errorf("got %v, %v", got, err)
		}
		wantRequests(t, sim, want...)
	}
}

func TestHiddenMappingsAreNotTakenForNone(t *testing.T) {
	sim := withMappings("a")
	client := connect(t, sim)
	sim.SetRecovered(false)
	_, err := client.ListMappings(t.Context())
	wantNotRecovered(t, "an unrecovered node", err)
	sim.SetRecovered(true)

	sim.FailMappingSearch(true)
	_, err = client.ListMappings(t.Context())
	wantExplained(t, err, "cannot search", "run again")

	for _, refusal := range []proxy.Effect{
		proxy.Reject(400, "index_closed_exception", "closed"),
		proxy.Reject(403, "cluster_block_exception", "index [.security-7] blocked by: [FORBIDDEN/7/index read (api)];"),
	} {
		sim.Inject(proxy.Fault{Match: checksSearch, Times: 1, Effect: refusal})
		_, err = client.ListMappings(t.Context())
		wantExplained(t, err, "cannot search", "The security index is")
	}

	sim.Inject(proxy.Fault{Match: checksSearch, Effect: proxy.Call(func(proxy.Request) { sim.FailMappingSearch(false) })})
	if got, err := client.ListMappings(t.Context()); err != nil || got.Lacks("a") || client.TrustedAnEmptyAnswer() {
		t.Errorf("after a passing failure: %v, %v", got, err)
	}
}

func TestNoMappingsIsTrustedWhereACheckIsRefused(t *testing.T) {
	for _, check := range []func(proxy.Request) bool{asksForSettings, checksSearch} {
		sim := withMappings()
		sim.Inject(proxy.Fault{Match: check, Effect: proxy.RawAnswer(http.StatusForbidden, "text/plain", "no")})
		client := connect(t, sim)
		if _, err := client.ListMappings(t.Context()); err != nil || !client.TrustedAnEmptyAnswer() {
			t.Errorf("trusted: %v, %v", client.TrustedAnEmptyAnswer(), err)
		}
	}
}

func TestMappingsOfAnyNameAreWrittenAndDeleted(t *testing.T) {
	names := lists.SortedSet(append(numberedNames("m%d", 50), "..", ".", "a/b", "a,b", "%2F", " a+b ", "é?#*"))
	sim := withMappings()
	client := connect(t, sim)
	if len(client.WriteMappings(t.Context(), nil, onlyGives))+len(client.DeleteMappings(t.Context(), nil))+len(sim.Requests()) > 0 {
		t.Error("no names led to a request or an error")
	}

	itemErrors := client.WriteMappings(t.Context(), mappingsNamed(names...), onlyGives)
	if stored := lists.SortedKeys(sim.Mappings()); len(itemErrors) > 0 || !slices.Equal(stored, names) {
		t.Errorf("stored %q, errors %v", stored, itemErrors)
	}
	wantOnlyTheLastToRefresh(t, sim)

	itemErrors = client.DeleteMappings(t.Context(), append(names, "gone"))
	if len(itemErrors) > 0 || len(sim.Mappings()) > 0 {
		t.Errorf("%d left, errors %v", len(sim.Mappings()), itemErrors)
	}
}

func TestMappingDeleteOnAnUnrecoveredNodeFails(t *testing.T) {
	sim := withMappings("a")
	sim.SetRecovered(false)
	wantNotRecovered(t, "a delete", connect(t, sim).DeleteMappings(t.Context(), []string{"a"})["a"])
}

func TestLastWriteFollowsAFailure(t *testing.T) {
	for _, errorType := range []string{"illegal_argument_exception", "unavailable_shards_exception"} {
		sim := withMappings()
		sim.Inject(proxy.Fault{Effect: proxy.FailMappings(errorType, "no", "b")})
		wantExplained(t, connect(t, sim).WriteMappings(t.Context(), mappingsNamed("a", "b"), onlyGives)["b"], errorType)
		wantOnlyTheLastToRefresh(t, sim)
	}
}

func TestLastWriteFollowsTheWritesThatAnInterruptFindsUnderWay(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	sim := withMappings()
	sim.Inject(proxy.Fault{Times: 1, Effect: proxy.Call(func(proxy.Request) {
		interrupt()
		time.Sleep(50 * time.Millisecond)
	})})
	names := numberedNames("m%d", 1000)
	itemErrors := connect(t, sim).WriteMappings(ctx, mappingsNamed(names...), onlyGives)
	if written := len(sim.Mappings()); written == 0 || len(itemErrors) == 0 || written+len(itemErrors) != len(names) {
		t.Errorf("%d written, %d errors", written, len(itemErrors))
	}
	wantOnlyTheLastToRefresh(t, sim)
}

func TestEveryMappingSaysThatTheLastWriteFailed(t *testing.T) {
	sim := withMappings()
	sim.Inject(proxy.Fault{Effect: proxy.FailMappings("illegal_argument_exception", "its own fault", "b")})
	sim.Inject(proxy.Fault{Match: isLastWrite, Effect: proxy.DropBefore()})
	itemErrors := connect(t, sim).WriteMappings(t.Context(), mappingsNamed("a", "b"), onlyGives)
	wantExplained(t, itemErrors["a"], "no usable answer")
	wantExplained(t, itemErrors["b"], "its own fault")
}

func onlyGives(string) bool { return false }

func TestEachMappingWriteThatRevokesRefreshes(t *testing.T) {
	sim := withMappings("gone")
	client := connect(t, sim)
	client.WriteMappings(t.Context(), mappingsNamed("gives", "takes"), func(name string) bool { return name == "takes" })
	client.DeleteMappings(t.Context(), []string{"gone"})
	got := map[string]string{}
	for _, request := range sim.Requests() {
		got[request.Mapping()] = request.Query.Get("refresh")
	}
	if want := map[string]string{"gives": "false", "takes": "true", "gone": "true", noMapping: "true"}; !maps.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestRefusedMappingsHaveARemedy(t *testing.T) {
	refusing := func(status int, errorType, reason string) *proxy.Simulated {
		sim := withMappings()
		sim.Inject(proxy.Fault{Effect: proxy.Reject(status, errorType, reason)})
		return sim
	}
	old := simulator.Config{Profile: simulator.Profiles["8.14"], OperatorMappings: map[string][]string{"a": {"r"}}}
	for remedy, sim := range map[string]*proxy.Simulated{
		"Serverless has no API for role mappings": holding(t, "serverless"),
		"has switched off":                        refusing(410, "status_exception", "Native role mapping management is not enabled"),
		"applying needs manage_security":          refusing(403, "security_exception", "action is unauthorized"),
		"operator/settings.json":                  proxy.Simulate(old),
	} {
		err := connect(t, sim).WriteMappings(t.Context(), mappingsNamed("a"), onlyGives)["a"]
		wantExplained(t, err, remedy)
	}
	_, err := connect(t, holding(t, "serverless")).ListMappings(t.Context())
	wantExplained(t, err, "Serverless has no API for role mappings")
}
