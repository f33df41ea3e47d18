package effect

import (
	"maps"
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// Outcome is what holders with the same roles gain and lose, from all their roles together.
type Outcome struct {
	Shifts        []Shift
	Gains, Losses access.Reasons
	// Lifted are the gains that no role gives alone, and Lifts the pairs of roles that bring them about.
	Lifted access.Reasons
	Lifts  []Lift
	// MissingRoles are newly given, and do not exist.
	MissingRoles []string
}

// Outcomes compares each set of roles once.
func (t Transition) Outcomes(shifts []Shift) []Outcome {
	return work.Map(lists.GroupBy(shifts, Shift.roleNames), t.outcomeOf)
}

// OutcomesWithLifts looks for the lifts first, which are rare, and quicker to find than gains and losses.
func (t Transition) OutcomesWithLifts(shifts []Shift) []Outcome {
	outcomes := work.Map(lists.GroupBy(shifts, Shift.roleNames), func(alike []Shift) Outcome {
		had, has := t.Before.Gets(alike[0].Before).Roles, t.After.Gets(alike[0].After).Roles
		if lifts, _, _ := t.liftsBetween(had, has); len(lifts) == 0 {
			return Outcome{}
		}
		return t.outcomeOf(alike)
	})
	return lists.Filter(outcomes, func(o Outcome) bool { return len(o.Lifts) > 0 })
}

func (s Shift) roleNames() string { return diag.List(s.Before.Roles) + "\n" + diag.List(s.After.Roles) }

func (t Transition) outcomeOf(alike []Shift) Outcome {
	s := alike[0]
	had, has := t.Before.Gets(s.Before).Roles, t.After.Gets(s.After).Roles
	before, after := estate.Merged(had), estate.Merged(has)
	o := Outcome{Shifts: alike}
	o.Gains, o.Losses = access.Gains(before, after, t.Actions), access.Losses(before, after, t.Actions)
	if t.After.Unread[estate.Roles] == nil {
		o.MissingRoles = lists.Filter(s.After.Roles, func(name string) bool {
			return !lists.HasSorted(s.Before.Roles, name) && t.After.Roles.Lacks(name)
		})
	}
	if len(o.Gains) > 0 {
		var areByAliases bool
		if o.Lifts, o.Lifted, areByAliases = t.liftsBetween(had, has); areByAliases {
			o.Gains = o.Gains.And(o.Lifted)
		}
	}
	return o
}

// liftsBetween gives the lifts of one holder, or else those that take an alias, and what they show.
func (t Transition) liftsBetween(had, has item.Bodies[role.Role]) (lifts []Lift, lifted access.Reasons, byAliases bool) {
	if len(has) < 2 {
		return nil, nil, false
	}
	if lifts, lifted = t.liftsHeld(had, has); len(lifts) > 0 {
		return lifts, lifted, false
	}
	// An index and its alias add up only if the fields of two readers differ.
	hasFieldList := func(e role.IndexEntry) bool { return e.FieldSecurity != nil }
	switch {
	case !slices.ContainsFunc(estate.Merged(has).Indices, hasFieldList):
	case t.Before.Unread[estate.IndexNames] != nil:
		lifts, _ = t.liftsByAliases(had, has, access.SupposeAliases)
		for i, lift := range lifts {
			lifts[i].Doubt = access.UnreadAliases
			lifts[i].Names = lists.Filter(lift.Names, func(name string) bool { return name != access.SupposedIndex })
		}
	case len(t.Before.IndexNames) > 0:
		lifts, lifted = t.liftsByAliases(had, has, t.Aliases.Followed)
	}
	return lifts, lifted, true
}

// liftsHeld gives the lifts of one holder, and what they show. A third role may have shown all of that already.
func (t Transition) liftsHeld(had, has item.Bodies[role.Role]) ([]Lift, access.Reasons) {
	lifts := t.liftsFor(had, has)
	if len(lifts) == 0 {
		return nil, nil
	}
	each := work.Map(lists.SortedKeys(has), func(name string) role.Role { return has[name] })
	if lifted := access.Lifted(estate.Merged(had), estate.Merged(has), each); len(lifted) > 0 {
		return lifts, lifted
	}
	return nil, nil
}

// liftsByAliases takes a function that adds the indices behind a role's aliases, and says whether there are any.
func (t Transition) liftsByAliases(
	had, has item.Bodies[role.Role], follow func(role.Role) (role.Role, bool),
) ([]Lift, access.Reasons) {
	hadByAlias, hasByAlias, anyUsesAlias := maps.Clone(had), maps.Clone(has), false
	for name, body := range has {
		var usesAlias bool
		hasByAlias[name], usesAlias = follow(body)
		anyUsesAlias = anyUsesAlias || usesAlias
	}
	if !anyUsesAlias {
		return nil, nil
	}
	for name, body := range had {
		hadByAlias[name], _ = follow(body)
	}
	return t.liftsHeld(hadByAlias, hasByAlias)
}
