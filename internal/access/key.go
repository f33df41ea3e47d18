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
	both, nameDoubt := own, certain
	if own.isToIndices() {
		s := search{budget: work.NewBudget(baseSteps)}
		areBothReads := own.limits != "" && owners.limits != ""
		if nameDoubt, isLeft = s.overlaps(own.name, owners.name); !isLeft && areBothReads {
			isLeft = k.readsByBothNames(&s, own.name, owners.name, q)
		}
		if !isLeft {
			return Way{}, false
		}
		if areBothReads {
			if own.name.SurelyContains(owners.name) {
				both = owners
			}
			both.limits = own.limits.and(owners.limits)
		}
	}
	both.doubt = cmp.Or(own.doubt, owners.doubt, nameDoubt)
	return both, true
}

func (w Way) isUpdateBarredBy(other Way) bool {
	return w.isByUpdating && !slices.ContainsFunc(other.grants, updating.isAllowedIn)
}

// readsByBothNames reports whether one search may reach an index by two names. The server then adds up
// what the descriptors show by either, and what the owner's roles do, before it takes what both allow.
func (k Key) readsByBothNames(s *search, own, owners pattern.Pattern, q *Question) bool {
	reads := func(p *PreparedRole, name pattern.Pattern) bool {
		return slices.ContainsFunc(s.grantsOn(p.indices, name), func(g *indexGrant) bool { return g.grants("read") })
	}
	return reads(k.Descriptors, owners) && reads(k.Owners, own) && q.shareIndex(own, owners)
}
