package main

import (
	"fmt"
	"strings"

	"terraform-provider-esroles/internal/testing/workspace"
)

// rulesScenario times the same empty plan without forbid_access rules, and with ten.
var rulesScenario = scenario{source: workspace.Source, steps: []step{
	{"first apply", withRules(0), "apply -auto-approve", "added, 0 changed"},
	{"no rules", withRules(0), "plan -detailed-exitcode", ""},
	{"add rules", withRules(10), "apply -auto-approve", "0 added, 1 changed"},
	{"ten rules", withRules(10), "plan -detailed-exitcode", ""},
}}

// Every role reads shared-*, so each rule has to look at the fields of each role to clear it.
const rule = `
  forbid_access "rule NUMBER" {
    access = jsonencode({ indices = [{
      names = ["hr-NUMBER-*", "shared-*"], privileges = ["read"], field_security = { grant = ["secret_NUMBER"] }
    }] })
  }
`

func withRules(count int) func(roles int) string {
	var rules strings.Builder
	for i := range count {
		rules.WriteString(strings.ReplaceAll(rule, "NUMBER", fmt.Sprint(i)))
	}
	return func(roles int) string {
		return locals("read", "read") + strings.TrimSuffix(jsonConfig(roles), "}") + rules.String() + "}"
	}
}

// usersScenario has as many users as roles. Each holds three, and no two hold the same three.
// The first step only merges, so the difference is the cost of who_can.
var usersScenario = scenario{source: workspace.Source, seeded: true, steps: []step{
	{"merge_roles", countUsers("local.users"), "plan", "everyone = true"},
	{"and who_can", countUsers(whoReadsTitles), "plan", "everyone = true"},
}}

const whoReadsTitles = `provider::esroles::who_can(local.users, jsonencode({ indices = [{
  names = ["shared-*"], privileges = ["read"], field_security = { grant = ["title"] }
}] }))`

func countUsers(users string) func(roles int) string {
	return func(roles int) string {
		return workspace.Requirements + fmt.Sprintf(`
locals {
  bodies = [for body in jsondecode(file("roles.json")) : jsonencode(body)]
  users = { for i, _ in local.bodies : "user_${i}" => provider::esroles::merge_roles([
    for offset in [0, 1, 3] : local.bodies[(i + offset) %% %[1]d]
  ]) }
}
output "everyone" { value = length(%[2]s) == %[1]d }`, roles, users)
	}
}
