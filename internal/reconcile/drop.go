package reconcile

import (
	"context"
	"maps"
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
)

// toDrop names the items that the apply deletes, and those that it releases and takes its owner out of.
func (a *applier[B]) toDrop() []string {
	isMarkedAsOurs := func(name string) bool { return a.prior.Owner != "" && a.prior.OwnerOf(name) == a.prior.Owner }
	toUnmark := lists.Filter(a.verdicts.NamesWith(plan.Released), isMarkedAsOurs)
	return append(a.verdicts.NamesWith(plan.Deleted), toUnmark...)
}

// isAnothers reports whether the server has just shown an item as another owner's.
func (a *applier[B]) isAnothers(name string) bool {
	return plan.Proposal[B]{Prior: a.prior, Desired: a.desired}.IsAnothers(name, a.current[name].Owner, a.replaced)
}

// drop deletes and releases items, but for those that another set has taken since the plan.
func (a *applier[B]) drop(ctx context.Context) {
	doomed, released := item.Listing[B]{}, item.Listing[B]{}
	for _, name := range a.verdicts.NamesWith(plan.Released) {
		released[name] = *a.prior.Stored(name)
		delete(a.Held, name)
	}
	var taken []string
	for _, name := range a.verdicts.NamesWith(plan.Deleted) {
		switch now, exists := a.current[name]; {
		case exists && !a.isAnothers(name):
			doomed[name] = now
		case exists && !a.run.IsKept(name):
			taken = append(taken, name)
		}
		delete(a.Held, name)
	}
	if len(taken) > 0 {
		a.problems.Warn("Not deleting "+item.Count[B](taken)+" of another owner", "Since the plan was made, another "+
			"owner has taken %s. Each has left this set, and stays on the server.", diag.Some(taken))
	}

	var notDeleted, notUnmarked elastic.ItemErrors
	a.run.Drop(doomed, released, func(unwanted, unclaimed item.Listing[B]) {
		notDeleted = a.store.Delete(ctx, unwanted, a.refresh())
		notUnmarked = a.unmark(ctx, lists.SortedKeys(unclaimed))
	})
	a.Strays = nil
	a.keepFailed(ctx, "delete", notDeleted, func(after item.Listing[B], name string) bool {
		_, exists := after[name]
		return exists
	})
	isGone := func(name string) bool { return !a.holds(name) && !slices.Contains(a.Strays, name) }
	a.altered = append(a.altered, lists.Filter(a.verdicts.NamesWith(plan.Deleted), isGone)...)
	a.keepFailed(ctx, "release", notUnmarked, func(after item.Listing[B], name string) bool {
		return after[name].Owner == a.prior.Owner
	})
}

// unmark rewrites released items as they are, without the set's owner.
func (a *applier[B]) unmark(ctx context.Context, released []string) elastic.ItemErrors {
	bodies := item.Bodies[B]{}
	var stuck []string
	for _, name := range released {
		switch now := a.current[name]; {
		case now.Owner == "" || now.Owner != a.prior.Owner:
		case now.Flags.IsEmpty():
			bodies[name] = now.Body
		default:
			stuck = append(stuck, name)
		}
	}
	a.problems = append(a.problems, plan.WarnOfWrongOwners[B](stuck)...)
	return a.store.Write(ctx, bodies, a.current, a.refresh())
}

// keepFailed reads back the items that had an error, and keeps in the set those that it has not let go of.
func (a *applier[B]) keepFailed(
	ctx context.Context, verb string, itemErrors elastic.ItemErrors, hasFailed func(item.Listing[B], string) bool,
) {
	unconfirmed := lists.SortedKeys(itemErrors)
	after, wasReadBack := a.readBack(ctx, unconfirmed)
	failed := lists.Filter(unconfirmed, func(name string) bool { return !wasReadBack || hasFailed(after, name) })
	maps.Copy(a.Held, a.prior.Items.Only(lists.Filter(failed, a.prior.Has)))
	a.Strays = append(a.Strays, lists.Filter(failed, func(name string) bool { return !a.prior.Has(name) })...)
	a.problems = append(a.problems, a.explainFailures(verb, failed, itemErrors)...)
}
