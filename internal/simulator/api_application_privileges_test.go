package simulator_test

import (
	"slices"
	"testing"

	"terraform-provider-esroles/internal/simulator"
)

const privilegesPath = "/_security/privilege"

func TestApplicationPrivileges(t *testing.T) {
	const sent = `{"shop":{"buy":{"actions":["cart:add"]}}}`
	const stored = `{"shop":{"buy":{"application":"shop","name":"buy","actions":["cart:add"],"metadata":{}}}}`
	c := start(t, simulator.Config{})
	c.do("PUT", privilegesPath, sent).want(200, `{"shop":{"buy":{"created":true}}}`)
	c.do("PUT", privilegesPath, sent).want(200, `{"shop":{"buy":{"created":false}}}`)
	for _, bad := range []string{`{}`, `{"shop":{"buy":{"actions":["add"]}}}`, `{"shop":{"Buy":{"actions":["*"]}}}`} {
		c.do("PUT", privilegesPath, bad).wantStatus(400)
	}
	for _, form := range []string{"", "/shop", "/sh*", "/shop/buy,sell"} {
		c.get(privilegesPath+form).want(200, stored)
	}
	c.get(privilegesPath+"/shop?filter_path=**.name").want(200, `{"shop":{"buy":{"name":"buy"}}}`)
	c.get(privilegesPath+"/other").want(200, `{}`)
	c.get(privilegesPath+"/shop/b*").want(404, `{}`)

	c.SetRecovered(false)
	c.get(privilegesPath+"/shop/buy").want(404, `{}`)
	c.do("PUT", privilegesPath, sent).wantStatus(503)
	startProfile(t, "serverless").get(privilegesPath).wantStatus(410)
}

func TestKibanaPrivilegesCoverOneAnother(t *testing.T) {
	body := start(t, simulator.Config{Kibana: true}).get(privilegesPath).body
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
