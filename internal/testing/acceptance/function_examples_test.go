package acceptance

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"
)

// Each function is tested on the example of its page.
func (c *cluster) functionExample(function string) string {
	c.t.Helper()
	example, err := os.ReadFile(filepath.Join(checkout, "examples", "functions", function, "function.tf"))
	check(c.t, err)
	return c.config(string(example))
}

func TestAccDecodeRoleFunction(t *testing.T) {
	c := newWholeCluster(t).needs(documentSecurity)
	const address = "esroles_role_set.from_bodies"
	resource.Test(t, resource.TestCase{
		ProtoV6ProviderFactories: providerFactories,
		Steps: []resource.TestStep{{
			Config:           c.functionExample("decode_role"),
			ConfigPlanChecks: planChecks(c.expectInPlan(address, "changes", `{"orders_reader": "created"}`)),
			ConfigStateChecks: []statecheck.StateCheck{
				expectBody(address, "orders_reader", `{"indices":[{"names":["orders-*"],"privileges":["read"],"query":"{\"term\": {\"region\": \"emea\"}}"}]}`),
			},
			PostApplyFunc: func() {
				c.wantField("orders_reader", "indices", `[{"names": ["orders-*"], "privileges": ["read"], "allow_restricted_indices": false,
					"query": "{\"term\": {\"region\": \"emea\"}}"}]`)
			},
		}},
	})
}

func TestAccDecodeRolesFunction(t *testing.T) {
	c := newWholeCluster(t)
	const address = "esroles_role_set.from_roles_yml"
	resource.Test(t, resource.TestCase{
		ProtoV6ProviderFactories: providerFactories,
		Steps: []resource.TestStep{{
			Config:           c.functionExample("decode_roles"),
			ConfigPlanChecks: planChecks(c.expectInPlan(address, "changes", `{"logs_reader": "created", "logs_writer": "created"}`)),
			ConfigStateChecks: []statecheck.StateCheck{
				expectBody(address, "logs_writer", `{"indices":[{"names":["logs-*"],"privileges":["create_doc"]}]}`),
			},
			PostApplyFunc: func() {
				c.wantField("logs_reader", "cluster", `["monitor"]`)
				c.wantField("logs_writer", "indices", `[{"names": ["logs-*"], "privileges": ["create_doc"], "allow_restricted_indices": false}]`)
			},
		}},
	})
}

func TestAccKibanaApplicationsFunction(t *testing.T) {
	c := newWholeCluster(t)
	const address = "esroles_role_set.kibana_users"
	resource.Test(t, resource.TestCase{
		ProtoV6ProviderFactories: providerFactories,
		Steps: []resource.TestStep{{
			Config:           c.functionExample("kibana_applications"),
			ConfigPlanChecks: planChecks(c.expectInPlan(address, "changes", `{"analyst": "created", "auditor": "created"}`)),
			ConfigStateChecks: []statecheck.StateCheck{
				expectBody(address, "auditor", `{"applications":[{"application":"kibana-.kibana","privileges":["read"],"resources":["*"]}]}`),
			},
			PostApplyFunc: func() {
				c.wantField("auditor", "applications", `[{"application": "kibana-.kibana", "privileges": ["read"], "resources": ["*"]}]`)
				c.wantField("analyst", "applications", `[
					{"application": "kibana-.kibana", "privileges": ["space_read"], "resources": ["space:sales"]},
					{"application": "kibana-.kibana", "privileges": ["feature_dashboard.all", "feature_discover.read"], "resources": ["space:sandbox"]}]`)
			},
		}},
	})
}

func expectBody(address, role, body string) statecheck.StateCheck {
	return statecheck.ExpectKnownValue(address, tfjsonpath.New("roles_json").AtMapKey(role), knownvalue.StringExact(body))
}

func TestAccEncodeRolesFunction(t *testing.T) {
	c := newWholeCluster(t)
	c.put("watcher", `{"cluster":["monitor"]}`)
	c.put("team_left_out", `{}`)
	c.testOutputs("encode_roles", map[string]string{"roles_yml": `"watcher:\n  cluster: [monitor]\n"`})
}

func TestAccExceedsFunction(t *testing.T) {
	newCluster(t).testOutputs("exceeds", map[string]string{
		"reasons":    `["gains write on logs-web-*"]`,
		"safe_limit": `["gains all documents on logs-*, unfiltered"]`,
	})
}

func TestAccMergeRolesFunction(t *testing.T) {
	newCluster(t).testOutputs("merge_roles", map[string]string{"beyond_the_reader": `["gains all fields on hr-*", "gains write on hr-*"]`})
}

func TestAccWhoCanFunction(t *testing.T) {
	newCluster(t).testOutputs("who_can", map[string]string{"readers": `{"analyst": ["read on hr-2024, filtered"]}`})
}

// testOutputs applies a function's example, and expects each output, given as JSON, in the plan and in the state.
func (c *cluster) testOutputs(function string, outputs map[string]string) {
	c.t.Helper()
	step := resource.TestStep{Config: c.functionExample(function)}
	for name, want := range outputs {
		step.ConfigPlanChecks.PreApply = append(step.ConfigPlanChecks.PreApply, plancheck.ExpectKnownOutputValue(name, c.exactly(want)))
		step.ConfigStateChecks = append(step.ConfigStateChecks, statecheck.ExpectKnownOutputValue(name, c.exactly(want)))
	}
	resource.Test(c.t, resource.TestCase{ProtoV6ProviderFactories: providerFactories, Steps: []resource.TestStep{step}})
}
