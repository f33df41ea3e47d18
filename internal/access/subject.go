package access

import (
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// Subject is the access that a Reason is about. A part that is empty could be anything.
type Subject struct {
	// Key is where a role has such access, such as "indices".
	Key       string
	Privilege string
	// Name is a pattern of local or remote indices.
	Name *pattern.Pattern
}

// MayOverlap is false only if the two subjects surely have no request in common.
func (s Subject) MayOverlap(other Subject) bool {
	if s.Key != other.Key {
		return s.Key == "" || other.Key == ""
	}
	privileges := indexPrivileges
	if s.Key == "cluster" {
		privileges = clusterPrivileges
	}
	if s.Privilege != "" && other.Privilege != "" && privileges.overlap(s.Privilege, other.Privilege) == disjoint {
		return false
	}
	if s.Name == nil || other.Name == nil {
		return true
	}
	_, overlaps := (&search{budget: work.NewBudget(baseSteps)}).overlaps(*s.Name, *other.Name)
	return overlaps
}

// Overlapping gives the reasons that may be about the same access as one of the others.
func (reasons Reasons) Overlapping(others Reasons) Reasons {
	return lists.Filter(reasons, func(reason Reason) bool {
		return slices.ContainsFunc(others, func(other Reason) bool { return reason.MayOverlap(other.Subject) })
	})
}
