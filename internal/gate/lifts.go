package gate

import (
	"cmp"
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
)

// Lift is one that the gate does not let through.
type Lift struct {
	access.Lift
	// Holders get it. There are none if they could not be read, and With is empty if the roles could not be either.
	Holders []estate.Holder
}

// pair is equal for lifts between the same two roles.
func (l Lift) pair() string { return diag.List(lists.SortedSet([]string{l.Role, l.With})) }

// MayRefuseLifts reports whether the gate needs to know who holds what.
func (g Gate[B]) MayRefuseLifts(changes effect.Changes[B]) bool {
	return slices.ContainsFunc(changes, g.mayRefuseLift)
}

// mayRefuseLift is true of an item that may lift a limit, if it is under the gate or lifts that of a role that is.
func (g Gate[B]) mayRefuseLift(c effect.Change[B]) bool {
	liftsGated := func(lift access.Lift) bool { return g.ForbidWidening.Matches(lift.With) }
	return c.MayLift && (g.ForbidWidening.Matches(c.Name) || slices.ContainsFunc(c.Lifts, liftsGated))
}

// Lifts gives those that somebody gets, by the item that brings them about. Like a gain, a
// lift counts if it is new against either baseline, unless it only restores what may be restored.
func (g Gate[B]) Lifts(
	changes effect.Changes[B], comparer effect.Comparer[B], cluster estate.Estate,
) map[string][]Lift {
	judged := changes.Where(g.mayRefuseLift).Names()
	if len(judged) == 0 {
		return nil
	}
	// An unknown limit would look like none, so such a role waits for the plan made during apply.
	unknown := changes.Where(effect.Change[B].IsPartial).Names()
	results := Judged(changes, comparer)

	byItem := map[string][]Lift{}
	for _, baseline := range g.baselines(changes.Where(isJudged)) {
		t := effect.NewTransition(cluster.With(comparer.Overlay(baseline)), results, comparer.KnownActions())
		for _, found := range findLifts(t, len(results.Mappings) > 0, judged) {
			if lists.HasSorted(judged, found.item) && !lists.HasSorted(unknown, found.With) {
				byItem[found.item] = append(byItem[found.item], found.Lift)
			}
		}
	}
	for name, lifts := range byItem {
		byItem[name] = onePerPair(lifts)
	}
	return byItem
}

// Judged gives the items that the run changes, or keeps as they were changed outside Terraform, as it leaves them.
func Judged[B item.Body[B]](changes effect.Changes[B], comparer effect.Comparer[B]) estate.Overlay {
	return comparer.Overlay(changes.Where(isJudged).Items(effect.Change[B].Result))
}

func isJudged[B item.Body[B]](c effect.Change[B]) bool {
	return c.AltersAccess() || c.DiffersFromBaseline()
}

// itemLift is a lift with the role or the mapping that brings it about.
type itemLift struct {
	Lift
	item string
}

// findLifts fails closed: anybody may hold any two roles unless the holders are known, and any role unless those are.
func findLifts(t effect.Transition, byMappings bool, judged []string) (found []itemLift) {
	add := func(lift access.Lift, holders []estate.Holder, givingMappings []string) {
		items := []string{lift.Role}
		if byMappings {
			items = givingMappings
		}
		for _, name := range items {
			found = append(found, itemLift{Lift{lift, holders}, name})
		}
	}

	switch {
	case t.Before.Unread[estate.Roles] != nil:
		for _, name := range judged {
			add(access.Lift{Role: name}, nil, []string{name})
		}
	case t.Before.Incomplete(estate.Users, estate.Mappings) != nil:
		for _, lift := range t.PossibleLifts(lists.SortedKeys(t.After.Roles)) {
			add(lift, nil, t.NewlyGiving(lift.Role))
		}
	default:
		holdSeveral := lists.Filter(t.Shifts(), func(s effect.Shift) bool { return len(s.After.Roles) > 1 })
		for _, outcome := range t.OutcomesWithLifts(holdSeveral) {
			for _, lift := range outcome.Lifts {
				for _, s := range outcome.Shifts {
					add(lift, []estate.Holder{s.After}, s.After.GivenBy[lift.Role])
				}
			}
		}
	}
	return found
}

// onePerPair gathers the holders of each lift, and sorts the lifts by the other role, as a code needs them.
func onePerPair(lifts []Lift) (distinct []Lift) {
	slices.SortStableFunc(lifts, func(a, b Lift) int {
		return cmp.Or(cmp.Compare(a.With, b.With), cmp.Compare(a.Role, b.Role))
	})
	for _, same := range lists.GroupBy(lifts, Lift.pair) {
		lift := same[max(0, slices.IndexFunc(same, func(l Lift) bool { return !l.IsOwn }))]
		lift.Holders = nil
		for _, other := range same {
			lift.Holders = append(lift.Holders, other.Holders...)
		}
		distinct = append(distinct, lift)
	}
	return distinct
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
