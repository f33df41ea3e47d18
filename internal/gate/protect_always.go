package gate

import (
	"math"
	"reflect"
	"slices"
	"sync"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/audit"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

// listedName is one element of a list of people.
type listedName struct {
	pattern wildcard.Pattern
	isGroup bool
	rule    rule.Rule
	// users are the enabled native and built-in users whom it matches.
	users []estate.Holder
}

func (p People) names(e estate.Estate) (names []listedName) {
	allUsers := sync.OnceValue(e.UserHolders)
	for _, pattern := range p.Users {
		users := lists.Filter(allUsers(), func(user estate.Holder) bool { return pattern.Matches(user.Name) })
		names = append(names, listedName{pattern, false, rule.Users(pattern), users})
	}
	for _, pattern := range p.Groups {
		names = append(names, listedName{pattern, true, rule.Groups(pattern), nil})
	}
	return names
}

func (p Protection) losers(t effect.Transition, shifts []effect.Shift, comparison *audit.Comparison) []Loser {
	listed := p.Always.among(t, shifts)
	if losers := whoLoses(listed, comparison); len(losers) > 0 {
		return losers // people who match several mappings would only repeat these
	}

	// They may have the access only by two roles together, of which the other comes from another mapping.
	touchesAccess := p.touchesIndices(t.Before)
	isTouched := func(s effect.Shift) bool {
		return slices.ContainsFunc(t.ChangingRoles(s), func(name string) bool {
			before, after := t.Before.Roles[name].Body, t.After.Roles[name].Body
			if lists.HasSorted(s.Before.Roles, name) && lists.HasSorted(s.After.Roles, name) {
				return touchesAccess(editedNames(before, after))
			}
			return touchesAccess(before)
		})
	}
	canContribute := func(name string) bool { return touchesAccess(t.Before.Roles[name].Body) }
	partners := lists.Filter(t.MappedRoles(), canContribute)
	return whoLoses(t.CombiningOverlaps(lists.Filter(listed, isTouched), partners, math.MaxInt), comparison)
}

// editedNames gives a role that allows everything on the names of the index entries that an edit adds or removes.
func editedNames(before, after role.Role) (edited role.Role) {
	changesAll := role.Void(before.Indices) != role.Void(after.Indices)
	for _, entry := range slices.Concat(before.Indices, after.Indices) {
		isSame := func(other role.IndexEntry) bool { return reflect.DeepEqual(entry, other) }
		if changesAll || !slices.ContainsFunc(before.Indices, isSame) || !slices.ContainsFunc(after.Indices, isSame) {
			entry.Privileges, entry.Query, entry.FieldSecurity = []string{"all"}, "", nil
			edited.Indices = append(edited.Indices, entry)
		}
	}
	return edited
}

func whoLoses(shifts []effect.Shift, comparison *audit.Comparison) (losers []Loser) {
	for _, s := range shifts {
		if lost := comparison.Lost(s.Before, s.After); len(lost) > 0 {
			losers = append(losers, Loser{s, lost})
		}
	}
	return losers
}

// touchesIndices gives a test of whether a role has any privilege on the indices of the rule, by any of their names.
func (p Protection) touchesIndices(e estate.Estate) func(role.Role) bool {
	var anyAccess role.Role
	for _, entry := range p.Access.Indices {
		anyAccess.Indices = append(anyAccess.Indices, role.IndexEntry{Names: entry.Names, Privileges: []string{"all"}})
	}
	question, noIndices := access.NewQuestion(anyAccess)
	if noIndices != nil {
		return func(role.Role) bool { return false }
	}
	question = question.Through(e.IndexNames)
	return func(body role.Role) bool { return len(access.Prepare(body).Ways(question)) > 0 }
}

// among gives the shifts of the listed people. Anyone in a listed group may match another mapping too. So may
// a listed user, unless the name is that of a native user, for whom mappings do nothing.
func (p People) among(t effect.Transition, shifts []effect.Shift) (listed []effect.Shift) {
	names := p.names(t.Before)
	for _, s := range shifts {
		if s.After.Kind == estate.User {
			if p.Users.Matches(s.After.Name) {
				listed = append(listed, s)
			}
			continue
		}
		for _, name := range names {
			part, mayExist := t.Among(s, name.rule)
			skipsMapping := len(name.users) > 0 && part.IsOverlap
			if mayExist && !skipsMapping {
				listed = append(listed, part)
			}
		}
	}
	return lists.DistinctBy(listed, effect.Shift.ID)
}
