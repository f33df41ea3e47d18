package audit

import (
	"slices"

	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
)

// Usage is which roles the enabled native users and role mappings name. Its lists are sorted.
type Usage struct {
	Users, Mappings   map[string][]string // the names of the roles, by holder
	TemplatedMappings []string
	// Unused are the native roles that none of them names, and that are not anonymous roles.
	// A template could give those that are MaybeTemplated.
	Unused, MaybeTemplated []string
	// Missing are the names that no role has.
	Missing []string
}

func UsageOf(e estate.Estate) Usage {
	usage := Usage{Users: map[string][]string{}, Mappings: map[string][]string{}}
	var named []string
	for _, holder := range e.Holders() {
		user, mapping := e.Users[holder.Name], e.Mappings[holder.Name].Body
		switch {
		case holder.Kind == estate.User && user.IsBuiltIn:
		case holder.Kind == estate.User:
			usage.Users[holder.Name], named = user.Roles, append(named, user.Roles...)
		case len(mapping.Templates) > 0:
			usage.TemplatedMappings = append(usage.TemplatedMappings, holder.Name)
		default:
			usage.Mappings[holder.Name], named = mapping.Roles, append(named, mapping.Roles...)
		}
	}

	named = lists.SortedSet(named)
	usage.Missing = lists.Filter(named, e.Roles.Lacks)
	named = lists.SortedSet(named, e.AnonymousRoles())
	usage.Unused = lists.Filter(lists.SortedKeys(e.Roles), func(name string) bool {
		return !lists.HasSorted(named, name) && !e.Roles[name].Body.IsBuiltIn()
	})
	usage.MaybeTemplated = lists.Filter(usage.Unused, func(name string) bool {
		couldGiveIt := func(mapping string) bool { return e.Mappings[mapping].Body.CouldGive(name) }
		return slices.ContainsFunc(usage.TemplatedMappings, couldGiveIt)
	})
	return usage
}
