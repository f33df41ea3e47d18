package simulator_test

import (
	"testing"

	"terraform-provider-esroles/internal/testing/simulator"
)

const settingsPath = "/_security/settings?master_timeout=5s"

func TestUnrecoveredNodeAnswersAsIfNoRoleExisted(t *testing.T) {
	c := startWith(t, "a")
	c.SetRecovered(false)

	c.get(rolesPath+"/a").want(404, `{}`)
	wantEqual(t, c.get(rolesPath+"/a,superuser").keys(), []string{"superuser"})
	wantEqual(t, c.query(`{}`).Total, 0)
	c.do("DELETE", rolesPath, `{"names":["a"]}`).want(200, `{}`)
	c.do("DELETE", rolesPath+"/a", "").want(404, `{"found":false}`)
	c.bulkPut(`"b":{}`).wantStatus(503)
	c.do("PUT", rolesPath+"/b", `{}`).wantStatus(503)
	c.get(settingsPath).wantStatus(503)
	c.get("/").wantFragment(200, `"cluster_uuid":"_na_"`)
	c.wantStored("a")

	c.SetRecovered(true)
	c.get(settingsPath).wantStatus(200)
	wantEqual(t, c.get(rolesPath+"/a").keys(), []string{"a"})
}

func TestServerlessHasNoSecuritySettings(t *testing.T) {
	startProfile(t, "serverless").get(settingsPath).wantStatus(410)
}

func TestClusterReportsItsNameAndUUID(t *testing.T) {
	c := start(t, simulator.Config{ClusterName: "prod", ClusterUUID: "u1"})
	c.get("/").wantFragment(200, `"cluster_name":"prod","cluster_uuid":"u1"`)
}
