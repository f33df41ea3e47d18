package gate

import (
	"cmp"
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
)

// Lifters names the roles whose holders the gate must know: those that may lift a limit, if they
// are under the gate or lift that of a role that is.
func (g Gate[B]) Lifters(changes effect.Changes[B]) []string {
	liftsGated := func(lift access.Lift) bool { return g.ForbidWidening.Matches(lift.With) }
	return changes.Where(func(c effect.Change[B]) bool {
		return c.MayLift && (g.ForbidWidening.Matches(c.Name) || slices.ContainsFunc(c.Lifts, liftsGated))
	}).Names()
}

// Lifts gives those that some of the holders get, by the role that brings them about. Like a gain,
// a lift counts if it is new against either baseline, unless it only restores what may be restored.
func (g Gate[B]) Lifts(
	changes effect.Changes[B], comparer effect.Comparer[B], cluster estate.Estate, holders []estate.Holder,
) map[string][]effect.HeldLift {
	lifters := g.Lifters(changes)
	after := cluster.With(comparer.Overlay(changes.Items(effect.Change[B].Result))).WithoutDisabledRoles()

	var found []effect.HeldLift
	for _, baseline := range g.baselines(changes) {
		before := cluster.With(comparer.Overlay(baseline)).WithoutDisabledRoles()
		found = append(found, effect.HeldLifts(before, after, holders, lifters)...)
	}
	slices.SortStableFunc(found, func(a, b effect.HeldLift) int { return cmp.Compare(a.With, b.With) })

	byRole := map[string][]effect.HeldLift{}
	for _, same := range lists.GroupBy(found, func(lift effect.HeldLift) string { return lift.Role + "\n" + lift.With }) {
		lift := same[0]
		for _, other := range same[1:] {
			lift.Holders = slices.Concat(lift.Holders, other.Holders)
		}
		byRole[lift.Role] = append(byRole[lift.Role], lift)
	}
	return byRole
}

// baselines gives the items as the run would otherwise have left them, and as they are on the server if that differs.
func (g Gate[B]) baselines(changes effect.Changes[B]) (all []map[string]*item.Stored[B]) {
	count := 1
	if slices.ContainsFunc(changes, func(c effect.Change[B]) bool { return c.KeepsOutsideEdit }) {
		count = 2
	}
	for i := range count {
		all = append(all, changes.Items(func(c effect.Change[B]) *item.Stored[B] {
			if g.mayRestore(c.Change) {
				return &item.Stored[B]{Body: *c.LastApplied}
			}
			baselines := c.Baselines()
			return &item.Stored[B]{Body: baselines[min(i, len(baselines)-1)]}
		}))
	}
	return all
}
