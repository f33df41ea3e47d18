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
	s := &search{budget: work.NewBudget(baseSteps)}
	switch {
	case ofKey.Detour == ByAdministering || ofOwner.Detour == ByAdministering: // see Administration
		return Way{}, false
	case ofKey.Detour == ByFailureStore:
		return ofKey.limitedBy(ofOwner), s.opensFailureStore(ofOwner, ofKey, q)
	case ofOwner.Detour == ByFailureStore:
		return ofOwner.limitedBy(ofKey), s.opensFailureStore(ofKey, ofOwner, q)
	case ofKey.isUpdateBarredBy(ofOwner), ofOwner.isUpdateBarredBy(ofKey), ofKey.isToIndices() != ofOwner.isToIndices():
		return Way{}, false
	}
	both, nameDoubt := ofKey, Certain
	if ofKey.isToIndices() {
		if nameDoubt, isAllowed = k.mayReachSameIndex(s, ofKey.name, ofOwner.name, q); !isAllowed {
			return Way{}, false
		}
		if areBothReads := ofKey.Limits.ReadsDocuments && ofOwner.Limits.ReadsDocuments; areBothReads {
			if ofKey.name.SurelyContains(ofOwner.name) {
				both = ofOwner
			}
			both = both.limitedBy(ofKey).limitedBy(ofOwner)
		}
	}
	both.Doubt = cmp.Or(ofKey.Doubt, ofOwner.Doubt, nameDoubt)
	return both, true
}

func (k Key) mayReachSameIndex(s *search, ofKey, ofOwner pattern.Pattern, q *Question) (Doubt, bool) {
	doubt, shareName := mayShareName(ofKey, ofOwner, s.budget)
	return doubt, shareName || q.names.shareStream(ofKey, ofOwner) || k.usesBothNames(s, ofKey, ofOwner, q)
}

func (w Way) limitedBy(other Way) Way {
	w.Limits.IsFiltered = w.Limits.IsFiltered || other.Limits.IsFiltered
	w.Limits.HidesFields = w.Limits.HidesFields || other.Limits.HidesFields
	w.Doubt = cmp.Or(w.Doubt, other.Doubt)
	return w
}

// Administration gives the key's way ByAdministering, in terms of the owner's roles.
func (k Key) Administration(q *Question) (way Way, isAny bool) {
	s := search{budget: work.NewBudget(baseSteps)}
	return s.administration(q, k.Owners, k.Descriptors)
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
	return mayUse(k.Descriptors, ofOwner) && mayUse(k.Owners, ofKey) && q.names.shareIndex(ofKey, ofOwner)
}
