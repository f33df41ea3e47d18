package reconcile

import (
	"fmt"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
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
func GuardAccess(p Proposal, rules []AccessRule) (report Report) {
	if len(rules) == 0 {
		return nil
	}
	breaches := make([][]string, len(rules))
	for _, name := range lists.SortedKeys(p.Desired.Roles) {
		if p.Unknown.Bodies[name] {
			continue
		}
		prepared := access.Prepare(p.Desired.Roles[name])
		for i, rule := range rules {
			if rule.Except.Matches(name) {
				continue
			}
			for _, way := range atMost(mostWays, prepared.Reaches(rule.Access)) {
				breaches[i] = append(breaches[i], fmt.Sprintf("%s: %s", diag.Name(name), way))
			}
		}
	}
	for i, rule := range rules {
		report.accessIsForbidden(rule.Label, breaches[i])
	}
	return report
}

// mostWays is as many as are shown for one role.
const mostWays = 5
