package acceptance

import (
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"
	"github.com/hashicorp/terraform-plugin-testing/terraform"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"
)

func TestLifecycle(t *testing.T) {
	c := newCluster(t)
	create := c.step(`
		role "§b" { cluster = ["monitor"] }
		role "§c" {}
		roles_json = { "§a" = jsonencode({ indices = [{ names = "logs-*", privileges = ["read"] }] }) }`,
		verdicts{"§a": "created", "§b": "created", "§c": "created"}, "POST §a §b §c")
	create.ConfigStateChecks = []statecheck.StateCheck{
		statecheck.ExpectKnownValue(address, tfjsonpath.New("names"), c.listOf("§a", "§b", "§c")),
	}

	const edited = `
		role "§b" { cluster = ["monitor", "manage_pipeline"] }
		role "§d" {}
		roles_json = { "§a" = jsonencode({ indices = [{ names = "logs-*", privileges = ["read"] }] }) }`
	edit := c.step(edited, verdicts{"§a": "noop", "§b": "updated", "§c": "deleted", "§d": "created"}, "POST §b §d", "DELETE §c")

	repair := c.step(edited, verdicts{"§a": "created", "§b": "noop", "§d": "updated"}, "POST §a §d")
	repair.PreConfig = func() {
		c.delete("§a")
		c.put("§d", `{"cluster":["all"]}`)
	}

	respell := c.step(`
		role "§a" {
		  indices {
		    names      = ["logs-*", "logs-*"]
		    privileges = ["READ"]
		  }
		}
		roles_json = { "§b" = jsonencode({ cluster = ["manage_pipeline", "monitor"], run_as = [] }), "§d" = "{ }" }`,
		verdicts{"§a": "noop", "§b": "noop", "§d": "noop"})

	empty := c.step(``, verdicts{"§a": "deleted", "§b": "deleted", "§d": "deleted"}, "DELETE §a §b §d")
	c.runSteps(create, edit, repair, respell, empty)
}

func TestRemovedMetadataKeyIsReallyRemoved(t *testing.T) {
	c := newCluster(t)
	removal := c.step(`
		role "§a" { metadata = jsonencode({ owner = { team = "x" } }) }
		role "§b" { metadata = jsonencode({ kept = 2, added = null }) }`,
		verdicts{"§a": "updated", "§b": "updated"}, "POST §b", "PUT §a")
	removal.Check = func(*terraform.State) error {
		c.wantField("§a", "metadata", `{"owner":{"team":"x"}}`)
		c.wantField("§b", "metadata", `{"kept":2,"added":null}`)
		return nil
	}
	c.runSteps(c.step(`
		role "§a" { metadata = jsonencode({ owner = { team = "x", phone = 1 } }) }
		role "§b" { metadata = jsonencode({ kept = 1 }) }`,
		verdicts{"§a": "created", "§b": "created"}, "POST §a §b"), removal)
}

func TestRemovedGlobalPrivilegeIsReallyRemoved(t *testing.T) {
	c := newCluster(t).needs(stackFeatures)
	const application, profile = `application = { manage = { applications = ["app"] } }`, `profile = { write = { applications = ["app"] } }`
	removal := c.step(`role "§a" {}`, verdicts{"§a": "updated"}, "PUT §a")
	removal.Check = func(*terraform.State) error {
		c.wantField("§a", "global", `null`)
		return nil
	}
	c.runSteps(
		c.step(`role "§a" { global = jsonencode({ `+application+`, `+profile+` }) }`, verdicts{"§a": "created"}, "POST §a"),
		c.step(`role "§a" { global = jsonencode({ `+profile+` }) }`, verdicts{"§a": "updated"}, "PUT §a"),
		removal,
	)
}

func TestTaintedSetIsReplacedWithoutTouchingItsRoles(t *testing.T) {
	c := newCluster(t)
	c.runSteps(
		c.step(keptAndDropped, verdicts{"§kept": "created", "§drop1": "created", "§drop2": "created"},
			"POST §drop1 §drop2 §kept"),
		resource.TestStep{
			Taint:            []string{address},
			Config:           c.config(keptAndDropped),
			ConfigPlanChecks: beforeApply(plancheck.ExpectResourceAction(address, plancheck.ResourceActionReplace)),
			PostApplyFunc:    func() { c.wantWrites() },
		},
	)
}
