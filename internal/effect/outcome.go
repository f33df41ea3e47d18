package effect

import (
	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// Outcome is what holders with the same roles gain and lose, from all their roles together.
type Outcome struct {
	Shifts        []Shift
	Gains, Losses access.Reasons
	// Lifted are the gains that no role gives alone, and Lifts the pairs of roles that bring them about.
	Lifted access.Reasons
	Lifts  []access.Lift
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
		if len(t.liftsOfHolder(had, has).lifts) == 0 {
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
		found := t.liftsOfHolder(had, has)
		o.Lifts, o.Lifted = found.lifts, found.shown
		if found.areByAliases { // the comparison knows of no alias
			o.Gains = o.Gains.And(o.Lifted)
		}
	}
	return o
}
