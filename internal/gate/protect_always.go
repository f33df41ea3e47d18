package gate

import (
	"math"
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

func (p Protection) losers(t effect.Transition, shifts []effect.Shift, comparison *audit.Comparison) (all []Loser) {
	judge := func(shifts []effect.Shift) {
		for _, s := range shifts {
			if lost := comparison.Lost(s.Before, s.After); len(lost) > 0 {
				all = append(all, Loser{s, lost})
			}
		}
	}
	listed := p.Always.among(t, shifts)
	if judge(listed); len(all) > 0 {
		return all // people who match several mappings would only repeat these
	}

	// They may have the access only by two roles together, of which the other comes from another mapping.
	touchesAccess := p.touchesIndices(t.Before)
	isTouched := func(s effect.Shift) bool { return slices.ContainsFunc(t.ChangingRoles(s), touchesAccess) }
	partners := lists.Filter(t.MappedRoles(), touchesAccess)
	judge(t.Interplaying(lists.Filter(listed, isTouched), partners, math.MaxInt))
	return all
}

// touchesIndices gives a test of whether a role has any privilege on the indices of the rule, by any of their names.
func (p Protection) touchesIndices(e estate.Estate) func(role string) bool {
	var anyAccess role.Role
	for _, entry := range p.Access.Indices {
		anyAccess.Indices = append(anyAccess.Indices, role.IndexEntry{Names: entry.Names, Privileges: []string{"all"}})
	}
	question, noIndices := access.NewQuestion(anyAccess)
	if noIndices != nil {
		return func(string) bool { return false }
	}
	question = question.Through(e.IndexNames)
	return func(name string) bool { return len(access.Prepare(e.Roles[name].Body).Ways(question)) > 0 }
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
			if part, mayExist := t.Among(s, name.rule); mayExist && (len(name.users) == 0 || !part.IsOverlap) {
				listed = append(listed, part)
			}
		}
	}
	return lists.DistinctBy(listed, effect.Shift.ID)
}

// Unprotected is a name in always that the rule does little or nothing for.
type Unprotected struct {
	Label, Name string
	IsGroup     bool
	// IsNobody means that no user or mapping has the name. Otherwise they lack the access, or a part of it.
	IsNobody bool
}

// Unprotected leaves out those to whom this very run gives the access.
func (p Protection) Unprotected(t effect.Transition) (all []Unprotected) {
	if p.Always == nil {
		return nil
	}
	hasIt := func(s effect.Shift) bool { return p.isHeldBy(t.Before, s.Before) || p.isHeldBy(t.After, s.After) }
	for _, name := range p.Always.names(t.Before) {
		for _, user := range name.users {
			if !hasIt(effect.Shift{Before: user, After: user}) {
				all = append(all, Unprotected{Label: p.Label, Name: user.Name})
			}
		}
		if len(name.users) > 0 {
			continue
		}
		if mapped := name.mappedPeople(t); !slices.ContainsFunc(append(mapped, t.ShiftOfPeople(name.rule)), hasIt) {
			isNobody := len(mapped) == 0
			all = append(all, Unprotected{p.Label, name.pattern.String(), name.isGroup, isNobody})
		}
	}
	return all
}

// mappedPeople gives the alternatives of mappings' rules that ask for the name.
func (name listedName) mappedPeople(t effect.Transition) (shifts []effect.Shift) {
	for _, mapping := range lists.SortedKeys(t.After.Mappings) {
		for _, people := range t.After.Mappings[mapping].Body.Rule.Alternatives() {
			if rule.Follows(people, name.rule) {
				shifts = append(shifts, t.ShiftOfPeople(people))
			}
		}
	}
	return shifts
}

// isHeldBy lets a reader have a filter or a field list, unless the rule picks fields.
func (p Protection) isHeldBy(e estate.Estate, holder estate.Holder) bool {
	isLacking := func(r access.Reason) bool {
		return !slices.Contains([]access.Kind{access.AllDocuments, access.SomeDocuments, access.AllFields}, r.Kind)
	}
	return !slices.ContainsFunc(access.Gains(estate.Merged(e.Gets(holder).Roles), p.Access, nil), isLacking)
}
