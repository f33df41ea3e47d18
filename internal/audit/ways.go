package audit

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// Way is a holder's way in. It is the access.Way, unless it has RunAs or a Template.
type Way struct {
	access.Way
	// RunAs are the users who get there, and whom the holder may act as.
	RunAs []string
	// Template is the mapping whose template may give the Roles.
	Template string

	// Roles give the way: each of them alone, or only all together if it NeedsAll.
	Roles    []string
	NeedsAll bool
	// OfKey is set for an API key with descriptors.
	OfKey *KeyWays
}

// KeyWays are a way of a key's descriptors and one of its owner's roles, which together give the key a way.
type KeyWays struct{ Descriptors, Owner access.Way }

// WaysOf gives a holder's ways by the roles that they surely have.
func (a *Auditor) WaysOf(holder estate.Holder) []Way {
	if holder.Key != nil {
		return a.waysOfKey(holder)
	}
	ways := slices.Clip(a.waysOfRoles(holder.Roles))
	for _, name := range holder.Roles {
		if users := a.usersToRunAs(a.estate.Roles[name].Body.RunAs); len(users) > 0 {
			ways = append(ways, Way{RunAs: users, Roles: []string{name}})
		}
	}
	return ways
}

// waysOfRoles takes sorted names of the cluster's roles, and leaves out run_as.
func (a *Auditor) waysOfRoles(names []string) []Way {
	key := diag.List(names)
	ways, isKnown := a.waysByRoles[key]
	if !isKnown {
		ways = a.waysTogether(a.estate.Gets(estate.Holder{Roles: names}).Roles)
		a.waysByRoles[key] = ways
	}
	return ways
}

// waysTogether finds the ways of roles that are held together, and then which of them each way needs.
func (a *Auditor) waysTogether(roles item.Bodies[role.Role]) (ways []Way) {
	for _, found := range access.Prepare(estate.Merged(roles)).Ways(a.question) {
		ways = append(ways, Way{Way: found})
	}
	if len(ways) == 0 {
		return nil
	}

	names, contributing := lists.SortedKeys(roles), make([][]string, len(ways))
	for _, name := range names {
		prepared := access.Prepare(roles[name])
		alone := prepared.Ways(a.question)
		for i, together := range ways {
			if slices.ContainsFunc(alone, together.isSameAs) {
				ways[i].Roles = append(ways[i].Roles, name)
			} else if prepared.HasPartIn(together.Way) {
				contributing[i] = append(contributing[i], name)
			}
		}
	}
	for i := range ways {
		if len(ways[i].Roles) == 0 {
			ways[i].Roles, ways[i].NeedsAll = contributing[i], true
		}
		if len(ways[i].Roles) == 0 {
			ways[i].Roles = names
		}
	}
	return ways
}

// usersToRunAs gives the users who get there and whom the patterns match, sorted. A request can act as only one.
func (a *Auditor) usersToRunAs(patterns []string) []string {
	if len(patterns) == 0 {
		return nil
	}
	key := diag.List(patterns)
	users, isKnown := a.usersByPatterns[key]
	if !isKnown {
		users = access.MayRunAs(patterns, a.reachingUsers())
		a.usersByPatterns[key] = users
	}
	return users
}

// waysByTemplates says which roles that get there, alone or beside the held ones, a holder's templates could give.
func (a *Auditor) waysByTemplates(holder estate.Holder, reachingRoles []string) (ways []Way) {
	for _, name := range holder.Unsettled {
		if isListedElsewhere := holder.Kind == estate.RoleMapping && name != holder.Name; isListedElsewhere {
			continue
		}
		couldGive := a.estate.Mappings[name].Body.CouldGive
		reaching := lists.Filter(reachingRoles, couldGive)
		if len(reaching) == 0 {
			candidates := lists.Filter(lists.SortedKeys(a.estate.Roles), couldGive)
			for _, found := range a.waysOfRoles(lists.SortedSet(candidates, holder.Roles)) {
				reaching = lists.SortedSet(reaching, lists.Filter(found.Roles, couldGive))
			}
		}
		if len(reaching) > 0 {
			ways = append(ways, Way{Template: name, Roles: reaching})
		}
	}
	return ways
}

func (w Way) isSameAs(other access.Way) bool { return w.Doubt == other.Doubt && w.ID() == other.ID() }
