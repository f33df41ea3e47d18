package acceptance

import (
	"strings"
	"testing"
)

func TestFunctionsTakeTypedNullAndUnknownValues(t *testing.T) {
	p := newCluster(t).newProject()
	p.write("windows.yml", "\uFEFF§file:\r\n  indices:\r\n    - names: a\r\n      privileges: [read]\r\n")
	p.write("main.tf", `
		variable "typed" {
		  type = list(object({
		    base    = optional(list(string))
		    feature = optional(map(set(string)))
		    spaces  = optional(set(string))
		  }))
		  default = [{ base = ["all"] }, { feature = { maps = ["read"], ml = null }, spaces = ["b", "a"] }]
		}
		resource "terraform_data" "later" {
		  input = { space = "late", yaml = "§late: {cluster: [monitor]}" }
		}
		locals {
		  entries = {
		    typed   = var.typed
		    empty   = []
		    nulls   = [{ base = ["read"], feature = null, spaces = null }]
		    maps    = toset([tomap({ base = ["read"], spaces = ["a"] })])
		    unknown = [{ base = ["read"], spaces = [terraform_data.later.output.space] }]
		  }
		  applications = { for name, entries in local.entries : name => provider::esroles::kibana_applications(entries) }
		}`+"\n"+set("test", `
		role "§block" {
		  dynamic "applications" {
		    for_each = local.applications.unknown
		    content {
		      application = applications.value.application
		      privileges  = applications.value.privileges
		      resources   = applications.value.resources
		    }
		  }
		}
		roles_json = merge(
		  { for name, applications in local.applications : "§${name}" => jsonencode({ applications = applications }) },
		  provider::esroles::decode_roles(terraform_data.later.output.yaml),
		  provider::esroles::decode_roles(file("windows.yml")),
		  provider::esroles::decode_roles("# none yet"),
		)`))
	p.apply()

	entry := func(privilege, resources string) string {
		return `{"application": "kibana-.kibana", "privileges": ["` + privilege + `"], "resources": [` + resources + `]}`
	}
	for name, entries := range map[string]string{
		"§typed":   entry("all", `"*"`) + "," + entry("feature_maps.read", `"space:a", "space:b"`),
		"§empty":   "",
		"§nulls":   entry("read", `"*"`),
		"§maps":    entry("space_read", `"space:a"`),
		"§unknown": entry("space_read", `"space:late"`),
		"§block":   entry("space_read", `"space:late"`),
	} {
		p.wantField(name, "applications", "["+entries+"]")
	}
	p.wantField("§late", "cluster", `["monitor"]`)
	p.wantField("§file", "indices", `[{"names": ["a"], "privileges": ["read"], "allow_restricted_indices": false}]`)
}

func TestFunctionsRefuseWithoutShowingPasswords(t *testing.T) {
	p := newCluster(t).newProject()
	p.write("setup.txt", `PUT _security/user/ann
		{"password": "swordfish"}
		PUT _security/role/ops
		{"cluster": "monitor"}`)
	p.write("main.tf", `
		locals {
		  hidden = sensitive(file("setup.txt"))
		}
		output "from_file" {
		  value = provider::esroles::decode_roles(file("setup.txt"))
		}
		output "from_sensitive" {
		  value = nonsensitive(provider::esroles::decode_roles(local.hidden))
		}
		output "one" {
		  value = provider::esroles::decode_role("cluster: []\nindexes: []")
		}
		output "kibana" {
		  value = provider::esroles::kibana_applications([{ base = ["read"], space = ["a"] }, { base = [1, true] }])
		}`)
	output := p.run(1, "plan",
		`line 4, role "ops", cluster: found a string.`,
		`line 2: unknown key "indexes". Did you mean "indices"?`,
		`entries[0]: unknown key "space". Did you mean "spaces"?`,
		`entries[1].base[0]: found a number.`,
		`entries[1].base[1]: found a boolean.`,
	)
	if strings.Contains(output, "swordfish") {
		t.Errorf("the plan shows the password:\n%s", output)
	}
}
