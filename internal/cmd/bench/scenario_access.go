package main

import (
	"fmt"
	"slices"

	"terraform-provider-esroles/internal/testing/workspace"
)

// accessScenario times esroles_access, and then the empty plan of the same roles as a set.
var accessScenario = scenario{source: workspace.Source, estate: withRolesPerMapping(1), steps: []step{
	{"esroles_access", whoReadsSalaries, "plan", "is_right = true"},
	{"take over roles", withRules(0), "apply -auto-approve", "added, 0 changed"},
	{"empty plan", withRules(0), "plan -detailed-exitcode", ""},
}}

func whoReadsSalaries(roles int) string {
	e, reaching := estate{roles: roles}, 0
	for user := range e.users() {
		if slices.ContainsFunc(e.rolesOf(user), reachesPayroll) {
			reaching++
		}
	}
	return workspace.Requirements + fmt.Sprintf(`
data "esroles_access" "salaries" {
  access = jsonencode({ indices = [{
    names      = concat(["payroll-*"], formatlist("team_%%05d-logs-*", range(0, %[2]d, 100)))
    privileges = ["read"], field_security = { grant = ["salary"] }
  }] })
}
output "is_right" { value = alltrue([
  length([for name in keys(data.esroles_access.salaries.users) : name if startswith(name, "team_")]) == %[1]d,
  length(data.esroles_access.salaries.api_keys) == %[1]d,
]) }`, reaching, roles)
}
