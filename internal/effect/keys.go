package effect

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/role"
)

// Kept is access that an API key's owner loses, and that the key keeps, since it has its own copy of the roles.
type Kept struct {
	Key    *elastic.APIKey
	Access access.Reasons
}

// KeptByKeys takes the shifts of the transition.
func (t Transition) KeptByKeys(shifts []Shift) (all []Kept) {
	losingRoles := lists.Filter(shifts, func(s Shift) bool { return len(s.lostRoles()) > 0 })
	byContent := map[string]access.Reasons{} // many keys have the same content
	for _, holder := range t.Before.KeyHolders() {
		key := holder.Key
		if key.LimitedBy == nil {
			continue
		}
		held := holder.Roles
		if key.IsOwnerNative {
			held = lists.SortedSet(held, t.Before.Users[key.Owner].Roles)
		}
		lost := t.rolesThatOwnerMayLose(holder, losingRoles)
		if len(lost) == 0 && !holdsAny(holder.Roles, t.changedRoles) {
			continue
		}

		content := key.LimitedByKey + key.DescriptorsKey + diag.List(held) + "\n" + diag.List(lost)
		if _, isKnown := byContent[content]; !isKnown {
			left := lists.Filter(held, func(name string) bool { return !lists.HasSorted(lost, name) })
			byContent[content] = t.keptBy(holder, estate.Holder{Roles: held}, estate.Holder{Roles: left})
		}
		if kept := byContent[content]; len(kept) > 0 {
			all = append(all, Kept{key, kept})
		}
	}
	return all
}

func (s Shift) lostRoles() []string {
	return lists.Filter(s.Before.Roles, func(name string) bool { return !lists.HasSorted(s.After.Roles, name) })
}

// rolesThatOwnerMayLose goes by the key's copy, since the server does not tell the owner's groups.
// Someone who lacks one of a population's roles is not among its people.
func (t Transition) rolesThatOwnerMayLose(key estate.Holder, shifts []Shift) (lost []string) {
	if key.Key.IsOwnerNative {
		return nil
	}
	isLacking := func(name string) bool { return !lists.HasSorted(key.Roles, name) && !t.Before.Roles.Lacks(name) }
	for _, s := range shifts {
		if !holdsAny(s.lostRoles(), key.Roles) || slices.ContainsFunc(s.Before.Roles, isLacking) {
			continue
		}
		if owner, mayBeAmong := t.Among(s, rule.AllOf().ForUser(key.Key.Owner, key.Key.OwnerRealm)); mayBeAmong {
			lost = lists.SortedSet(lost, owner.lostRoles())
		}
	}
	return lost
}

func (t Transition) keptBy(key, ownerBefore, ownerAfter estate.Holder) access.Reasons {
	grants := t.Before.Gets(key)
	before, after := estate.Merged(t.Before.Gets(ownerBefore).Roles), estate.Merged(t.After.Gets(ownerAfter).Roles)
	ownerLoses := access.Losses(before, after, t.Actions)
	kept := access.Losses(estate.Merged(grants.Roles), after, t.Actions).Overlapping(ownerLoses)
	if len(grants.Descriptors) > 0 {
		kept = kept.Overlapping(access.Gains(role.Role{}, estate.Merged(grants.Descriptors), t.Actions))
	}
	return kept
}
