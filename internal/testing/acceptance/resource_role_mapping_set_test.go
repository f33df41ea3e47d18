package acceptance

import (
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"
	"github.com/hashicorp/terraform-plugin-testing/terraform"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"
)

func TestAccRoleMappingSetLifecycle(t *testing.T) {
	c := newCluster(t).usesMappings()
	const address = mappingSetAddress
	// An import spells a body as jsonencode does.
	created := c.config(mappingSet("test", `mappings_json = {
		for name in ["§a", "§deleted", "§dropped", "§edited", "§released", "§same"] :
		name => jsonencode({ enabled = true, roles = ["§r"], rules = { field = { groups = name } } })
	}`))
	kept := mappingsJSON(
		"§a", giving("§a", "§s"), "§deleted", giving("§deleted", "§r"), "§edited", giving("§edited", "§r"), "§same", giving("§same", "§r"))
	updated := c.config(mappingSet("test", kept, `prune = ["§*"]`, `never_delete = ["§released", "§same"]`, `max_deletions = 2`))

	resource.Test(t, resource.TestCase{
		ProtoV6ProviderFactories: providerFactories,
		Steps: []resource.TestStep{
			{
				Config: created,
				ConfigPlanChecks: planChecks(
					plancheck.ExpectResourceAction(address, plancheck.ResourceActionCreate),
					c.expectInPlan(address, "changes", `{"§a": "created", "§deleted": "created", "§dropped": "created",
						"§edited": "created", "§released": "created", "§same": "created"}`),
				),
				ConfigStateChecks: []statecheck.StateCheck{
					c.expectInState(address, "names", `["§a", "§deleted", "§dropped", "§edited", "§released", "§same"]`),
				},
				PostApplyFunc: func() {
					c.wantMappingWrites("PUT §a", "PUT §deleted", "PUT §dropped", "PUT §edited", "PUT §released", "PUT §same")
					c.wantMemberToHold("§dropped", "§r")
				},
			},
			c.importByCommand(address, "json:§*"),
			c.importByBlock(address, "json:§*"),
			{
				Config: updated,
				ConfigPlanChecks: planChecks(
					plancheck.ExpectResourceAction(address, plancheck.ResourceActionUpdate),
					c.expectInPlan(address, "changes", `{"§a": "updated", "§deleted": "noop", "§dropped": "deleted",
						"§edited": "noop", "§released": "released", "§same": "noop"}`),
					c.expectInPlan(address, "widened", `{"§a": ["gives §s to group §a"]}`),
					c.expectInPlan(address, "narrowed", `{"§a": ["takes §r from group §a"], "§dropped": ["is deleted", "takes §r from group §dropped"]}`),
				),
				ConfigStateChecks: []statecheck.StateCheck{c.expectInState(address, "names", `["§a", "§deleted", "§edited", "§same"]`)},
				PostApplyFunc: func() {
					c.wantMappingWrites("PUT §a", "DELETE §dropped")
					c.wantMemberToHold("§a", "§s")
					c.wantMemberToHold("§dropped")
				},
			},
			{ // Drift is undone.
				PreConfig: func() {
					c.editMapping("§edited", giving("§edited", "§r", "§extra"))
					c.deleteMapping("§deleted")
					c.editMapping("§stray", giving("§stray", "§r"))
				},
				Config: updated,
				ConfigPlanChecks: planChecks(
					plancheck.ExpectResourceAction(address, plancheck.ResourceActionUpdate),
					c.expectInPlan(address, "changes", `{"§a": "noop", "§deleted": "created", "§edited": "updated", "§same": "noop", "§stray": "deleted"}`),
					c.expectInPlan(address, "narrowed", `{"§edited": ["takes §extra from group §edited"], "§stray": ["is deleted", "takes §r from group §stray"]}`),
					plancheck.ExpectKnownValue(address, tfjsonpath.New("review"), knownvalue.StringRegexp(phrase(c.expand(
						"`§deleted`, deleted outside Terraform, is created again: it gives `§r` to group `§deleted`")))),
				),
				PostApplyFunc: func() {
					c.wantMappingWrites("PUT §deleted", "PUT §edited", "DELETE §stray")
					c.wantMappings("§a: §s", "§deleted: §r", "§edited: §r", "§released: §r", "§same: §r")
				},
			},
			{
				Config:      updated,
				Destroy:     true,
				ExpectError: phrase("This run would delete 3 mappings, and max_deletions is 2"),
			},
			{ // A mapping that is already gone does not count against the limit of the destroy that follows.
				PreConfig:          func() { c.deleteMapping("§a") },
				RefreshState:       true,
				ExpectNonEmptyPlan: true,
			},
		},
		CheckDestroy: func(*terraform.State) error {
			c.wantMappings("§released: §r", "§same: §r")
			return nil
		},
	})
}
