package effect

import (
	"maps"
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// holderLifts are the lifts among the roles of one holder.
type holderLifts struct {
	lifts []access.Lift
	// shown is what they show. It is empty if they are only supposed, since the aliases could not be read.
	shown        access.Reasons
	areByAliases bool
}

// liftsOfHolder takes a holder's roles before and after. It follows aliases only if it finds no lift without them.
func (t Transition) liftsOfHolder(had, has item.Bodies[role.Role]) (found holderLifts) {
	if len(has) < 2 {
		return found
	}
	if found = t.liftsThatShowMore(had, has); len(found.lifts) > 0 {
		return found
	}

	// An index and its alias add up only if the fields of two readers differ.
	hasFieldList := func(e role.IndexEntry) bool { return e.FieldSecurity != nil }
	switch {
	case !slices.ContainsFunc(estate.Merged(has).Indices, hasFieldList):
	case t.Before.Unread[estate.IndexNames] != nil:
		found.lifts = t.liftsByAliases(had, has, access.SupposeAliases).lifts
		isReal := func(name string) bool { return name != access.SupposedIndex }
		for i, lift := range found.lifts {
			found.lifts[i].Doubt, found.lifts[i].Names = access.UnreadAliases, lists.Filter(lift.Names, isReal)
		}
	case len(t.Before.IndexNames) > 0:
		found = t.liftsByAliases(had, has, t.Aliases.Followed)
		found.areByAliases = true
	}
	return found
}

// liftsThatShowMore gives none if a third role of the holder has shown all that the lifts do.
func (t Transition) liftsThatShowMore(had, has item.Bodies[role.Role]) holderLifts {
	lifts := t.liftsOfPairs(had, has)
	if len(lifts) == 0 {
		return holderLifts{}
	}
	each := work.Map(lists.SortedKeys(has), func(name string) role.Role { return has[name] })
	if shown := access.Lifted(estate.Merged(had), estate.Merged(has), each); len(shown) > 0 {
		return holderLifts{lifts: lifts, shown: shown}
	}
	return holderLifts{}
}

// liftsByAliases takes a function that adds the indices behind a role's aliases, and says whether there are any.
func (t Transition) liftsByAliases(
	had, has item.Bodies[role.Role], follow func(role.Role) (role.Role, bool),
) holderLifts {
	hadByAlias, hasByAlias, anyUsesAlias := maps.Clone(had), maps.Clone(has), false
	for name, body := range has {
		var usesAlias bool
		hasByAlias[name], usesAlias = follow(body)
		anyUsesAlias = anyUsesAlias || usesAlias
	}
	if !anyUsesAlias {
		return holderLifts{}
	}
	for name, body := range had {
		hadByAlias[name], _ = follow(body)
	}
	return t.liftsThatShowMore(hadByAlias, hasByAlias)
}

// liftsOfPairs takes the roles that one holder has before and after, and looks at two of them at a time.
func (t Transition) liftsOfPairs(had, has item.Bodies[role.Role]) (lifts []access.Lift) {
	edits := make(map[string]access.Edit, len(has))
	var lifters []string
	for _, name := range lists.SortedKeys(has) {
		before, wasHeld := had[name]
		edits[name] = access.Edit{Before: before, After: has[name]}
		if !wasHeld || t.changesRole(name) {
			lifters = append(lifters, name)
		}
	}
	byRole := access.FindLifts(edits, lifters)
	for _, name := range lifters {
		lifts = append(lifts, byRole[name]...)
	}
	return lifts
}

// PossibleLifts gives the lifts between any two of some roles, whoever holds them.
func (t Transition) PossibleLifts(roles []string) []access.Lift {
	had, has := t.Before.RolesNamed(roles), t.After.RolesNamed(roles)
	maps.DeleteFunc(had, func(name string, _ role.Role) bool { return len(t.NewlyGiving(name)) > 0 })
	return t.liftsOfPairs(had, has)
}

// NewlyGiving names the changed mappings that may give a role to somebody who did not get it from them.
func (t Transition) NewlyGiving(role string) []string {
	return lists.Filter(t.changedMappings, func(name string) bool {
		before, after := t.Before.Mappings[name].Body, t.After.Mappings[name].Body
		if !slices.Contains(after.Roles, role) {
			return after.CouldGive(role) && len(access.MappingGains(before, after)) > 0
		}
		after.Roles = []string{role}
		return len(access.MappingGains(before, after)) > 0
	})
}
