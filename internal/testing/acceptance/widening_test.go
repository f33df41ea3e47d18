package acceptance

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/simulator"
)

func (c change) wantWidened(t *testing.T, want map[string][]string) {
	t.Helper()
	var after struct{ Widened map[string][]string }
	check(t, json.Unmarshal(c.After, &after))
	equal(t, "widened", want, after.Widened)
}

// onLogs declares a role with one privilege, given as an expression, on logs-*.
func onLogs(name, privilege string) string {
	return fmt.Sprintf("role %q {\n indices {\n names = [\"logs-*\"]\n privileges = [%s]\n }\n}\n", name, privilege)
}

func TestWidenedNamesTheRolesThatAllowMore(t *testing.T) {
	isLong(t)
	p := newCluster(t).newProject()
	p.declare(onLogs("§wider", `"read"`) + onLogs("§narrower", `"write"`) + onLogs("§repaired", `"read"`) + `role "§dropped" {}`)
	p.apply()
	p.put("§repaired", `{}`)
	p.put("§overwritten", `{"cluster":["monitor"]}`)
	p.put("§adopted", `{}`)

	p.declare(onLogs("§wider", `"read", "write"`) + onLogs("§narrower", `"create_doc"`) + onLogs("§repaired", `"read"`) + `
		roles_json = { "§new" = "{}", "§adopted" = "{}", "§overwritten" = jsonencode({ cluster = ["all"] }) }
		overwrite  = ["§overwritten"]`)
	p.run(0, "plan -out=saved", `"gains write on logs-*"`)
	p.savedChange().wantWidened(t, map[string][]string{
		"§wider": {"gains write on logs-*"}, "§repaired": {"gains read on logs-*, unfiltered"}, "§new": {"is new"}, "§overwritten": {"gains cluster privilege all"},
	})
	p.applySaved()
}

func TestForbidWidening(t *testing.T) {
	isLong(t)
	p := newCluster(t).newProject()
	const guard = `forbid_widening = ["§guarded*"]` + "\n"
	p.declare(onLogs("§guarded", `"index"`))
	p.apply()
	p.forgetRequests()

	p.declare(guard + onLogs("§guarded", `"write"`) + "role \"§guarded2\" {}\nrole \"§free\" {}")
	p.applyFails("§guarded: gains write on logs-*", "§guarded2: is new")

	later := func(privilege string) {
		p.write("main.tf", `resource "terraform_data" "later" { input = "`+privilege+`" }`+"\n"+
			set("test", guard+onLogs("§guarded", "terraform_data.later.output")+`role "§free" {}`))
	}
	later("write")
	p.run(0, "plan -out=saved", "widened = {} -> (known after apply)")
	p.run(1, "apply saved", "gains write on logs-*")
	p.wantWrites()

	later("create_doc")
	p.apply()
	p.wantWrites("POST §free §guarded")
}

func TestRoleThatTheLicenceDisabledComesBackWidened(t *testing.T) {
	p := newSimulatedCluster(t, defaultProfile).newProject()
	p.signInWithOnly("manage_security")
	p.declare(`roles_json = { "§a" = jsonencode({ cluster = ["all"], indices = [{ names = ["a"], privileges = ["read"], query = { match_all = {} } }] }) }`)
	p.run(0, "apply -auto-approve")
	p.declare(`roles_json = { "§a" = jsonencode({ cluster = ["all"] }) }`)
	p.run(0, "plan -out=saved")
	p.sim.SetLicence(simulator.Lapsed)
	p.run(1, "apply saved", "The plan is out of date")
	p.plan(verdicts{"§a": "updated"}).wantWidened(t, map[string][]string{"§a": {"is no longer disabled by the licence"}})
	p.applySaved()
}

func TestExceedsNamesTheBadArgument(t *testing.T) {
	p := newCluster(t).newProject()
	p.write("bad.tf", `output "bad" { value = provider::esroles::exceeds("{}", jsonencode({ indicies = [] })) }`)
	p.run(1, "plan", `"limit_json"`, `unknown key "indicies"`)
}

func TestExampleBoundary(t *testing.T) {
	p := newExample(t, "boundary")
	if strings.Contains(p.run(0, "version"), " v1.8.") {
		t.Skip("a validation that refers to a local value needs 1.9")
	}
	p.run(0, "get")
	p.apply()
	p.wantNativeRoles("payments_analyst", "payments_ingest")

	main, err := os.ReadFile(filepath.Join(p.workspace.Dir, "main.tf"))
	check(t, err)
	p.write("main.tf", strings.Replace(string(main), "payments-eu-*", "pay*", 1))
	p.run(1, "plan", "analyst gains read on pay*")
}

func TestEverydayNarrowingPassesTheGate(t *testing.T) {
	p := newWholeCluster(t).needs(documentSecurity, stackFeatures).registerKibana().newProject()
	declare := func(guard, names, tenants, space, feature string) {
		p.declare(guard + `
			roles_json = {
			  "§regex" = jsonencode({ indices = [{ names = [` + names + `], privileges = ["read"] }] })
			  "§query" = jsonencode({ indices = [{ names = ["orders-*"], privileges = ["read"], query = { terms = { tenant = [` + tenants + `] } } }] })
			  "§space" = jsonencode({ applications = [{ application = "kibana-.kibana", privileges = [` + space + `], resources = ["space:a"] }] })
			  "§feature" = jsonencode({ applications = [{ application = "kibana-.kibana", privileges = [` + feature + `], resources = ["space:a"] }] })
			}`)
	}
	declare("", `"/logs-(web|db)-.*/"`, `"acme", "hooli"`, `"space_all"`, `"space_all"`)
	p.apply()
	declare(`forbid_widening = ["*"]`, `"/logs-web-[0-9]+/"`, `"acme"`, `"space_read"`, `"feature_discover.read"`)
	p.apply()

	declare("", `"/logs-(web-[0-9]+|db-.*)/"`, `"acme", "hooli"`, `"space_all"`, `"feature_discover.read", "feature_monitoring.read"`)
	p.run(0, "plan -out=saved")
	p.savedChange().wantWidened(t, map[string][]string{
		"§regex":   {"gains read on /logs-(web-[0-9]+|db-.*)/, unfiltered, such as logs-db-a"},
		"§query":   {`gains documents on orders-* where tenant is "hooli"`},
		"§space":   {"gains space_all on space:a in application kibana-.kibana"},
		"§feature": {"gains feature_monitoring.read on space:a in application kibana-.kibana"},
	})
}

func TestPatternThatLocksHoldersOutIsAnErrorOnlyWhenWritten(t *testing.T) {
	p := newProfileCluster(t, "8.15").newProject()
	const role = `roles_json = { "§a" = jsonencode({ indices = [{ names = ["/logs\\b/"], privileges = ["read"] }] }) }`
	p.declare(role)
	p.run(1, "plan", `Role "§a", indices[0].names[0]`)

	p.put("§a", `{"indices":[{"names":["/logs\\b/"],"privileges":["read"]}]}`)
	p.run(0, "apply -auto-approve", "lock their holders out", `Role "§a", indices[0].names[0]`)
}
