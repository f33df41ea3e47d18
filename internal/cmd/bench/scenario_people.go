package main

import (
	"strings"

	"terraform-provider-esroles/internal/testing/workspace"
)

// peopleScenario times the plans that say who gains and who loses, and hold that to two rules.
// One edit should cost no more than the empty plan and esroles_access together.
var peopleScenario = scenario{source: workspace.Source, estate: withRolesPerMapping(5), steps: []step{
	{"esroles_access", whoReadsSalaries, "plan", "is_right = true"},
	{"take over roles", protected(jsonConfig, "read", "read"), "apply -auto-approve", "added, 0 changed"},
	{"empty plan", protected(jsonConfig, "read", "read"), "plan -detailed-exitcode", ""},
	{"one widening", protected(jsonConfig, "all", "read"), "plan", "Gain:"},
	{"one narrowing", protected(jsonConfig, "view_index_metadata", "read"), "plan", "Keep through API keys:"},
	{"every role edited", protected(jsonConfig, "monitor", "monitor"), "plan", "Keep through API keys:"},
	{"the same, gated", protected(gatedConfig, "monitor", "monitor"), "plan", "Keep through API keys:"},
}}

// Every role reads a part of shared-*, so the second rule has to compare the roles of each listed holder.
const twoRules = `
provider "esroles" {
  protect = {
    "only HR sees salaries" = {
      access = jsonencode({ indices = [{
        names = ["payroll-*"], privileges = ["read"], field_security = { grant = ["salary"] }
      }] })
      only = { groups = ["hr"], users = ["payroll_*"] }
    }
    "search keeps working" = {
      access = jsonencode({ indices = [{ names = ["shared-*"], privileges = ["read"] }] })
      always = { users = ["team_user_000000"], groups = ["team_00000"] }
    }
  }
}
`

func protected(config func(roles int) string, ofFirst, ofOthers string) func(roles int) string {
	return func(roles int) string { return locals(ofFirst, ofOthers) + twoRules + config(roles) }
}

// revocationScenario times the plans that take every mapping's role from its people.
var revocationScenario = scenario{source: workspace.Source, estate: withRolesPerMapping(1), steps: []step{
	{"take over", estateMappings("local.names", ""), "apply -auto-approve", "added, 0 changed"},
	{"all moved", estateMappings("local.names", "new_"), "plan", "Lose:"},
	{"all deleted", estateMappings("{}", ""), "plan", "Lose:"},
}}

// estateMappings declares some of the estate's mappings, with a prefix before each group.
func estateMappings(names, prefix string) func(int) string {
	return fixed(locals("", "") + strings.NewReplacer("NAMES", names, "PREFIX", prefix).Replace(`
locals { sso = { field = { "realm.name" = "sso" } } }
resource "esroles_role_mapping_set" "all" {
  mappings_json = { for name, _ in NAMES : name => (
    name == "team_00001" ? jsonencode({ roles = [name], rules = local.sso }) : jsonencode({
      roles = [name]
      rules = { all = [local.sso, { field = { groups = ["PREFIX${name}", "PREFIX${name}_leads"] } }] }
    })
  ) }
}`))
}
