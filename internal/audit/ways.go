package audit

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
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
}

// waysOf gives a holder's ways by the roles that they surely have.
func (a *Auditor) waysOf(holder estate.Holder) []Way {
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
	return a.waysByRoles.Get(diag.List(names), func() []Way { return a.waysTogether(a.estate.RolesNamed(names)) })
}

// waysTogether finds the ways of roles that are held together, and then which of them each way needs.
func (a *Auditor) waysTogether(roles item.Bodies[role.Role]) (ways []Way) {
	together := access.Prepare(estate.Merged(roles)).Ways(a.question)
	if len(together) == 0 {
		return nil
	}
	names := lists.SortedKeys(roles)
	if len(names) == 1 {
		return work.Map(together, func(found access.Way) Way { return Way{Way: found, Roles: names} })
	}
	prepared, givingAlone := map[string]*access.PreparedRole{}, map[wayKey][]string{}
	for _, name := range names {
		prepared[name] = access.Prepare(roles[name])
		for _, alone := range prepared[name].Ways(a.question) {
			key := wayKey{alone.ID(), alone.Doubt}
			givingAlone[key] = append(givingAlone[key], name)
		}
	}
	for _, found := range together {
		way := Way{Way: found, Roles: givingAlone[wayKey{found.ID(), found.Doubt}]}
		if len(way.Roles) == 0 {
			hasPart := func(name string) bool { return prepared[name].HasPartIn(found) }
			way.Roles, way.NeedsAll = lists.Filter(names, hasPart), true
		}
		if len(way.Roles) == 0 {
			way.Roles = names
		}
		ways = append(ways, way)
	}
	return ways
}

type wayKey struct {
	id    string
	doubt access.Doubt
}

// usersToRunAs gives the users who get there and whom the patterns match, sorted. A request can act as only one.
func (a *Auditor) usersToRunAs(patterns []string) []string {
	if len(patterns) == 0 {
		return nil
	}
	return a.usersByPatterns.Get(diag.List(patterns), func() []string {
		return access.MayRunAs(patterns, a.reachingUsers())
	})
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
				reaching = append(reaching, lists.Filter(found.Roles, couldGive)...)
			}
		}
		if len(reaching) > 0 {
			ways = append(ways, Way{Template: name, Roles: lists.SortedSet(reaching)})
		}
	}
	return ways
}
