package simulator_test

import (
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-esroles/internal/testing/simulator"
)

const (
	mappingsPath = "/_security/role_mapping"
	anyMapping   = `{"enabled":true,"roles":["a"],"rules":{"all":[]}}`
)

func TestAMappingShowsOnlyAfterARefresh(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := startWith(t)
		c.do("PUT", mappingsPath+"/a?refresh=false", anyMapping).wantStatus(200)
		c.get(mappingsPath+"/a").want(404, `{}`)
		wantEqual(t, len(c.Mappings()), 1)
		c.do("DELETE", mappingsPath+"/absent", "").wantStatus(404)
		wantEqual(t, c.get(mappingsPath).keys(), []string{"a"})

		c.do("DELETE", mappingsPath+"/a?refresh=false", "").wantStatus(200)
		wantEqual(t, c.get(mappingsPath).keys(), []string{"a"})
		time.Sleep(time.Second)
		c.get(mappingsPath).want(200, `{}`)
	})
}

func TestAFailedSearchHidesMappings(t *testing.T) {
	c := start(t, simulator.Config{RoleMappings: map[string][]string{"a": {"r"}}})
	c.FailMappingSearch(true)
	c.get(mappingsPath).want(200, `{}`)
	c.get("/_security/user/a,b").wantStatus(429)
}

func TestOperatorMappings(t *testing.T) {
	for profile, want := range map[string]struct {
		shown     []string
		putStatus int
	}{
		"8.14": {[]string{"ops"}, 400},
		"8.15": {nil, 200},
		"9.5":  {[]string{"ops-read-only-operator-mapping"}, 200},
	} {
		c := start(t, simulator.Config{Profile: simulator.Profiles[profile], OperatorMappings: map[string][]string{"ops": {"r"}}})
		wantEqual(t, c.get(mappingsPath+"/ops").keys(), want.shown)
		c.do("PUT", mappingsPath+"/ops", anyMapping).wantStatus(want.putStatus)
	}
}
