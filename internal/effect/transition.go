package effect

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
)

// Transition is an estate before and after some of its items change.
type Transition struct {
	Before, After estate.Estate
	Actions       access.Actions
	Aliases       *access.Aliases

	anonymousRoles                []string
	allMappings                   []string // before or after, sorted
	changedRoles, changedMappings []string // sorted
	signInBefore, signInAfter     estate.SignIn
}

func NewTransition(cluster estate.Estate, changed estate.Overlay, actions access.Actions) Transition {
	t := Transition{
		Before: cluster.WithoutDisabledRoles(), After: cluster.With(changed).WithoutDisabledRoles(), Actions: actions,
		changedRoles: lists.SortedKeys(changed.Roles), changedMappings: lists.SortedKeys(changed.Mappings),
	}
	t.Aliases = access.NewAliases(cluster.IndexNames)
	t.allMappings = lists.SortedSet(lists.SortedKeys(cluster.Mappings), t.changedMappings)
	t.anonymousRoles = cluster.AnonymousRoles()
	t.signInBefore, t.signInAfter = t.Before.SignIn(), t.After.SignIn()
	return t
}

func (t Transition) changesRole(name string) bool { return lists.HasSorted(t.changedRoles, name) }

func (t Transition) changesMapping(name string) bool { return lists.HasSorted(t.changedMappings, name) }

// Shift is one holder, before and after.
type Shift struct {
	Before, After estate.Holder
	// Mappings are those by which the transition reaches the people of a mapping, sorted.
	Mappings []string
	// IsOverlap marks people who match several mappings. There may be none.
	IsOverlap bool

	population population
}

// IsOfMappings is true of people who sign in through mappings, and false of a user or a key.
func (s Shift) IsOfMappings() bool { return s.After.Kind == estate.RoleMapping }

// ID is equal for the same holder in different transitions.
func (s Shift) ID() string {
	if s.IsOfMappings() {
		return s.population.id()
	}
	return string(s.After.Kind) + " " + s.After.Name
}

// Shifts gives the users and the people of mappings whose roles change, and those who hold any of some further roles.
func (t Transition) Shifts(further ...string) (shifts []Shift) {
	roles := lists.SortedSet(t.changedRoles, further)
	if len(roles) > 0 {
		for _, user := range t.After.UserHolders() {
			if holdsAny(user.Roles, roles) {
				shifts = append(shifts, Shift{Before: user, After: user})
			}
		}
	}
	return append(shifts, t.shiftsOfMappings(roles)...)
}

func holdsAny(held, sorted []string) bool {
	return slices.ContainsFunc(held, func(name string) bool { return lists.HasSorted(sorted, name) })
}

// ChangingRoles names the roles that a holder gets, loses or has edited.
func (t Transition) ChangingRoles(s Shift) []string {
	return lists.Filter(lists.SortedSet(s.Before.Roles, s.After.Roles), func(name string) bool {
		return t.changesRole(name) || lists.HasSorted(s.Before.Roles, name) != lists.HasSorted(s.After.Roles, name)
	})
}
