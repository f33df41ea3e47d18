package plan

import (
	"cmp"
	"reflect"
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// Combination is someone who holds several roles: an enabled native user, or the people of a role mapping.
type Combination struct {
	Holder string // such as `user "ann"`
	Roles  []string
}

// editOf gives the role for the search for lifts, as it changes from a baseline.
func editOf(c RoleChange, baseline role.Role) access.Edit {
	switch {
	case c.Verdict == Released:
		return access.Edit{Before: baseline, After: baseline}
	case c.After == nil, c.Verdict == Noop && c.Before.Disabled:
		return access.Edit{Before: baseline}
	case c.isPartial(): // an unknown limit would look like none, so it waits for the plan made during apply
		return access.Edit{Before: baseline}
	default:
		return access.Edit{Before: baseline, After: *c.After}
	}
}

// mayLift reports whether the change could lift a limit of some other role, or have its own lifted.
func mayLift(c RoleChange) bool {
	return c.differsFromBaseline() && !c.isPartial() &&
		slices.ContainsFunc(c.baselines(), func(baseline role.Role) bool { return editOf(c, baseline).MayLift() })
}

// withLifts adds the lifts that the run newly makes possible between the set's own roles.
func withLifts(changes RoleChanges) RoleChanges {
	lifters := lists.Filter(changes, func(c RoleChange) bool { return c.MayLift }).Names()
	if len(lifters) == 0 {
		return changes
	}
	edits := make(map[string]access.Edit, len(changes))
	for _, c := range changes {
		edits[c.Name] = editOf(c, c.baselines()[0])
	}
	lifts := withoutEchoes(access.FindLifts(edits, lifters))
	for i, c := range changes {
		changes[i].Lifts = lifts[c.Name]
	}
	return changes
}

// withoutEchoes tells a lift between two edited roles only of the one that does the lifting.
func withoutEchoes(byRole map[string][]access.Lift) map[string][]access.Lift {
	told := make(map[string][]access.Lift, len(byRole))
	for name, lifts := range byRole {
		told[name] = lists.Filter(lifts, func(lift access.Lift) bool {
			isToldOfOther := slices.ContainsFunc(byRole[lift.With], func(back access.Lift) bool {
				return back.With == name
			})
			return !lift.IsOwn || !isToldOfOther
		})
	}
	return told
}

// Lifters names the roles whose holders the gate must know: those that may lift a limit, if they
// are under the gate or lift that of a role that is.
func (g Gate) Lifters(changes RoleChanges) []string {
	liftsGuarded := func(lift access.Lift) bool { return g.ForbidWidening.Matches(lift.With) }
	return lists.Filter(changes, func(c RoleChange) bool {
		return c.MayLift && (g.ForbidWidening.Matches(c.Name) || slices.ContainsFunc(c.Lifts, liftsGuarded))
	}).Names()
}

func warnOfUnknownHolders(impact Impact) (problems diag.Problems) {
	if len(impact.Lifters) > 0 && !impact.AreHoldersKnown {
		problems.Warn("Cannot tell who holds "+item.Count[role.Role](impact.Lifters)+" together with others",
			"Not all users and role mappings could be read, so the gate cannot tell whether these changes lift "+
				"the filter or the field list of another role for someone who holds both: %s. "+
				"The review names the lifts between this set's own roles.",
			diag.ListAtMost(diag.MostLines, impact.Lifters))
	}
	return problems
}

// heldLift is a lift that somebody really gets.
type heldLift struct {
	access.Lift
	holders []string
}

// findHeldLifts gives the lifts of each role that somebody gets, sorted by the other role.
func (g Gate) findHeldLifts(changes RoleChanges, impact Impact) map[string][]heldLift {
	byRole := map[string]map[string]*heldLift{}
	withSameRoles := lists.GroupBy(impact.Combinations, func(c Combination) string { return diag.List(c.Roles) })
	for _, combinations := range withSameRoles {
		for name, lifts := range g.liftsAmong(combinations[0].Roles, impact.Lifters, changes, impact.OtherRoles) {
			if byRole[name] == nil {
				byRole[name] = map[string]*heldLift{}
			}
			for _, lift := range lifts {
				held := cmp.Or(byRole[name][lift.With], &heldLift{Lift: lift})
				for _, combination := range combinations {
					held.holders = append(held.holders, combination.Holder)
				}
				byRole[name][lift.With] = held
			}
		}
	}
	sorted := map[string][]heldLift{}
	for name, byOther := range byRole {
		for _, other := range lists.SortedKeys(byOther) {
			sorted[name] = append(sorted[name], *byOther[other])
		}
	}
	return sorted
}

// liftsAmong gives the lifts for someone who holds just these roles. Like a gain, a lift
// counts if it is new against either baseline, unless it only restores what may be restored.
func (g Gate) liftsAmong(
	held, lifters []string, changes RoleChanges, others item.Bodies[role.Role],
) map[string][]access.Lift {
	lifters = lists.Filter(held, func(name string) bool { return lists.HasSorted(lifters, name) })
	againstPlanned, againstServer := map[string]access.Edit{}, map[string]access.Edit{}
	for _, name := range held {
		unchanged := access.Edit{Before: others[name], After: others[name]}
		againstPlanned[name], againstServer[name] = unchanged, unchanged
		if c, isOurs := changes.find(name); isOurs {
			againstPlanned[name], againstServer[name] = editOf(c, c.baselines()[0]), editOf(c, c.onServer())
			if c.LastApplied != nil && g.AllowRestoring.Matches(name) {
				againstPlanned[name], againstServer[name] = editOf(c, *c.LastApplied), editOf(c, *c.LastApplied)
			}
		}
	}
	baselines := []map[string]access.Edit{againstPlanned}
	if !reflect.DeepEqual(againstPlanned, againstServer) {
		baselines = append(baselines, againstServer)
	}
	for _, edits := range baselines {
		// A third role may have shown them all of it already.
		if lifts := access.FindLifts(edits, lifters); len(lifts) > 0 && access.GrowTogether(inOrder(edits)...) {
			return lifts
		}
	}
	return nil
}

func inOrder(edits map[string]access.Edit) (all []access.Edit) {
	for _, name := range lists.SortedKeys(edits) {
		all = append(all, edits[name])
	}
	return all
}
