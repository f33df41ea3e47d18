package reconcile

import (
	"context"
	"maps"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
)

// toDrop names the roles that the apply deletes, and those that it releases and takes its owner out of.
func (a *applier) toDrop() []string {
	isMarkedAsOurs := func(name string) bool { return a.prior.Owner != "" && a.prior.OwnerOf(name) == a.prior.Owner }
	toUnmark := lists.Filter(a.verdicts.NamesWith(plan.Released), isMarkedAsOurs)
	return append(a.verdicts.NamesWith(plan.Deleted), toUnmark...)
}

// isAnothers reports whether the server has just shown a role as another owner's.
func (a *applier) isAnothers(name string) bool {
	return plan.Proposal{Prior: a.prior, Desired: a.desired}.IsAnothers(name, a.current[name].Owner, a.replaced)
}

// drop deletes and releases roles, but for those that another set has taken since the plan.
func (a *applier) drop(ctx context.Context) {
	doomed, released := elastic.Roles{}, elastic.Roles{}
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
		a.problems.Warn("Not deleting "+countRoles(taken)+" of another owner", "Since the plan was made, another "+
			"owner has taken %s. They have left this set, and stay on the server.", diag.List(taken))
	}

	var notDeleted, notUnmarked elastic.ItemErrors
	a.run.Drop(doomed, released, func(unwanted, unclaimed elastic.Roles) {
		notDeleted = a.store.Delete(ctx, unwanted, a.refresh())
		notUnmarked = a.unmark(ctx, lists.SortedKeys(unclaimed))
	})
	a.Strays = nil
	a.keepFailed(ctx, "delete", notDeleted, func(after elastic.Roles, name string) bool {
		_, exists := after[name]
		return exists
	})
	a.keepFailed(ctx, "release", notUnmarked, func(after elastic.Roles, name string) bool {
		return after[name].Owner == a.prior.Owner
	})
}

// unmark rewrites released roles as they are, without the set's owner.
func (a *applier) unmark(ctx context.Context, released []string) elastic.ItemErrors {
	bodies := plan.Roles{}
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
	a.problems = append(a.problems, plan.WarnOfWrongOwners(stuck)...)
	return a.store.Write(ctx, bodies, a.current, a.refresh())
}

// keepFailed reads back the roles that had an error, and keeps in the set those that it has not let go of.
func (a *applier) keepFailed(
	ctx context.Context, verb string, itemErrors elastic.ItemErrors, hasFailed func(elastic.Roles, string) bool,
) {
	unconfirmed := lists.SortedKeys(itemErrors)
	after, wasReadBack := a.readBack(ctx, unconfirmed)
	failed := lists.Filter(unconfirmed, func(name string) bool { return !wasReadBack || hasFailed(after, name) })
	maps.Copy(a.Held, a.prior.Roles.Only(lists.Filter(failed, a.prior.Has)))
	a.Strays = append(a.Strays, lists.Filter(failed, func(name string) bool { return !a.prior.Has(name) })...)
	a.problems = append(a.problems, a.explainFailures(verb, failed, itemErrors)...)
}
