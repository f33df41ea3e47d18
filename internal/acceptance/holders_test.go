package acceptance

import (
	"fmt"
	"net/http"
	"testing"

	"terraform-provider-esroles/internal/simulator"
	"terraform-provider-esroles/internal/testing/proxy"
)

const readHolders = `data "esroles_holders" "all" {}` + "\n" + `output "all" { value = data.esroles_holders.all }`

var auditor = simulator.Account{APIKeyID: "auditor", APIKey: "key", Privileges: []string{"read_security"}}

// putUser and putMapping take the members of a body, apart from those that no test cares about.
func (c *cluster) putUser(name, members string) {
	c.t.Helper()
	c.request(http.MethodPut, "/_security/user/"+name, `{"password":"long enough",`+members+`}`)
}

func (c *cluster) putMapping(name, members string) {
	c.t.Helper()
	c.request(http.MethodPut, "/_security/role_mapping/"+name, `{"rules":{"field":{"groups":"g"}},`+members+`}`)
}

func TestHolders(t *testing.T) {
	c := newSimulatedCluster(t, simulator.Config{Accounts: []simulator.Account{auditor}})
	p := c.needs(stackFeatures).newProject()
	p.write("main.tf", `provider "esroles" { api_key = "auditor:key" }`+"\n"+readHolders)
	p.run(0, "apply -auto-approve")
	p.wantOutput("all", `{"users":{}, "role_mappings":{}, "templated_mappings":[], "unused":[], "missing":[]}`)

	for _, name := range []string{"held", "mapped", "dormant", "spare"} {
		p.put(name, `{}`)
	}
	p.putUser("ann", `"roles":["typo","held","superuser","held"]`)
	p.putUser("bob", `"roles":[]`)
	p.putUser("left", `"roles":["dormant","forgotten"],"enabled":false`)
	p.putMapping("sso", `"enabled":true,"roles":["mapped","gone"]`)
	p.putMapping("off", `"enabled":false,"roles":["dormant"]`)
	p.putMapping("by_group", `"enabled":true,"role_templates":[{"template":{"source":"{{groups}}"}}]`)
	p.putMapping("by_name", `"enabled":false,"role_templates":[{"template":{"source":"{{username}}"}}]`)
	p.run(0, "apply -auto-approve")
	p.wantOutput("all", `{
		"users": {"ann":["held","superuser","typo"], "bob":[]}, "role_mappings": {"sso":["gone","mapped"]},
		"templated_mappings": ["by_group"], "unused": ["dormant","spare"], "missing": ["gone","typo"]}`)
}

func TestHoldersPastTheSearchWindow(t *testing.T) {
	accounts := make([]simulator.Account, 10_050)
	for i := range accounts {
		accounts[i].Username = fmt.Sprintf("user_%05d", i)
	}
	accounts[len(accounts)-1].Roles = []string{"rare"}
	p := newProfileCluster(t, defaultProfile, accounts...).newProject()
	p.put("rare", `{}`)
	p.write("main.tf", `data "esroles_holders" "all" {}
		output "users" { value = length(data.esroles_holders.all.users) }
		output "unused" { value = length(data.esroles_holders.all.unused) }`)
	p.run(0, "plan", "users = 10050", "unused = 0")
}

func TestHoldersThatCannotBeReadAreAnError(t *testing.T) {
	tests := map[string]struct {
		profile string
		spoil   func(*project)
		phrases []string
	}{
		"Serverless":   {"serverless", func(*project) {}, []string{"Serverless has no API for users or role mappings"}},
		"security off": {"security-off", func(*project) {}, []string{"security is off"}},
		"403": {defaultProfile, func(p *project) { p.workspace.Connect(p.url, "watcher", "password") },
			[]string{"cannot list the users: HTTP 403", "needs the cluster privilege read_security"}},
		"an unrecovered node": {defaultProfile, func(p *project) { p.sim.SetRecovered(false) },
			[]string{"run again when the cluster has recovered"}},
		"a proxy": {defaultProfile, func(p *project) {
			p.sim.Inject(proxy.Fault{
				Match:  func(request proxy.Request) bool { return request.Path == "/_security/role_mapping" },
				Effect: proxy.RawAnswer(http.StatusOK, "application/json", "{}"),
			})
		}, []string{"cannot list the role mappings", "not Elasticsearch's"}},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			watcher := simulator.Account{Username: "watcher", Password: "password", Privileges: []string{"monitor"}}
			p := newProfileCluster(t, test.profile, watcher).newProject()
			test.spoil(p)
			p.write("main.tf", `provider "esroles" { max_retries = 0 }`+"\n"+readHolders)
			p.run(1, "plan", append(test.phrases, "Cannot tell who holds the roles")...)
		})
	}
}
