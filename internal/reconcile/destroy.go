package reconcile

import (
	"context"
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
)

// PlanDestroy checks whether a set may be destroyed. Terraform does not call it within a replacement.
func (r *Reconciler[B]) PlanDestroy(
	ctx context.Context, state plan.Set[B],
) (plan.Changes[B], plan.Memory[B], diag.Problems) {
	r.run.NotePlanned(state)
	memory := state.Memory.WithID()
	memory.DestroyPlannedBy = r.run.ID
	changes := plan.DecideDropped(state, r.run.IsKept, state.Protection)
	if deleted := changes.With(plan.Deleted).Names(); !state.AllowsDeleting(len(deleted)) {
		// A deposed set looks like any other here, and its limit can never be raised.
		// So the items that another set wants are left to it, and do not count.
		r.run.Await(ctx, func() bool {
			memory.LeftToOthers = lists.Filter(deleted, r.run.IsWantedByAnother)
			return state.AllowsDeleting(len(deleted) - len(memory.LeftToOthers))
		})
		changes = lists.Filter(changes, func(c plan.Change[B]) bool { return !memory.LeavesToOthers(c.Name) })
	}
	claim := plan.NewClaim(plan.Proposal[B]{Prior: state}, nil, changes)
	return changes, memory, slices.Concat(
		r.guardCluster(ctx, memory, changes.Altering().Names()),
		plan.GuardClaims(claim, r.run.Claim(memory.ID, claim)),
		plan.GuardByState[B](changes.With(plan.Deleted).Names(), state.Protection),
	)
}

// DestroyGuard may stop the deletions of a destroy, just before they are made.
type DestroyGuard[B item.Body[B]] func(context.Context, plan.SetID, plan.Changes[B]) diag.Problems

// Destroy deletes the items of a set, but for those that live on in another. The state has the plan's memory.
func (r *Reconciler[B]) Destroy(
	ctx context.Context, state plan.Set[B], guard DestroyGuard[B],
) (Outcome[B], diag.Problems) {
	if successor := state.Memory.Successor; successor != nil {
		return r.makeWayFor(ctx, successor, state, guard)
	}
	protection, deletedAlready := state.Protection, []string(nil)
	// Only a deposed set is planned in the process that destroys it.
	if isDeposed := state.Memory.DestroyPlannedBy == r.run.ID; isDeposed {
		protection = protection.And(state.Memory.YieldedTo)
		for _, successor := range r.run.SuccessorsOf(state) {
			protection = protection.And(successor.Protection)
			deletedAlready = append(deletedAlready, successor.Deleted...)
		}
	}
	isKept := func(name string) bool { return r.run.IsKept(name) || state.Memory.LeavesToOthers(name) }
	return r.drop(ctx, state, plan.DecideDropped(state, isKept, protection), protection, deletedAlready, guard)
}

// makeWayFor is the first half of a replacement.
func (r *Reconciler[B]) makeWayFor(
	ctx context.Context, successor *plan.Successor[B], state plan.Set[B], guard DestroyGuard[B],
) (Outcome[B], diag.Problems) {
	// A stale plan is best refused now: after this half, the set has no state.
	if problems := r.checkUnchanged(ctx, state, lists.Filter(successor.Names, state.Has)); problems.HasError() {
		return outcomeOfNothing(state), problems
	}
	protection := state.And(successor.Protection)
	var changes plan.Changes[B]
	var postponed []string
	if dropped := plan.DecideDropped(state, successor.Declares, protection); successor.DropsKnown {
		changes = dropped
	} else {
		postponed = dropped.With(plan.Deleted).Names()
	}
	outcome, problems := r.drop(ctx, state, changes, protection, lists.SortedKeys(successor.Strays), guard)
	if problems.HasError() {
		return outcome, problems
	}
	if len(postponed) > 0 {
		item.Warn[B](&problems, "Replacement leaves "+item.Count[B](postponed)+" to the new set",
			"The plan did not know all the names and guards of the new set, so the old one has deleted nothing. "+
				"The new set deletes those of these that it drops: %s.\n\nIf it fails, or has no {item} in common "+
				"with the old set, they stay on the server in no set. Delete them by hand, or with prune.",
			diag.Some(postponed))
	}
	r.run.AddPredecessor(&plan.Predecessor[B]{Set: state, Successor: successor})
	return outcome, problems
}

func (r *Reconciler[B]) checkUnchanged(ctx context.Context, state plan.Set[B], names []string) diag.Problems {
	stored, err := r.store.Get(ctx, names)
	if err != nil {
		return CannotRead[B](err)
	}
	now := stored.Bodies()
	hasChanged := func(name string) bool { return !now.HasSame(name, state.Items[name]) }
	return planIsOutOfDate[B](lists.Filter(names, hasChanged))
}

// drop deletes and releases items of a state, if the protection allows
// that together with what the other half of a replacement deletes.
func (r *Reconciler[B]) drop(
	ctx context.Context, state plan.Set[B], changes plan.Changes[B], protection plan.Protection, otherHalf []string,
	guard DestroyGuard[B],
) (Outcome[B], diag.Problems) {
	deleted := lists.SortedSet(changes.With(plan.Deleted).Names(), otherHalf)
	if problems := plan.GuardByState[B](deleted, protection); problems.HasError() {
		return outcomeOfNothing(state), problems
	}
	if problems := guard(ctx, state.Memory.ID, changes); problems.HasError() {
		return outcomeOfNothing(state), problems
	}
	emptied := plan.Set[B]{RefreshPolicy: state.RefreshPolicy, Owner: state.Owner}
	return r.carryOut(ctx, state, emptied, changes.Verdicts())
}
