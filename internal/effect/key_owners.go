package effect

import (
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/work"
)

// This file works out which roles the owner of an API key has before and after a transition.

type ownedKey struct {
	estate.Holder
	owner ownersRoles
}

// ownersRoles are those that a key's owner has before a transition, and those that they surely and maybe have after it.
type ownersRoles struct {
	before, surelyAfter, maybeAfter []string
	mayLoseRoles                    bool
}

func unchangedRoles(roles []string) ownersRoles { return ownersRoles{roles, roles, roles, false} }

func (t Transition) withOwners(keys []estate.Holder) (owned []ownedKey) {
	ownerAndRoles := func(key estate.Holder) string {
		return diag.List(append([]string{key.Key.Owner, key.Key.OwnerRealm}, key.Roles...))
	}
	alike := lists.GroupBy(keys, ownerAndRoles)
	for i, roles := range work.Map(alike, func(same []estate.Holder) ownersRoles { return t.rolesOfOwner(same[0]) }) {
		for _, key := range alike[i] {
			owned = append(owned, ownedKey{key, roles})
		}
	}
	return owned
}

func (t Transition) rolesOfOwner(key estate.Holder) ownersRoles {
	if key.Key.IsOwnerNative {
		return unchangedRoles(lists.SortedSet(key.Roles, t.Before.Users[key.Key.Owner].Roles))
	}
	gaveARole := func(name string) bool { return slices.ContainsFunc(key.Roles, mayGive(t.Before.Mappings[name].Body)) }
	givers := lists.Filter(t.changedMappings, gaveARole)
	if len(givers) == 0 {
		return unchangedRoles(key.Roles)
	}

	owner, roles := t.possibleOwners(key), ownersRoles{before: key.Roles}
	for _, role := range key.Roles {
		mayLose, mayKeep := t.mayLoseOrKeep(role, owner, givers)
		if !mayLose {
			roles.surelyAfter = append(roles.surelyAfter, role)
		}
		if !mayLose || mayKeep {
			roles.maybeAfter = append(roles.maybeAfter, role)
		}
		roles.mayLoseRoles = roles.mayLoseRoles || mayLose
	}
	for _, name := range t.changedMappings {
		if given := t.After.Mappings[name].Body.Roles; len(given) > 0 && rule.Follows(owner, matchedBy(t.After, name)) {
			roles.surelyAfter = lists.SortedSet(roles.surelyAfter, given)
			roles.maybeAfter = lists.SortedSet(roles.maybeAfter, given)
		}
	}
	return roles
}

// mayLoseOrKeep says whether some of the people may lose a role that the mappings gave, and whether some may keep it.
func (t Transition) mayLoseOrKeep(role string, people rule.Rule, mappings []string) (mayLose, mayKeep bool) {
	for _, name := range mappings {
		if before := t.Before.Mappings[name].Body; mayGive(before)(role) {
			stillGiven := t.stillGiven(role, before)
			mayLose = mayLose || !rule.Follows(rule.AllOf(people, before.Rule), stillGiven)
			mayKeep = mayKeep || rule.AllOf(people, stillGiven).MayMatch()
		}
	}
	return mayLose, mayKeep
}

// mayGive gives a test of whether a mapping lists a role, or has a template that could give it.
func mayGive(m mapping.Mapping) func(role string) bool {
	return func(role string) bool { return m.Enabled && slices.Contains(m.Roles, role) || m.CouldGive(role) }
}

// possibleOwners goes by the key's copy of the roles, since the server does not tell the owner's groups. The owner
// matches a mapping for each role in it, and none that gives another. If nobody can, the copy is older than the
// mappings, and says nothing.
func (t Transition) possibleOwners(key estate.Holder) rule.Rule {
	isLacking := func(role string) bool { return !lists.HasSorted(key.Roles, role) && !t.Before.Roles.Lacks(role) }
	var conditions, unmatched, relevant []rule.Rule
	givers := make([][]rule.Rule, len(key.Roles))
	for _, name := range t.allMappings {
		body := t.Before.Mappings[name].Body
		for i, role := range key.Roles {
			if mayGive(body)(role) {
				givers[i] = append(givers[i], body.Rule)
				relevant = append(relevant, body.Rule, matchedBy(t.After, name))
			}
		}
		if body.Enabled && slices.ContainsFunc(body.Roles, isLacking) {
			unmatched = append(unmatched, body.Rule)
		}
	}
	for i, role := range key.Roles {
		if len(givers[i]) > 0 && !slices.Contains(t.anonymousRoles, role) {
			conditions = append(conditions, rule.AnyOf(givers[i]...))
		}
	}
	for _, other := range rule.AnyOf(relevant...).Related(unmatched) { // the rest would only cost time
		conditions = append(conditions, rule.Not(other))
	}
	if owner := rule.AllOf(conditions...).ForUser(key.Key.Owner, key.Key.OwnerRealm); owner.MayMatch() {
		return owner
	}
	return rule.AllOf().ForUser(key.Key.Owner, key.Key.OwnerRealm)
}

// stillGiven matches those who get a role after the transition, of the people who had it from a mapping.
func (t Transition) stillGiven(role string, before mapping.Mapping) rule.Rule {
	if slices.Contains(t.anonymousRoles, role) {
		return rule.AllOf()
	}
	givesItAsBefore := func(after mapping.Mapping) bool {
		isRemoved := func(old mapping.Template) bool { return old.CouldGive(role) && !hasTemplate(after, old.Key()) }
		hasSameTemplates := before.CouldGive(role) && !slices.ContainsFunc(before.Templates, isRemoved)
		return hasSameTemplates || slices.Contains(after.Roles, role)
	}
	var rules []rule.Rule
	for _, name := range t.allMappings {
		if givesItAsBefore(t.After.Mappings[name].Body) {
			rules = append(rules, matchedBy(t.After, name))
		}
	}
	return rule.AnyOf(rules...)
}
