package plan

import (
	"fmt"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

// AccessRule is access that no role of a set may have any part of, but for the exceptions.
type AccessRule struct {
	Label  string
	Access *access.Question
	Except wildcard.List
}

// GuardAccess gives one error for each rule that declared roles break. It needs no server.
// A role with unknown values waits for the plan made during apply, which comes before any write.
func GuardAccess(p Proposal[role.Role], rules []AccessRule) (problems diag.Problems) {
	const mostWays = 5 // for one role
	if len(rules) == 0 {
		return nil
	}
	breaches := make([][]string, len(rules))
	for _, name := range p.Desired.Names() {
		if len(p.Unknown.Values[name]) > 0 {
			continue
		}
		prepared := access.Prepare(p.Desired.Items[name])
		for i, rule := range rules {
			if rule.Except.Matches(name) {
				continue
			}
			for _, way := range diag.AtMost(mostWays, prepared.Reaches(rule.Access)) {
				breaches[i] = append(breaches[i], fmt.Sprintf("%s: %s", diag.Name(name), way))
			}
		}
	}
	for i, rule := range rules {
		if len(breaches[i]) > 0 {
			problems.Fail(diag.AtArgument("forbid_access", rule.Label, "access"), "Roles have forbidden access",
				"These roles may allow part of what forbid_access %q forbids:\n\n%s\n\nTake that access out of the "+
					"roles, or do as a line says. If a role is meant to have it, add its name to the rule's except.",
				rule.Label, diag.Indented(breaches[i]))
		}
	}
	return problems
}
