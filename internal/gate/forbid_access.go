package gate

import (
	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

// AccessRule is a forbid_access block: access that no role of a set may have any part of, but for the exceptions.
type AccessRule struct {
	Label  string
	Access *access.Question
	Except wildcard.List
}

// ForbiddenAccess is a rule that is broken, with the ways of each role that breaks it.
type ForbiddenAccess struct {
	Label string
	Ways  map[string][]access.Way
}

// FindForbiddenAccess tries the declared roles. One with unknown values
// waits for the plan made during apply, which comes before any write.
func FindForbiddenAccess(p plan.Proposal[role.Role], rules []AccessRule) (broken []ForbiddenAccess) {
	for _, rule := range rules {
		found := ForbiddenAccess{rule.Label, map[string][]access.Way{}}
		for name, body := range p.Desired.Items {
			if len(p.Unknown.Values[name]) > 0 || rule.Except.Matches(name) {
				continue
			}
			if ways := access.Prepare(body).Ways(rule.Access); len(ways) > 0 {
				found.Ways[name] = ways
			}
		}
		if len(found.Ways) > 0 {
			broken = append(broken, found)
		}
	}
	return broken
}
