package simulator_test

import (
	"slices"
	"testing"

	"terraform-provider-esroles/internal/testing/simulator"
)

func TestKibanaPrivilegesCoverOneAnother(t *testing.T) {
	body := start(t, simulator.Config{Kibana: true}).get("/_security/privilege/" + simulator.KibanaApplication).body
	type privilege struct {
		Application, Name string
		Actions           []string
		Metadata          struct{}
	}
	stored := decode[map[string]map[string]privilege](t, body)[simulator.KibanaApplication]
	for pair, want := range map[[2]string]bool{
		{"all", "read"}: true, {"all", "space_all"}: true, {"read", "space_read"}: true,
		{"space_all", "space_read"}: true, {"space_all", "read"}: false,
		{"space_read", "feature_maps.read"}: true, {"all", "feature_monitoring.read"}: false,
		{"feature_discover.all", "feature_discover.url_create"}:         true,
		{"feature_discover.minimal_all", "feature_discover.url_create"}: false,
		{"all", "reserved_ml_user"}:                                     false,
	} {
		wider, narrower := stored[pair[0]].Actions, stored[pair[1]].Actions
		lacksOne := slices.ContainsFunc(narrower, func(action string) bool { return !slices.Contains(wider, action) })
		if lacksOne == want {
			t.Errorf("%s covers %s: want %v", pair[0], pair[1], want)
		}
	}
}
