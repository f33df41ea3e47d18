package acceptance

import (
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"
	"github.com/hashicorp/terraform-plugin-testing/terraform"
)

func TestAccRoleSetLifecycle(t *testing.T) {
	c := newCluster(t)
	created := c.config(set("test", `
		role "§a" {
		  indices {
		    names      = ["logs-*"]
		    privileges = ["read"]
		  }
		}
		role "§b" { cluster = ["monitor"] }
		role "§c" { metadata = jsonencode({ text = "<é>", a = 1 }) }`))
	updated := c.config(set("test", `
		role "§b" { cluster = ["monitor", "manage_pipeline"] }
		role "§d" {}
		roles_json = { "§a" = jsonencode({ indices = [{ names = "logs-*", privileges = ["read"] }] }) }`))
	respelled := c.config(set("test", `
		role "§a" {
		  indices {
		    names      = ["logs-*", "logs-*"]
		    privileges = ["READ"]
		  }
		}
		roles_json = { "§b" = jsonencode({ cluster = ["manage_pipeline", "monitor"], run_as = [] }), "§d" = "{ }" }`))

	resource.Test(t, resource.TestCase{
		ProtoV6ProviderFactories: providerFactories,
		Steps: []resource.TestStep{
			{
				Config: created,
				ConfigPlanChecks: planChecks(
					plancheck.ExpectResourceAction(address, plancheck.ResourceActionCreate),
					c.expectInPlan(address, "changes", `{"§a": "created", "§b": "created", "§c": "created"}`),
				),
				ConfigStateChecks: []statecheck.StateCheck{c.expectInState(address, "names", `["§a", "§b", "§c"]`)},
				PostApplyFunc:     func() { c.wantWrites("POST §a §b §c") },
			},
			c.importByCommand(address, "§a*,§b,§c"),
			c.importByBlock(address, "§a*,§b,§c"),
			{
				Config: updated,
				ConfigPlanChecks: planChecks(
					plancheck.ExpectResourceAction(address, plancheck.ResourceActionUpdate),
					c.expectInPlan(address, "changes", `{"§a": "noop", "§b": "updated", "§c": "deleted", "§d": "created"}`),
				),
				ConfigStateChecks: []statecheck.StateCheck{c.expectInState(address, "names", `["§a", "§b", "§d"]`)},
				PostApplyFunc:     func() { c.wantWrites("POST §b §d", "DELETE §c") },
			},
			{ // Drift is undone.
				PreConfig: func() {
					c.delete("§a")
					c.put("§d", `{"cluster":["all"]}`)
				},
				Config: updated,
				ConfigPlanChecks: planChecks(
					plancheck.ExpectResourceAction(address, plancheck.ResourceActionUpdate),
					c.expectInPlan(address, "changes", `{"§a": "created", "§b": "noop", "§d": "updated"}`),
				),
				PostApplyFunc: func() {
					c.wantWrites("POST §a §d")
					c.wantField("§d", "cluster", `[]`)
				},
			},
			{
				Config:           respelled,
				ConfigPlanChecks: planChecks(c.expectInPlan(address, "changes", `{"§a": "noop", "§b": "noop", "§d": "noop"}`)),
				PostApplyFunc:    func() { c.wantWrites() },
			},
		},
		CheckDestroy: func(*terraform.State) error {
			c.wantWrites("DELETE §a §b §d")
			c.wantRoles()
			return nil
		},
	})
}

func TestAccRoleSetInJSONIsImportedAndEmptied(t *testing.T) {
	c := newCluster(t)
	resource.Test(t, resource.TestCase{
		ProtoV6ProviderFactories: providerFactories,
		Steps: []resource.TestStep{
			{
				Config:        c.config(set("test", `roles_json = { "§a" = "{}", "§b" = jsonencode({ metadata = { a = 1 }, cluster = ["monitor"] }) }`)),
				PostApplyFunc: func() { c.wantWrites("POST §a §b") },
			},
			c.importByCommand(address, `json:["§a", "§b"]`),
			c.importByBlock(address, `json:["§a", "§b"]`),
			{
				Config:           c.config(set("test", "")),
				ConfigPlanChecks: planChecks(c.expectInPlan(address, "changes", `{"§a": "deleted", "§b": "deleted"}`)),
				PostApplyFunc:    func() { c.wantWrites("DELETE §a §b") },
			},
		},
	})
}
