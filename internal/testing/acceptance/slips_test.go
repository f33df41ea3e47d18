package acceptance

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/simulator"
)

func roleWithApplication(application, privileges, resources string) string {
	return fmt.Sprintf(`role "§app" {
		  applications {
		    application = %q
		    privileges  = [%s]
		    resources   = [%s]
		  }
		}
		`, application, privileges, resources)
}

func TestNamesThatMatchNothingWarn(t *testing.T) {
	p := newCluster(t).needs(documentSecurity).newProject()
	p.declare(`role "§block" {
		  indices {
		    names      = ["Orders-*"]
		    privileges = ["read"]
		    field_security {
		      grant  = ["*"]
		      except = ["pay - ssn"]
		    }
		  }
		}
		roles_json = { "§json" = jsonencode({ indices = [{ names = ["/^a.*/", "b\u00a0"], privileges = ["read"] }] }) }`)
	p.run(0, "apply -auto-approve", `write "orders-*"`, "the field stays VISIBLE", "has ^ or $", "U+00A0")
	p.wantSettled()
}

func TestResourceLikeAPathIsRefusedOnlyWhenWritten(t *testing.T) {
	p := newCluster(t).newProject()
	p.declare(roleWithApplication("shop", `"read"`, `"/api/orders"`))
	p.applyFails("This role would not work", `for a plain slash write "\\/api/orders"`)
	p.wantWrites()

	p.put("§app", `{"applications":[{"application":"shop","privileges":["read"],"resources":["/api/orders"]}]}`)
	p.run(0, "apply -auto-approve", "may lock their holders out")

	p.declare(roleWithApplication("shop", `"read"`, `"\\/api/orders"`))
	p.apply()
}

func TestUnknownValuesRaiseNoAlarm(t *testing.T) {
	p := newCluster(t).needs(documentSecurity).newProject()
	p.write("main.tf", `resource "terraform_data" "star" { input = "*" }`+"\n"+set("test",
		roleWithApplication("kibana-.kibana", `"all"`, `terraform_data.star.output`)+`role "§fields" {
		  indices {
		    names      = ["a"]
		    privileges = ["read"]
		    field_security {
		      grant  = [terraform_data.star.output]
		      except = ["/pay.*/"]
		    }
		  }
		}`))
	if output := p.run(0, "apply -auto-approve"); strings.Contains(output, "Role settings") {
		t.Errorf("a false warning:\n%s", output)
	}
}

func TestUnregisteredKibanaPrivilegeWarnsWhenWritten(t *testing.T) {
	p := newWholeCluster(t).needs(stackFeatures).registerKibana().newProject()
	lookups := func() (count int) {
		for _, request := range p.Requests() {
			if strings.Contains(request.Path, "/_security/privilege/kibana") {
				count++
			}
		}
		return count
	}
	misspelt := roleWithApplication("kibana-.kibana", `"feature_dashbord.read"`, `"*"`)
	p.write("main.tf", set("one", misspelt)+set("two", strings.ReplaceAll(misspelt, "§app", "§other")))
	p.run(0, "plan -out=saved", `Did you mean "feature_dashboard.read"?`)
	equal(t, "lookups for two sets", 1, lookups())

	p.run(0, "apply saved")
	p.forgetRequests()
	p.run(0, "plan -detailed-exitcode")
	equal(t, "lookups in an empty plan", 0, lookups())
}

func TestGlobalIsSentAsTheServerNeedsIt(t *testing.T) {
	needsSimulator(t) // no release has service_account
	c := simulateWith(t, defaultProfile, simulator.Config{Profile: simulator.Profile{ServiceAccountCategory: true}})
	p := c.newProject()
	declare := func(privileges string) {
		p.declare(`role "§a" {
		  global = jsonencode({
		    role            = { manage = { indices = [{ names = ["a"], privileges = ` + privileges + ` }] } }
		    service_account = { manage = { names = ["a"], roles = [] } }
		  })
		}`)
	}
	declare(`"read"`)
	p.applyFails(`the server takes only a list. Write ["read"].`)

	declare(`["read", "read"]`)
	p.run(0, "apply -auto-approve", `"service_account" is not a category`)
	c.wantField("§a", "global", `{"application":{},"profile":{},"data_source":[],
		"role":{"manage":{"indices":[{"names":["a"],"privileges":["read"]}]}},
		"service_account":{"manage":{"names":["a"],"roles":[]}}}`)
	p.wantSettled()
}
