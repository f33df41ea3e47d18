package acceptance

import (
	"testing"

	"terraform-provider-esroles/internal/testing/workspace"
)

func TestUnknownValuesAtAnyDepth(t *testing.T) {
	p := newCluster(t).needs(documentSecurity).newProject()
	config := func(input string) string {
		return `
		resource "terraform_data" "later" { input = "` + input + `" }
		locals {
		  text = terraform_data.later.output
		  list = split(",", local.text)
		}` + "\n" + set("test", `
		role "§known" {}
		role "§attributes" {
		  cluster  = local.text == "" ? [] : ["monitor"]
		  metadata = jsonencode({ text = local.text })
		  indices {
		    names                    = ["a", local.text]
		    privileges               = [local.text == "" ? "all" : "read"]
		    query                    = jsonencode({ term = { f = local.text } })
		    allow_restricted_indices = local.text == ""
		    field_security {
		      grant  = ["${local.text}*"]
		      except = local.list
		    }
		  }
		}
		role "§blocks" {
		  dynamic "applications" {
		    for_each = local.list
		    content {
		      application = "shop"
		      privileges  = ["buy"]
		      resources   = [applications.value]
		    }
		  }
		  indices {
		    names      = local.list
		    privileges = ["read"]
		    dynamic "field_security" {
		      for_each = local.list
		      content { grant = [field_security.value] }
		    }
		  }
		}
		refresh_policy = local.text == "" ? "false" : "true"
		overwrite      = ["§${local.text}"]
		roles_json     = { "§json" = jsonencode({ metadata = { text = local.text } }) }`)
	}
	p.write("main.tf", config("one"))
	p.plan(verdicts{"§known": "created", "§attributes": "created", "§blocks": "created", "§json": "created"})
	p.applySaved()
	p.forgetRequests()

	p.write("main.tf", config("two"))
	p.plan(verdicts{}, `"§json" = "noop" -> (known after apply)`)
	p.applySaved()
	p.wantWrites("POST §attributes §blocks §json")
	p.wantField("§json", "metadata", `{"text":"two"}`)
}

func TestTakeoverWithUnknownValuesIsAnnouncedAndThenChecked(t *testing.T) {
	p := newCluster(t).newProject()
	p.put("§a", `{"cluster":["all"]}`)
	p.write("main.tf", `resource "terraform_data" "later" { input = "monitor" }`+"\n"+set("test", `role "§a" { cluster = [terraform_data.later.output] }`))
	p.run(0, "plan -out=saved", "Taking over 1 role")
	p.run(1, "apply saved", "Role already exists")
	p.wantWrites()
}

func TestUnknownNamesWarnAboutDeletions(t *testing.T) {
	p := newCluster(t).newProject()
	for _, name := range []string{"§old", "§new"} {
		p.write("main.tf", `resource "terraform_data" "later" { input = "`+name+`" }`+"\n"+
			set("test", `roles_json = { (terraform_data.later.output) = "{}" }`))
		p.run(0, "plan -out=saved", "Deletions cannot be shown yet")
		p.applySaved()
		p.wantRoles(name)
	}
}

func TestModuleWithOptionalFields(t *testing.T) {
	p := newCluster(t).newProject()
	p.write("roles/main.tf", workspace.Requirements+`
		variable "roles" {
		  type = map(object({
		    description = optional(string)
		    cluster     = optional(list(string))
		    metadata    = optional(map(string))
		    indices = optional(list(object({
		      names                    = list(string)
		      privileges               = list(string)
		      query                    = optional(string)
		      allow_restricted_indices = optional(bool)
		      field_security           = optional(object({ grant = list(string), except = optional(list(string)) }))
		    })))
		  }))
		}`+"\n"+set("test", `roles_json = { for name, role in var.roles : name => jsonencode(role) }`))
	p.write("main.tf", `module "roles" {
		  source = "./roles"
		  roles = {
		    "§bare"   = {}
		    "§reader" = { metadata = { nothing = null }, indices = [{ names = ["a"], privileges = ["read"] }] }
		  }
		}`)
	p.run(0, "get")
	p.apply()
	p.wantField("§reader", "metadata", `{"nothing":null}`)
	p.wantField("§reader", "indices", `[{"names":["a"],"privileges":["read"],"allow_restricted_indices":false}]`)
}
