package reconcile

import (
	"context"
	"maps"
	"slices"
	"time"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/work"
)

// carryOut checks that the plan still holds, writes, reads back, and deletes last, if all of that went well.
func (r *Reconciler[B]) carryOut(
	ctx context.Context, prior, desired plan.Set[B], verdicts plan.Verdicts,
) (Outcome[B], diag.Problems) {
	a := applier[B]{Reconciler: r, Outcome: outcomeOfNothing(prior), prior: prior, desired: desired, verdicts: verdicts}
	a.replaced = r.run.PredecessorOf(prior.Memory.ID)
	a.Memory.Flags = map[string]item.Flags{}
	maps.Copy(a.Memory.Flags, prior.Memory.Flags)
	a.Memory.LastApplied = maps.Clone(prior.Memory.LastApplied)
	a.owners = plan.Owners{}
	for name := range prior.Items {
		a.owners[name] = prior.OwnerOf(name)
	}
	if a.check(ctx); !a.problems.HasError() {
		a.learnCluster(ctx)
		if a.write(ctx); !a.problems.HasError() {
			a.drop(ctx)
		}
		a.clearCaches(ctx)
	}
	maps.DeleteFunc(a.Memory.Flags, func(name string, flags item.Flags) bool {
		return !a.holds(name) || flags.IsEmpty()
	})
	maps.DeleteFunc(a.owners, func(name, _ string) bool { return !a.holds(name) })
	a.Memory.Owners = a.owners.Except(desired.Owner)
	if a.problems.HasError() { // the state keeps its arguments
		a.Memory.Owners = a.owners.Except(prior.Owner)
	}
	return a.Outcome, a.problems
}

type applier[B item.Body[B]] struct {
	*Reconciler[B]
	Outcome[B]
	prior, desired plan.Set[B]
	verdicts       plan.Verdicts
	replaced       *plan.Predecessor[B] // or nil
	toWrite        []string             // unless the server has them already
	current        item.Listing[B]      // the items to write or drop, as last read
	owners         plan.Owners          // of the Held
	altered        []string             // the items that are no longer as the server's nodes may have cached them
	hasTakenOver   bool                 // an item that is just as declared, which a create that failed may have written
	isUnconfirmed  bool                 // what was sent could not be read back
	problems       diag.Problems
}

// check reads the items about to be touched, and refuses if someone changed one since the plan.
// A saved plan may be applied with other endpoints, so it checks the cluster again too.
func (a *applier[B]) check(ctx context.Context) {
	altered := slices.Concat(a.verdicts.NamesWith(plan.Updated), a.toDrop())
	if a.problems = a.guardCluster(ctx, a.prior.Memory, altered); a.problems.HasError() {
		return
	}
	a.toWrite = lists.Filter(lists.SortedKeys(a.desired.Items), func(name string) bool {
		// A noop that is new to the set may just have been deleted by this run.
		return !a.prior.Has(name) || a.verdicts[name] != plan.Noop
	})
	toDelete := a.verdicts.NamesWith(plan.Deleted)
	var err error
	if a.current, err = a.store.Get(ctx, slices.Concat(a.toWrite, a.toDrop())); err != nil {
		a.problems = CannotRead[B](err)
		return
	}
	if allMissing := len(toDelete) > 0 && len(a.current) == 0; allMissing && a.store.TrustedAnEmptyAnswer() {
		item.Warn[B](&a.problems, "The {item}s to delete seem to be gone already",
			"A node that is still starting gives the same answer, and this server offers no way to tell. "+
				"Check in a moment that these do not exist: %s.", diag.Some(toDelete))
	}
	isStillDoomed := func(name string) bool { return !a.run.IsKept(name) && !a.isAnothers(name) }
	touched := slices.Concat(a.toWrite, lists.Filter(toDelete, isStillDoomed))
	a.problems = append(a.problems, planIsOutOfDate[B](lists.Filter(touched, a.changedSincePlan))...)
}

func planIsOutOfDate[B item.Body[B]](changed []string) (problems diag.Problems) {
	if len(changed) > 0 {
		problems.Fail(diag.Place{}, "The plan is out of date", "Since the plan was made, someone has changed %s: %s. "+
			"Nothing was written for this set. Make a new plan.", item.Count[B](changed), diag.Some(changed))
	}
	return problems
}

// changedSincePlan reports whether the server holds neither what the plan started from, nor what it leads to.
func (a *applier[B]) changedSincePlan(name string) bool {
	now, exists := a.current[name]
	planned := a.prior.Stored(name)
	desired, isDeclared := a.desired.Items[name]
	switch {
	case !exists:
		return planned != nil && isDeclared
	case a.isAnothers(name) && !a.wasShownAsTaken(name):
		return true
	case isDeclared && now.Body.Same(desired):
		return false
	case planned != nil:
		// With new flags, the write could widen the item in a way that the plan did not show.
		hasNewFlags := isDeclared && !now.Flags.Equal(planned.Flags)
		return hasNewFlags || !now.Body.Same(planned.Body)
	default: // a stray, or an item to overwrite: the plan went by its name
		wasExpected := a.verdicts[name] == plan.Deleted || a.verdicts[name] == plan.Updated
		return now.Body.IsBuiltIn() || !wasExpected
	}
}

// wasShownAsTaken reports whether the plan takes an item from the owner that it has now.
func (a *applier[B]) wasShownAsTaken(name string) bool {
	now := a.current[name]
	hasNewOwner := a.prior.Has(name) && a.prior.OwnerOf(name) != now.Owner
	return a.desired.Overwrite.Matches(name) && !hasNewOwner && (a.verdicts[name] == plan.Updated || now.Disabled)
}

func (a *applier[B]) write(ctx context.Context) {
	sent := item.Bodies[B]{}
	for _, name := range a.toWrite {
		now, exists := a.current[name]
		if exists && now.Body.Same(a.desired.Items[name]) && !now.NeedsOwner(a.desired.Owner) {
			a.hold(name, now)
			a.altered, a.hasTakenOver = append(a.altered, name), a.hasTakenOver || !a.prior.Has(name)
		} else {
			sent[name] = a.desired.Items[name].OwnedBy(a.desired.Owner)
		}
	}
	if len(sent) == 0 {
		return
	}
	itemErrors := a.store.Write(ctx, sent, a.current, a.refresh())

	// Writing takes time, in which another owner may take an item that is about to be deleted.
	after, wasReadBack := a.readBack(ctx, append(lists.SortedKeys(sent), a.toDrop()...))
	before := a.current
	a.current = after
	var failed []string
	for _, name := range lists.SortedKeys(sent) {
		now, isWritten := item.Stored[B]{Owner: a.desired.Owner}, itemErrors[name] == nil
		if wasReadBack {
			now, isWritten = after[name]
			isWritten = isWritten && now.Whole().Same(sent[name])
		}
		if isWritten {
			a.hold(name, now)
			a.Written = append(a.Written, name)
			// A node also caches that a role is missing, and a write with an error may not have told it otherwise.
			if !before.Lacks(name) || itemErrors[name] != nil {
				a.altered = append(a.altered, name)
			}
			continue
		}
		failed = append(failed, name)
		if wasReadBack {
			a.recordUnwritten(name, sent[name], itemErrors)
		}
	}
	a.problems = append(a.problems, a.explainFailures("write", failed, itemErrors)...)
}

func (a *applier[B]) refresh() elastic.Refresh { return elastic.Refresh(a.desired.RefreshPolicy) }

// hold notes that the server has an item as it is declared.
func (a *applier[B]) hold(name string, now item.Stored[B]) {
	a.Held[name], a.Memory.Flags[name], a.owners[name] = a.desired.Items[name], now.Flags, now.Owner
	delete(a.Memory.LastApplied, name)
}

// recordUnwritten notes what the server holds in place of an item that was sent.
func (a *applier[B]) recordUnwritten(name string, sent B, itemErrors elastic.ItemErrors) {
	now, exists := a.current[name]
	wasAccepted := itemErrors[name] == nil
	// A takeover that was refused leaves the item someone else's, so it must not enter the set.
	if isOurs := a.prior.Has(name) || wasAccepted; exists && isOurs {
		a.Held[name], a.owners[name] = now.Body, now.Owner
	} else {
		delete(a.Held, name)
	}
	if wasAccepted {
		itemErrors[name] = &mismatchError[B]{exists, now.Whole(), sent}
	}
}

// afterInterrupt is how long an apply may still take to find out what it has done, and to put that in force.
const afterInterrupt = 10 * time.Second

// readBack finds out what became of a write. It outlasts an interrupt for a
// moment, because state should record what the server did before it.
func (a *applier[B]) readBack(ctx context.Context, names []string) (after item.Listing[B], ok bool) {
	lasting, release := work.Outlast(ctx, afterInterrupt)
	defer release()

	after, err := a.store.Get(lasting, names)
	if err != nil {
		a.isUnconfirmed = true
		a.problems.Fail(diag.Place{}, "Cannot check what was written",
			"%s\n\nThe next plan will show what is left to do.", elastic.Explain(err))
	}
	return after, err == nil
}
