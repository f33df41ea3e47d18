package acceptance

import (
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"
)

func TestAccBuiltinPrivilegesDataSource(t *testing.T) {
	c := newCluster(t)
	expectAmong := func(attribute, privilege string) statecheck.StateCheck {
		return statecheck.ExpectKnownValue("data.esroles_builtin_privileges.all", tfjsonpath.New(attribute),
			knownvalue.SetPartial([]knownvalue.Check{knownvalue.StringExact(privilege)}))
	}
	expectRemote := c.expectInState("data.esroles_builtin_privileges.all", "remote_cluster", `[]`)
	if c.has(stackFeatures) && c.has(featuresOf815) {
		expectRemote = expectAmong("remote_cluster", "monitor_enrich")
	}
	resource.Test(t, resource.TestCase{
		ProtoV6ProviderFactories: providerFactories,
		Steps: []resource.TestStep{{
			Config:            c.config(`data "esroles_builtin_privileges" "all" {}`),
			ConfigStateChecks: []statecheck.StateCheck{expectAmong("cluster", "monitor"), expectAmong("index", "read"), expectRemote},
		}},
	})
}
