package acceptance

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/terraform"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"

	"terraform-provider-esroles/internal/testing/simulator"
)

// Plain lifecycle, drift and import cases are steps of terraform-plugin-testing. For the rest, see project.

const address = "esroles_role_set.test"

// runSteps ends with a destroy, which must leave none of the test's roles.
func (c *cluster) runSteps(steps ...resource.TestStep) {
	c.t.Helper()
	c.runStepsLeaving(nil, steps...)
}

// runStepsLeaving ends with a destroy, which must leave exactly these roles. No apply may leave drift.
func (c *cluster) runStepsLeaving(roles []string, steps ...resource.TestStep) {
	c.t.Helper()
	for i, step := range steps {
		if applies := step.Config != "" && !step.PlanOnly && !step.ImportState; applies {
			checks := &steps[i].ConfigPlanChecks
			checks.PostApplyPostRefresh = append(checks.PostApplyPostRefresh, expectNoDrift)
		}
	}
	resource.UnitTest(c.t, resource.TestCase{
		ProtoV6ProviderFactories: map[string]func() (tfprotov6.ProviderServer, error){
			"esroles": func() (tfprotov6.ProviderServer, error) { return newProvider(), nil },
		},
		Steps: steps,
		CheckDestroy: func(*terraform.State) error {
			c.wantRoles(roles...)
			return nil
		},
	})
}

// config is one set, esroles_role_set.test, with this body.
func (c *cluster) config(body string) string { return c.withProvider(set("test", body)) }

// withProvider adds a provider block, since parallel tests share this process's environment.
func (c *cluster) withProvider(config string) string {
	arguments := endpointsArgument(c.url)
	if c.sim != nil {
		arguments += fmt.Sprintf("\nusername = %q\npassword = %q", simulator.Username, simulator.Password)
	}
	return c.expand(config) + "\nprovider \"esroles\" {\n" + arguments + "\n}\n"
}

// step applies a set, and expects these verdicts in the plan and then these writes.
func (c *cluster) step(body string, want verdicts, writes ...string) resource.TestStep {
	return resource.TestStep{
		Config:           c.config(body),
		ConfigPlanChecks: beforeApply(c.expectVerdicts(want)),
		PostApplyFunc:    func() { c.wantWrites(writes...) },
	}
}

func beforeApply(checks ...plancheck.PlanCheck) resource.ConfigPlanChecks {
	return resource.ConfigPlanChecks{PreApply: checks}
}

// afterRefresh is for a step that only plans.
func afterRefresh(checks ...plancheck.PlanCheck) resource.ConfigPlanChecks {
	return resource.ConfigPlanChecks{PostApplyPostRefresh: checks}
}

// expectVerdicts checks the whole of the attribute changes, noop entries too.
func (c *cluster) expectVerdicts(want verdicts) plancheck.PlanCheck {
	changes := map[string]knownvalue.Check{}
	for name, verdict := range want {
		changes[c.expand(name)] = knownvalue.StringExact(verdict)
	}
	return plancheck.ExpectKnownValue(address, tfjsonpath.New("changes"), knownvalue.MapExact(changes))
}

func (c *cluster) listOf(names ...string) knownvalue.Check {
	var items []knownvalue.Check
	for _, name := range names {
		items = append(items, knownvalue.StringExact(c.expand(name)))
	}
	return knownvalue.ListExact(items)
}

// planCheck makes a function a plancheck.PlanCheck.
type planCheck func(plancheck.CheckPlanRequest) error

func (f planCheck) CheckPlan(_ context.Context, req plancheck.CheckPlanRequest, resp *plancheck.CheckPlanResponse) {
	resp.Error = f(req)
}

// expectNoDrift catches a refresh that changes the state, which an empty plan does not rule out.
var expectNoDrift = planCheck(func(req plancheck.CheckPlanRequest) error {
	if drifted := req.Plan.ResourceDrift; len(drifted) > 0 {
		change := drifted[0].Change
		return fmt.Errorf("%s drifted from %v to %v", drifted[0].Address, change.Before, change.After)
	}
	return nil
})
