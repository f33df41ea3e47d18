package access

import (
	"cmp"
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/work"
)

// Key is an API key with role_descriptors. It may do only what both they and its copy of its owner's roles allow.
type Key struct{ Descriptors, Owners *PreparedRole }

// Both takes a way of the descriptors and a way of the owner's roles, and gives what both allow, if anything.
func (k Key) Both(ofKey, ofOwner Way, q *Question) (both Way, isAllowed bool) {
	isBarred := ofKey.isUpdateBarredBy(ofOwner) || ofOwner.isUpdateBarredBy(ofKey)
	if isBarred || ofKey.isToIndices() != ofOwner.isToIndices() {
		return Way{}, false
	}
	both, nameDoubt := ofKey, Certain
	if ofKey.isToIndices() {
		s := search{budget: work.NewBudget(baseSteps)}
		if nameDoubt, isAllowed = mayShareName(ofKey.name, ofOwner.name, s.budget); !isAllowed {
			isAllowed = k.usesBothNames(&s, ofKey.name, ofOwner.name, q)
		}
		if !isAllowed {
			return Way{}, false
		}
		if areBothReads := ofKey.Limits.ReadsDocuments && ofOwner.Limits.ReadsDocuments; areBothReads {
			if ofKey.name.SurelyContains(ofOwner.name) {
				both = ofOwner
			}
			both.Limits.IsFiltered = ofKey.Limits.IsFiltered || ofOwner.Limits.IsFiltered
			both.Limits.HidesFields = ofKey.Limits.HidesFields || ofOwner.Limits.HidesFields
		}
	}
	both.Doubt = cmp.Or(ofKey.Doubt, ofOwner.Doubt, nameDoubt)
	return both, true
}

// isUpdateBarredBy is true if w reads through _update, which the other way's entries do not allow.
func (w Way) isUpdateBarredBy(other Way) bool {
	return w.Detour == ByUpdating && !slices.ContainsFunc(other.grants, updating.isAllowedIn)
}

// usesBothNames reports whether one request may reach an index by two names, such as its own and an alias. The server
// then adds up what the descriptors allow by either name, does the same for the owner's roles, and allows what is in
// both sums.
func (k Key) usesBothNames(s *search, ofKey, ofOwner pattern.Pattern, q *Question) bool {
	mayUse := func(p *PreparedRole, name pattern.Pattern) bool { return len(s.grantsOn(p.indices, name)) > 0 }
	return mayUse(k.Descriptors, ofOwner) && mayUse(k.Owners, ofKey) && q.shareIndex(ofKey, ofOwner)
}
