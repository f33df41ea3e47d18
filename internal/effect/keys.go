package effect

import (
	"reflect"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// Kept is access that an API key's owner loses, and that the key keeps, since it has its own copy of the roles.
type Kept struct {
	Key    *elastic.APIKey
	Access access.Reasons
	// IsInDoubt means that whether the owner loses it depends on groups that the key does not reveal.
	IsInDoubt bool
}

// keptByKeys gives the keys that keep something.
func (t Transition) keptByKeys() (all []Kept) {
	keys := t.withOwners(t.Before.KeyHolders())
	keys = lists.Filter(keys, func(k ownedKey) bool {
		return k.Key.LimitedBy != nil && (k.owner.mayLoseRoles || holdsAny(k.Roles, t.changedRoles))
	})

	alike := lists.GroupBy(keys, ownedKey.content)
	for i, kept := range work.Map(alike, func(same []ownedKey) Kept { return t.keptBy(same[0]) }) {
		for _, k := range alike[i] {
			kept.Key = k.Key
			all = append(all, kept)
		}
	}
	return lists.Filter(all, func(k Kept) bool { return len(k.Access) > 0 })
}

// content is equal for keys that keep the same.
func (k ownedKey) content() string {
	roles := work.Map([][]string{k.owner.before, k.owner.surelyAfter, k.owner.maybeAfter}, diag.List)
	return k.Key.LimitedByKey + k.Key.DescriptorsKey + strings.Join(roles, "\n")
}

func (t Transition) keptBy(key ownedKey) Kept {
	kept := Kept{Access: t.keptIfOwnerHas(key, key.owner.surelyAfter)}
	if len(kept.Access) > 0 && !slices.Equal(key.owner.surelyAfter, key.owner.maybeAfter) {
		kept.IsInDoubt = len(t.keptIfOwnerHas(key, key.owner.maybeAfter)) == 0
	}
	return kept
}

func (t Transition) keptIfOwnerHas(key ownedKey, roles []string) access.Reasons {
	before := estate.Merged(t.Before.RolesNamed(key.owner.before))
	after := estate.Merged(t.After.RolesNamed(roles))
	grants := t.Before.Gets(key.Holder)
	kept := access.Losses(before, after, t.Actions)
	copied := estate.Merged(grants.Roles)
	if !reflect.DeepEqual(copied, before) { // most copies are up to date
		kept = access.Losses(copied, after, t.Actions).Overlapping(kept)
	}
	if len(grants.Descriptors) == 0 || len(kept) == 0 {
		return kept
	}
	descriptors := estate.Merged(grants.Descriptors)
	beyondOwner := access.Losses(descriptors, after, t.Actions)
	if areNarrower := len(access.Gains(copied, descriptors, t.Actions)) == 0; areNarrower {
		return beyondOwner.Overlapping(kept)
	}
	return kept.Overlapping(beyondOwner)
}
