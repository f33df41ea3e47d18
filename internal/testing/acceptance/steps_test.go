package acceptance

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"

	"terraform-provider-esroles/internal/testing/simulator"
	"terraform-provider-esroles/internal/testing/workspace"
)

// The tests named TestAcc are steps of terraform-plugin-testing, and use these helpers. The others use a project.

var providerFactories = map[string]func() (tfprotov6.ProviderServer, error){
	"esroles": func() (tfprotov6.ProviderServer, error) { return newProvider(), nil },
}

// setUpPluginTesting sets the variables that terraform-plugin-testing reads.
func setUpPluginTesting() {
	os.Setenv("TF_ACC", "1")                // or it skips every test
	os.Setenv("TF_ACC_TERRAFORM_PATH", cli) // or it may download a CLI
	// Terraform and OpenTofu default to different registries, so the provider keeps the address of the examples.
	source := strings.Split(workspace.Source, "/")
	os.Setenv("TF_ACC_PROVIDER_HOST", source[0])
	os.Setenv("TF_ACC_PROVIDER_NAMESPACE", source[1])
}

// config completes a step's configuration. On a real cluster, the credentials come from the environment.
func (c *cluster) config(blocks string) string {
	if c.sim == nil {
		return c.configWith("", blocks)
	}
	return c.configWith(fmt.Sprintf("username = %q\npassword = %q", simulator.Username, simulator.Password), blocks)
}

// configWithOnly is config for an account that has one cluster privilege.
func (c *cluster) configWithOnly(privilege, blocks string) string {
	return c.configWith(fmt.Sprintf("api_key = %q", c.addAPIKey(privilege).encoded()), blocks)
}

// configWith connects through a provider block, since parallel tests share this process's environment.
func (c *cluster) configWith(credentials, blocks string) string {
	provider := fmt.Sprintf("provider \"esroles\" {\nendpoints = [%q]\n%s\n}\n", c.url, credentials)
	return workspace.Requirements + provider + c.expand(blocks)
}

// exactly matches the value that this JSON spells.
func (c *cluster) exactly(text string) knownvalue.Check {
	c.t.Helper()
	return exactValue(decodeJSON(c.t, c.expand(text)))
}

func exactValue(value any) knownvalue.Check {
	switch value := value.(type) {
	case string:
		return knownvalue.StringExact(value)
	case []any:
		var elements []knownvalue.Check
		for _, element := range value {
			elements = append(elements, exactValue(element))
		}
		return knownvalue.ListExact(elements)
	case map[string]any:
		members := map[string]knownvalue.Check{}
		for key, member := range value {
			members[key] = exactValue(member)
		}
		return knownvalue.MapExact(members)
	}
	panic(fmt.Sprintf("exactly takes strings, arrays and objects, not %v", value))
}

// expectInPlan and expectInState compare an attribute with JSON.
func (c *cluster) expectInPlan(address, attribute, want string) plancheck.PlanCheck {
	return plancheck.ExpectKnownValue(address, tfjsonpath.New(attribute), c.exactly(want))
}

func (c *cluster) expectInState(address, attribute, want string) statecheck.StateCheck {
	return statecheck.ExpectKnownValue(address, tfjsonpath.New(attribute), c.exactly(want))
}

// phrase matches these words, wherever the CLI breaks the line.
func phrase(words string) *regexp.Regexp {
	return regexp.MustCompile(strings.ReplaceAll(regexp.QuoteMeta(words), " ", `\s+`))
}

// planChecks checks the plan that is applied, and that the apply leaves no drift.
func planChecks(beforeApply ...plancheck.PlanCheck) resource.ConfigPlanChecks {
	return resource.ConfigPlanChecks{PreApply: beforeApply, PostApplyPostRefresh: []plancheck.PlanCheck{expectNoDrift{}}}
}

// expectNoDrift catches a refresh that changes the state, which an empty plan does not rule out.
type expectNoDrift struct{}

func (expectNoDrift) CheckPlan(_ context.Context, req plancheck.CheckPlanRequest, resp *plancheck.CheckPlanResponse) {
	if drifted := req.Plan.ResourceDrift; len(drifted) > 0 {
		resp.Error = fmt.Errorf("%s drifted from %v to %v", drifted[0].Address, drifted[0].Change.Before, drifted[0].Change.After)
	}
}

// importByCommand expects `terraform import` to give the state that the last step applied.
func (c *cluster) importByCommand(address, id string) resource.TestStep {
	return resource.TestStep{
		ResourceName:      address,
		ImportState:       true,
		ImportStateId:     c.expand(id),
		ImportStateVerify: true,
		// A set has no id.
		ImportStateVerifyIdentifierAttribute: "names.0",
		// These describe the last run.
		ImportStateVerifyIgnore: []string{"changes", "widened", "narrowed", "review"},
	}
}

// importByBlock expects an import block to plan nothing but the import, with the last step's configuration.
func (c *cluster) importByBlock(address, id string) resource.TestStep {
	return resource.TestStep{
		ResourceName:    address,
		ImportState:     true,
		ImportStateId:   c.expand(id),
		ImportStateKind: resource.ImportBlockWithID,
	}
}
