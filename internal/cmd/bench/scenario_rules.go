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
