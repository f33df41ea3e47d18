package elastic

import (
	"net/http"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
)

func TestRoleCachesAreClearedByNameWhereThatFits(t *testing.T) {
	for want, tries := range map[string][][]string{
		"/_security/role/a%2Fb,c/_clear_cache": {{"a/b", "c"}},
		"/_security/role/*/_clear_cache":       {nil, {"a,b"}, numberedNames("role_%d", 1000)},
	} {
		for _, names := range tries {
			sim := holding(t, "9.5")
			if err := connect(t, sim).ClearRoleCaches(t.Context(), names); err != nil {
				t.Error(err)
			}
			if got := sim.Requests()[0].Path; got != want {
				t.Errorf("%.50q: got %s, want %s", names, got, want)
			}
		}
	}
}

func TestNodeThatDidNotClearItsCacheIsAnError(t *testing.T) {
	sim := holding(t, "9.5")
	oneFailed := proxy.RawAnswer(http.StatusOK, "application/json", `{"_nodes":{"total":3,"successful":2,"failed":1}}`)
	sim.Inject(proxy.Fault{Times: 1, Effect: oneFailed})
	if err := connect(t, sim).ClearRealmCaches(t.Context()); err != nil {
		t.Errorf("a node that then left the cluster: %v", err)
	}
	sim.Inject(proxy.Fault{Effect: oneFailed})
	wantExplained(t, connect(t, sim).ClearRealmCaches(t.Context()), "1 of 3 nodes did not clear")
}

func TestServerlessHasNoCachesToClear(t *testing.T) {
	if err := connect(t, holding(t, "serverless")).ClearRoleCaches(t.Context(), nil); err != nil {
		t.Error(err)
	}
}
