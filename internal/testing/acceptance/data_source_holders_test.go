package acceptance

import (
	"fmt"
	"net/http"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"

	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

const readHolders = `data "esroles_holders" "all" {}` + "\n" + `output "all" { value = data.esroles_holders.all }`

func TestAccHoldersDataSource(t *testing.T) {
	c := newWholeCluster(t).needs(stackFeatures)
	config := c.configWithOnly("read_security", readHolders)
	resource.Test(t, resource.TestCase{
		ProtoV6ProviderFactories: providerFactories,
		Steps: []resource.TestStep{
			{
				Config: config,
				ConfigPlanChecks: planChecks(plancheck.ExpectKnownOutputValue("all", c.exactly(
					`{"users":{}, "role_mappings":{}, "templated_mappings":[], "unused":[], "maybe_templated":[], "missing":[]}`))),
			},
			{
				PreConfig: c.addHolders,
				Config:    config,
				ConfigStateChecks: []statecheck.StateCheck{statecheck.ExpectKnownOutputValue("all", c.exactly(`{
					"users": {"ann":["held","superuser","typo"], "bob":[]}, "role_mappings": {"sso":["gone","mapped"]},
					"templated_mappings": ["by_group"], "unused": ["dormant","spare"], "maybe_templated": ["dormant","spare"],
					"missing": ["gone","typo"]}`))},
			},
		},
	})
}

func (c *cluster) addHolders() {
	for _, name := range []string{"held", "mapped", "dormant", "spare"} {
		c.put(name, `{}`)
	}
	c.putUser("ann", `"roles":["typo","held","superuser","held"]`)
	c.putUser("bob", `"roles":[]`)
	c.putUser("left", `"roles":["dormant","forgotten"],"enabled":false`)
	c.putMapping("sso", `"enabled":true,"roles":["mapped","gone"]`)
	c.putMapping("off", `"enabled":false,"roles":["dormant"]`)
	c.putMapping("by_group", `"enabled":true,"role_templates":[{"template":{"source":"{{groups}}"}}]`)
	c.putMapping("by_name", `"enabled":false,"role_templates":[{"template":{"source":"{{username}}"}}]`)
}

func TestHoldersPastTheSearchWindow(t *testing.T) {
	p := newSimulatedCluster(t, defaultProfile).newProject() // a real node takes users only one by one
	for i := range 10_049 {
		p.sim.AddAccount(simulator.Account{Username: fmt.Sprintf("user_%05d", i)})
	}
	p.sim.AddAccount(simulator.Account{Username: "user_last", Roles: []string{"rare"}})
	p.put("rare", `{}`)
	p.write("main.tf", `data "esroles_holders" "all" {}
		output "users" { value = length(data.esroles_holders.all.users) }
		output "unused" { value = length(data.esroles_holders.all.unused) }`)
	p.run(0, "plan", "users = 10050", "unused = 0")
}

func TestHoldersThatCannotBeReadAreAnError(t *testing.T) {
	stack := func(t *testing.T) *cluster { return newCluster(t).needs(stackFeatures) }
	simulated := func(profile string) func(*testing.T) *cluster {
		return func(t *testing.T) *cluster { return newSimulatedCluster(t, profile) }
	}
	tests := map[string]struct {
		cluster func(*testing.T) *cluster
		spoil   func(*project)
		phrases []string
	}{
		"Serverless":   {simulated("serverless"), func(*project) {}, []string{"Serverless has no API for users or role mappings"}},
		"security off": {simulated("security-off"), func(*project) {}, []string{"security is off"}},
		"403": {stack, func(p *project) { p.signInWithOnly("monitor") },
			[]string{"cannot list the users: HTTP 403", "needs the cluster privilege read_security"}},
		"an unrecovered node": {simulated(defaultProfile), func(p *project) { p.sim.SetRecovered(false) },
			[]string{"run again when the cluster has recovered"}},
		"a proxy": {stack, func(p *project) {
			p.Inject(proxy.Fault{
				Match:  func(request proxy.Request) bool { return request.Path == "/_security/role_mapping" },
				Effect: proxy.RawAnswer(http.StatusOK, "application/json", "{}"),
			})
		}, []string{"cannot list the role mappings", "not Elasticsearch's"}},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			p := test.cluster(t).newProject()
			test.spoil(p)
			p.write("main.tf", `provider "esroles" { max_retries = 0 }`+"\n"+readHolders)
			p.run(1, "plan", append(test.phrases, "Cannot tell who holds the roles")...)
		})
	}
}
