package acceptance

import (
	"strings"
	"testing"
)

func TestPlanRefusesPooledNamesAndTemplatesThatCannotBeCompiled(t *testing.T) {
	p := newCluster(t).needs(documentSecurity).newProject()
	p.declare(`roles_json = {
		"§pooled" = jsonencode({ indices = [for half in [0, 500] : {
		  names = [for i in range(half, half + 500) : "logs-*-t${i}-*"], privileges = ["read"]
		}] })
		"§inline" = jsonencode({ indices = [{
		  names = ["a"], privileges = ["read"], query = { template = { inline = "{\"match_all\":{}}" } }
		}] })
	}`)
	p.run(1, "plan", `Role "§pooled", indices: the names of the entries that allow "read" are compiled together`,
		`Role "§inline", indices[0].query: the server stores this template, and then fails`)
}

func TestMalformedRolesAreRefusedAtTheirAttributes(t *testing.T) {
	p := newCluster(t).newProject()
	p.declare(`
		refresh_policy = "soon"
		role "§both" {}
		role "§block" {
		  metadata = "{"
		  global   = "[]"
		  cluster  = [null]
		  indices {
		    names      = []
		    privileges = ["read"]
		  }
		}
		roles_json = {
		  "§both"   = "{}"
		  "§null"   = null
		  "§list"   = "[]"
		  "§twice"  = "{\"cluster\":[],\"cluster\":[]}"
		  "§typo"   = jsonencode({ indicies = [] })
		  "§fields" = jsonencode({ indices = [{ names = ["a"], privileges = "read", field_security = {} }] })
		}`)
	output := p.applyFails(
		`refresh_policy = "soon" "soon" is not a refresh policy`,
		`Role "§both": declared both as a role block and in roles_json`,
		`metadata = "{" Role "§block", metadata: not valid JSON`,
		`global = "[]" Role "§block", global: found a list. Write an object.`,
		`cluster = [null] Role "§block", cluster[0]: found null`,
		`names = [] Role "§block", indices[0].names: missing or empty`,
		`Role "§null": found null`,
		`Role "§list": found a list`,
		`the key "cluster" is repeated`,
		`Role "§typo": unknown key "indicies". Did you mean "indices"?`,
		`Role "§fields", indices[0].privileges: found a string`,
		`Role "§fields", indices[0].field_security.grant: missing`,
	)
	equal(t, "number of errors", 12, strings.Count(output, "Error:"))
	p.wantWrites()
}

func TestValidateNeedsNoServer(t *testing.T) {
	p := newCluster(t).newProject()
	p.declare(`
		role "§é" {}
		role "superuser" {}
		role "§block" {
		  description = format("%1001s", "")
		  metadata    = jsonencode({ _mine = 1 })
		  indices {
		    names      = ["/logs-(/"]
		    privileges = ["read"]
		    query      = jsonencode({ has_child = { type = "a" } })
		    field_security {
		      grant  = ["a*"]
		      except = ["b"]
		    }
		  }
		  applications {
		    application = "My App"
		    privileges  = ["read"]
		    resources   = ["*"]
		  }
		}
		roles_json = { "§json " = jsonencode({ indices = [{ names = ["/a"], privileges = [] }] }) }`)
	output := p.run(1, "validate",
		`Role "§é": the name has a character that Elasticsearch cannot read back`,
		`Role "superuser": the name is reserved`,
		`Role "§block", description: it has 1001 characters`,
		`metadata = jsonencode({ _mine = 1 }) Role "§block", metadata: the key "_mine" is reserved`,
		`names = ["/logs-(/"] Role "§block", indices[0].names[0]:`,
		`roles may not use a has_child query`,
		`except = ["b"] Role "§block", indices[0].field_security.except[0]: "b" is not within grant`,
		`application = "My App" Role "§block", applications[0].application:`,
		`Role "§json ": the name starts or ends with a space`,
		`Role "§json ", indices[0].names[0]: "/a" starts with a slash`,
		`Role "§json ", indices[0].privileges: missing or empty`,
	)
	equal(t, "number of errors", 11, strings.Count(output, "Error:"))
	equal(t, "requests", 0, len(p.Requests()))
}

// Variables are unknown to validation, so a module's faults are all found by the plan.
func TestOfflineAndOnlineFaultsComeInOneRun(t *testing.T) {
	p := newCluster(t).newProject()
	p.write("main.tf", `variable "key" { default = "_mine" }`+"\n"+set("test", `
		role "§block" {
		  cluster  = ["moniter"]
		  metadata = jsonencode({ (var.key) = 1 })
		}
		role "§fine" {}
		roles_json = { "§json" = jsonencode({ indices = [{ names = ["a"], privileges = ["raed"] }] }) }`))
	p.applyFails(`the key "_mine" is reserved`,
		`cluster = ["moniter"] Role "§block", cluster[0]: this server has no cluster privilege "moniter". Did you mean "monitor"?`,
		`Role "§json", indices[0].privileges[0]: this server has no index privilege "raed". Did you mean "read"?`)
	p.wantWrites()
}

func TestFaultInAValueUnknownAtPlanStopsBeforeAnyWrite(t *testing.T) {
	p := newCluster(t).newProject()
	p.write("main.tf", `resource "terraform_data" "later" { input = "moniter" }`+"\n"+set("test", `
		role "§fine" {}
		role "§late" { cluster = [terraform_data.later.output] }`))
	p.run(0, "plan -out=saved")
	p.run(1, "apply saved", `Did you mean "monitor"?`)
	p.wantWrites()
}

func TestUnusualRolesPass(t *testing.T) {
	p := newCluster(t).needs(documentSecurity, stackFeatures).newProject()
	p.declare(`role "§a" {
		  cluster = ["MONITOR", "cluster:monitor/nodes/*", "indices:admin/template/get"]
		  indices {
		    names      = ["/logs-<1-12>&~(logs-3)/", "a\\*b"]
		    privileges = ["Read", "indices:admin/refresh*"]
		    query      = jsonencode({ template = { source = { term = { owner = "{{_user.username}}" } } } })
		  }
		}`)
	if output := p.run(0, "apply -auto-approve"); strings.Contains(output, "unintended") {
		t.Errorf("a false warning:\n%s", output)
	}
	p.wantSettled()
}

func TestLikelySlipsWarn(t *testing.T) {
	p := newProfileCluster(t, "8.15").newProject()
	p.write("main.tf", `variable "pattern" { default = " c-*" }`+"\n"+set("test", `
		role "§block" {
		  applications {
		    application = "kibana-.kibana"
		    privileges  = ["discover.read"]
		    resources   = ["*"]
		  }
		}
		roles_json = { "§json" = jsonencode({ indices = [{ names = ["a-*,b-*", var.pattern], privileges = ["read"] }] }) }`))
	p.run(0, "validate", `"discover.read" is not of a form that Kibana knows`)
	p.run(0, "apply -auto-approve", `"a-*,b-*" is one name with a comma`, `" c-*" has a space`)
}

func TestWarningsAboutWhoHoldsARole(t *testing.T) {
	p := newCluster(t).needs(stackFeatures).newProject()
	p.addAdministrator("§ci", "§deployer")
	p.putUser("§analyst", `"roles":["other","§reader"]`)
	p.putMapping("§sso", `"enabled":true,"roles":["§reader"]`)
	p.putMapping("§unrelated", `"enabled":true,"roles":["other"]`)
	p.workspace.Connect(p.url, p.expand("§ci"), userPassword)
	p.declare(rolesJSON("§deployer", "{}", "§reader", `{"cluster":["read_ilm"]}`, "§unused", `{"cluster":["all"]}`))
	p.run(0, "apply -auto-approve")

	p.declare(`roles_json = { "§deployer" = jsonencode({ cluster = ["monitor"] }) }`)
	const holders = "Lose: user §analyst, group g (mapping §sso): cluster privilege read_ilm"
	p.run(0, "plan", `User "§ci" holds "§deployer"`, holders)
	p.run(0, "plan -destroy", holders)
}
