package acceptance

import (
	"cmp"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/simulator"
)

const defaultProfile = "9.5"

// chosenProfile is the kind of server of the tests that do not choose one.
func chosenProfile() string {
	if !*realCluster {
		return cmp.Or(os.Getenv("ESROLES_TEST_PROFILE"), defaultProfile)
	}
	return strings.TrimSuffix(nodeVersion(), path.Ext(nodeVersion())) // without its patch number
}

// A feature is given as the profiles that lack it.
type feature []string

var (
	documentSecurity = feature{"basic", "lapsed"}
	stackFeatures    = feature{"serverless"} // any name, run_as, remote privileges, global, users
	featuresOf815    = feature{"8.14"}       // description, remote_cluster
	bulkAPI          = feature{"8.14", "serverless"}
	failureStore     = feature{"8.14", "8.15"}
	mergingBulkPut   = feature{"8.14", "serverless", "9.5-replace"}
)

func (c *cluster) has(f feature) bool { return !slices.Contains(f, c.profile) }

func (c *cluster) needs(features ...feature) *cluster {
	if slices.ContainsFunc(features, func(f feature) bool { return !c.has(f) }) {
		c.t.Skipf("the profile %s lacks a feature that this test needs", c.profile)
	}
	return c
}

func TestEveryProfileGivesTheSamePlanAndResult(t *testing.T) {
	isLong(t)
	for profile := range simulator.Profiles {
		if profile == "security-off" {
			continue
		}
		t.Run(profile, func(t *testing.T) {
			p := newProfileCluster(t, profile).newProject()
			p.declare(`roles_json = { "§edit" = "{}", "§drop" = "{}", "§strip" = jsonencode({ metadata = { a = 1 } }) }`)
			p.run(0, "apply -auto-approve")
			p.wantWrites("POST §drop §edit §strip")

			p.declare(`roles_json = { "§edit" = jsonencode({ cluster = ["monitor"] }), "§new" = "{}", "§strip" = "{}" }`)
			p.plan(verdicts{"§edit": "updated", "§drop": "deleted", "§new": "created", "§strip": "updated"})
			p.applySaved()
			p.wantWrites("POST §edit §new", "PUT §strip", "DELETE §drop")
			p.wantField("§strip", "metadata", `{}`)
			p.run(0, "destroy -auto-approve")
			p.wantRoles()
		})
	}
}

const filteredRole = `roles_json = { "§a" = jsonencode({ indices = [{
  names = ["a"], privileges = ["read"], query = { match_all = {} }, field_security = { grant = ["f"] }
}] }) }`

func TestWhatEachProfileRefusesFailsThePlan(t *testing.T) {
	tests := map[string]struct {
		body    string
		phrases []string
	}{
		"8.14": {`role "§a" { description = "d" }`, []string{`Role "§a", description: it needs Elasticsearch 8.15, and this server is 8.14`}},
		"8.15": {`roles_json = { "§a" = jsonencode({
			  remote_cluster = [{ clusters = ["eu"], privileges = ["monitor_stats"] }]
			  global         = { role = { manage = { indices = [{ names = ["a"], privileges = ["read"] }] } } }
			}) }`, []string{`no remote cluster privilege "monitor_stats"`, "global.role: it needs Elasticsearch 8.16"}},
		"9.5":          {`roles_json = { "§a" = jsonencode({ indices = [{ names = ["a,b"], privileges = ["read"] }] }) }`, []string{`refuses the comma in "a,b"`}},
		"serverless":   {`role "§a b" { run_as = ["u"] }`, []string{"Serverless refuses the name", "run_as: Serverless does not have it"}},
		"basic":        {filteredRole, []string{"indices[0].query: document security needs", "indices[0].field_security: field security needs", "is basic"}},
		"lapsed":       {filteredRole, []string{"this cluster's is expired"}},
		"security-off": {`role "§a" {}`, []string{"security is off"}},
	}
	for profile, test := range tests {
		t.Run(profile, func(t *testing.T) {
			p := newProfileCluster(t, profile).newProject()
			p.declare(test.body)
			p.run(1, "plan", test.phrases...)
		})
	}
}

func TestLapsedLicenceWarnsAndDoesNotBlockOtherRoles(t *testing.T) {
	p := newSimulatedCluster(t, defaultProfile).newProject()
	p.declare(filteredRole)
	p.apply()
	p.sim.SetLicence(simulator.Lapsed)
	p.run(0, "plan -detailed-exitcode", `The licence has disabled 1 role`, `"§a"`)
	p.run(0, "apply -auto-approve -replace="+address) // it could not be written again, and need not be

	p.declare(filteredRole + "\nrole \"§plain\" {}")
	p.apply()
}

func TestLicenceFaultAtApplyWhenThePlanMayNotCheck(t *testing.T) {
	p := newProfileCluster(t, "basic").newProject()
	p.signInWithOnly("manage_security")
	p.declare(filteredRole)
	p.run(0, "plan")
	p.applyFails(`Role "§a":`, "non-compliant", "Remove query and field_security")
}
