package gate

import (
	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/indexname"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

// AccessRule is a forbid_access block: access that no role of a set may have any part of, but for the exceptions.
type AccessRule struct {
	Label  string
	Access *access.Question
	Except wildcard.List
	// IsOnIndices means that an alias or a data stream could be a way to the access.
	IsOnIndices bool
}

// ForbiddenAccess is a rule that is broken, with the ways of each role that breaks it.
type ForbiddenAccess struct {
	Label string
	Ways  map[string][]access.Way
}

// FindForbiddenAccess tries the declared roles, by any of the names on the cluster. One with unknown
// values waits for the plan made during apply, which comes before any write.
func FindForbiddenAccess(
	p plan.Proposal[role.Role], rules []AccessRule, names []indexname.Name,
) (broken []ForbiddenAccess) {
	for _, rule := range rules {
		found, question := ForbiddenAccess{rule.Label, map[string][]access.Way{}}, rule.Access.Through(names)
		for name, body := range p.Desired.Items {
			if len(p.Unknown.Values[name]) > 0 || rule.Except.Matches(name) {
				continue
			}
			if ways := access.Prepare(body).Ways(question); len(ways) > 0 {
				found.Ways[name] = ways
			}
		}
		if len(found.Ways) > 0 {
			broken = append(broken, found)
		}
	}
	return broken
}
