package report

import (
	"fmt"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/lists"
)

// ForbiddenAccess gives one error for each forbid_access that is broken.
func ForbiddenAccess(broken []gate.ForbiddenAccess) (problems diag.Problems) {
	const mostWays = 5 // for one role
	for _, rule := range broken {
		var lines []string
		for _, name := range lists.SortedKeys(rule.Ways) {
			for _, way := range diag.AtMost(mostWays, WayTexts(rule.Ways[name])) {
				lines = append(lines, fmt.Sprintf("%s: %s", diag.Name(name), way))
			}
		}
		problems.Fail(diag.AtArgument("forbid_access", rule.Label, "access"), "Roles have forbidden access",
			"These roles may allow part of what forbid_access %q forbids:\n\n%s\n\nTake that access out of the "+
				"roles, or do as a line says. If a role is meant to have it, add its name to the rule's except.",
			rule.Label, diag.Indented(lines))
	}
	return problems
}
