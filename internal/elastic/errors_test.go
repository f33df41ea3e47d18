package elastic

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

func TestBlockIsOneCauseWithItsRemedy(t *testing.T) {
	const onIndex = "index [.security-7] blocked by: "
	roles := manyRoles(40, role.Role{})
	names := slices.Sorted(maps.Keys(roles))
	for reason, remedy := range map[string]string{
		"blocked by: [FORBIDDEN/6/cluster read-only (api)];":                                                                  readOnlyClusterRemedy,
		"blocked by: [FORBIDDEN/13/cluster read-only / allow delete (api)];":                                                  readOnlyClusterRemedy,
		"blocked by: [SERVICE_UNAVAILABLE/2/no master];":                                                                      busyRemedy,
		onIndex + "[FORBIDDEN/8/index write (api)];":                                                                          blockedIndexRemedy,
		onIndex + "[TOO_MANY_REQUESTS/12/disk usage exceeded flood-stage watermark, index has read-only-allow-delete block];": diskFullRemedy,
	} {
		sim := proxy.Simulate(simulator.Config{})
		client := connect(t, sim)
		client.WriteRoles(t.Context(), roles, nil, RefreshNow)
		sim.Inject(proxy.Fault{Effect: proxy.FailRoles("cluster_block_exception", reason)})
		sim.ClearRequests()
		causes := map[string]int{}
		for _, itemErrors := range []ItemErrors{
			client.WriteRoles(t.Context(), roles, nil, RefreshNow),
			replaceRoles(t, client, roles),
			client.DeleteRoles(t.Context(), doomed(names...), RefreshNow),
		} {
			for name, err := range itemErrors {
				causes[itemErrors.CauseOf(name)]++
				if !strings.HasSuffix(Explain(err), remedy) {
					t.Fatalf("got %s", Explain(err))
				}
			}
		}
		if counts := slices.Collect(maps.Values(causes)); !slices.Equal(counts, []int{3 * len(roles)}) {
			t.Errorf("causes: %v", causes)
		}
		if sent := len(sim.Requests()); sent > len(roles)/2 {
			t.Errorf("%s: single calls went on, for %d requests", reason, sent)
		}
	}
}
