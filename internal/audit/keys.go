package audit

import (
	"fmt"
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
)

// keyContent is equal for keys that allow the same.
type keyContent struct{ descriptors, limitedBy string }

func (a *Auditor) waysOfKey(holder estate.Holder) []Way {
	content := keyContent{holder.Key.DescriptorsKey, holder.Key.LimitedByKey}
	return a.waysByKey.Get(content, func() []Way {
		return slices.Clip(a.waysWithinDescriptors(a.estate.Gets(holder), content))
	})
}

// waysWithinDescriptors gives what both a key's copy of its owner's roles and its descriptors, if any, allow.
func (a *Auditor) waysWithinDescriptors(grants estate.Grants, content keyContent) (ways []Way) {
	descriptors, hasDescriptors := estate.Merged(grants.Descriptors), len(grants.Descriptors) > 0
	if !hasDescriptors {
		ways = a.waysTogether(grants.Roles)
	} else if owner := a.ownerOf(grants, content); len(owner.ways) > 0 {
		key := access.Key{Descriptors: access.Prepare(descriptors), Owners: owner.roles}
		ways = a.allowedByBoth(key, owner.ways)
		if way, isAny := key.Administration(a.question); isAny && !slices.ContainsFunc(ways, Way.CanGrantItself) {
			hasPart := func(name string) bool { return access.Prepare(grants.Roles[name]).HasPartIn(way) }
			ways = append(ways, Way{Way: way, Roles: lists.Filter(lists.SortedKeys(grants.Roles), hasPart)})
		}
	}
	for _, name := range lists.SortedKeys(grants.Roles) {
		users := a.usersToRunAs(grants.Roles[name].RunAs)
		if hasDescriptors {
			users = access.MayRunAs(descriptors.RunAs, users)
		}
		if len(users) > 0 {
			ways = append(ways, Way{RunAs: users, Roles: []string{name}})
		}
	}
	return ways
}

// keyOwner is the copy of an owner's roles that several keys share.
type keyOwner struct {
	roles *access.PreparedRole
	ways  [][]Way // those that differ only in their alias are together
}

func (a *Auditor) ownerOf(grants estate.Grants, content keyContent) keyOwner {
	return a.keyOwners.Get(content.limitedBy, func() keyOwner {
		withoutRoute := func(way Way) string { return way.IDWithoutRoute() + diag.List(way.Roles) }
		ways := lists.GroupBy(a.waysTogether(grants.Roles), withoutRoute)
		return keyOwner{access.Prepare(estate.Merged(grants.Roles)), ways}
	})
}

// allowedByBoth pairs the ways of the two sides. Each side may have a way for each of thousands of aliases, but a pair
// keeps the alias of only one. So each way meets just one of the other side's ways that differ only in their alias.
func (a *Auditor) allowedByBoth(key access.Key, ofOwner [][]Way) (both []Way) {
	pair := func(own access.Way, way Way) (keepsOwnersAlias bool) {
		paired, isAllowed := key.Both(own, way.Way, a.question)
		if isAllowed {
			both = append(both, Way{Way: paired, Roles: way.Roles, NeedsAll: way.NeedsAll})
		}
		return isAllowed && paired.Through == way.Through
	}
	for _, ofKey := range lists.GroupBy(key.Descriptors.Ways(a.question), access.Way.IDWithoutRoute) {
		for _, alike := range ofOwner {
			// The key may open some of the owner's failure stores, and not others.
			if pair(ofKey[0], alike[0]) || alike[0].Detour == access.ByFailureStore {
				for _, way := range alike[1:] {
					pair(ofKey[0], way)
				}
			}
			for _, own := range ofKey[1:] {
				pair(own, alike[0])
			}
		}
	}
	return lists.DistinctBy(both, func(way Way) string { return fmt.Sprint(way.ID(), way.Doubt, diag.List(way.Roles)) })
}
