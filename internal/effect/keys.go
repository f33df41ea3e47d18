package effect

import (
	"reflect"
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// Kept is access that an API key's owner loses, and that the key keeps, since it has its own copy of the roles.
type Kept struct {
	Key    *elastic.APIKey
	Access access.Reasons
}

// KeptByKeys takes the shifts of the transition.
func (t Transition) KeptByKeys(shifts []Shift) (all []Kept) {
	losingRoles := lists.Filter(shifts, func(s Shift) bool { return len(s.lostRoles()) > 0 })
	keys := work.Map(t.Before.KeyHolders(), func(key estate.Holder) ownedKey { return t.withOwner(key, losingRoles) })
	keys = lists.Filter(keys, func(k ownedKey) bool {
		return k.Key.LimitedBy != nil && (len(k.ownerLoses) > 0 || holdsAny(k.Roles, t.changedRoles))
	})

	alike := lists.GroupBy(keys, ownedKey.content)
	for i, kept := range work.Map(alike, func(same []ownedKey) access.Reasons { return t.keptBy(same[0]) }) {
		for _, k := range alike[i] {
			all = append(all, Kept{k.Key, kept})
		}
	}
	return lists.Filter(all, func(k Kept) bool { return len(k.Access) > 0 })
}

// ownedKey is a key with the roles that its owner holds, and those of them that the owner may lose.
type ownedKey struct {
	estate.Holder
	ownerHolds, ownerLoses []string
}

func (t Transition) withOwner(key estate.Holder, losingRoles []Shift) ownedKey {
	if key.Key.IsOwnerNative {
		return ownedKey{key, lists.SortedSet(key.Roles, t.Before.Users[key.Key.Owner].Roles), nil}
	}
	return ownedKey{key, key.Roles, t.rolesThatOwnerMayLose(key, losingRoles)}
}

// content is equal for keys that keep the same.
func (k ownedKey) content() string {
	return k.Key.LimitedByKey + k.Key.DescriptorsKey + diag.List(k.ownerHolds) + "\n" + diag.List(k.ownerLoses)
}

func (s Shift) lostRoles() []string {
	return lists.Filter(s.Before.Roles, func(name string) bool { return !lists.HasSorted(s.After.Roles, name) })
}

// rolesThatOwnerMayLose goes by the key's copy, since the server does not tell the owner's groups.
// Someone who lacks one of a population's roles is not among its people.
func (t Transition) rolesThatOwnerMayLose(key estate.Holder, shifts []Shift) (lost []string) {
	isLacking := func(name string) bool { return !lists.HasSorted(key.Roles, name) && !t.Before.Roles.Lacks(name) }
	for _, s := range shifts {
		if slices.ContainsFunc(s.Before.Roles, isLacking) || !holdsAny(s.lostRoles(), key.Roles) {
			continue
		}
		if owner, mayBeAmong := t.Among(s, rule.AllOf().ForUser(key.Key.Owner, key.Key.OwnerRealm)); mayBeAmong {
			lost = lists.SortedSet(lost, owner.lostRoles())
		}
	}
	return lost
}

func (t Transition) keptBy(key ownedKey) access.Reasons {
	left := lists.Filter(key.ownerHolds, func(name string) bool { return !lists.HasSorted(key.ownerLoses, name) })
	before := estate.Merged(t.Before.Gets(estate.Holder{Roles: key.ownerHolds}).Roles)
	after := estate.Merged(t.After.Gets(estate.Holder{Roles: left}).Roles)

	grants := t.Before.Gets(key.Holder)
	kept := access.Losses(before, after, t.Actions)
	if copied := estate.Merged(grants.Roles); !reflect.DeepEqual(copied, before) { // most copies are up to date
		kept = access.Losses(copied, after, t.Actions).Overlapping(kept)
	}
	if len(grants.Descriptors) > 0 {
		kept = kept.Overlapping(access.Gains(role.Role{}, estate.Merged(grants.Descriptors), t.Actions))
	}
	return kept
}
