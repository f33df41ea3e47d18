package access

import (
	"cmp"
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/work"
)

// Key is an API key with descriptors. It may do what both they and its copy of the owner's roles allow.
type Key struct{ Descriptors, Owners *PreparedRole }

// Both gives what is left of a way of the descriptors and a way of the owner's roles.
func (k Key) Both(own, owners Way, q *Question) (both Way, isLeft bool) {
	if own.isToIndices() != owners.isToIndices() || own.isUpdateBarredBy(owners) || owners.isUpdateBarredBy(own) {
		return Way{}, false
	}
	both, nameDoubt := own, Certain
	if own.isToIndices() {
		s := search{budget: work.NewBudget(baseSteps)}
		if nameDoubt, isLeft = mayShareName(own.name, owners.name, s.budget); !isLeft {
			isLeft = k.usesBothNames(&s, own.name, owners.name, q)
		}
		if !isLeft {
			return Way{}, false
		}
		if areBothReads := own.Limits.ReadsDocuments && owners.Limits.ReadsDocuments; areBothReads {
			if own.name.SurelyContains(owners.name) {
				both = owners
			}
			both.Limits.IsFiltered = own.Limits.IsFiltered || owners.Limits.IsFiltered
			both.Limits.HidesFields = own.Limits.HidesFields || owners.Limits.HidesFields
		}
	}
	both.Doubt = cmp.Or(own.Doubt, owners.Doubt, nameDoubt)
	return both, true
}

func (w Way) isUpdateBarredBy(other Way) bool {
	return w.Detour == ByUpdating && !slices.ContainsFunc(other.grants, updating.isAllowedIn)
}

// usesBothNames reports whether one request may reach an index by two names. The server then adds up
// what the descriptors allow by either, and what the owner's roles do, before it takes what both allow.
func (k Key) usesBothNames(s *search, own, owners pattern.Pattern, q *Question) bool {
	mayUse := func(p *PreparedRole, name pattern.Pattern) bool { return len(s.grantsOn(p.indices, name)) > 0 }
	return mayUse(k.Descriptors, owners) && mayUse(k.Owners, own) && q.shareIndex(own, owners)
}
