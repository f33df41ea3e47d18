package reconcile

import (
	"context"
	"slices"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// PlanDestroy checks whether a set may be destroyed. Terraform does not call it within a replacement.
func (r *Reconciler) PlanDestroy(ctx context.Context, state Set) (Memory, Report) {
	r.unplanned.remove(state)
	memory := state.Memory.withTicket()
	changes := decideDropped(state, r.ledger.isKept, state.Protection)
	if deleted := changes.with(Deleted).names(); !state.allowsDeleting(len(deleted)) {
		// A deposed set looks like any other here, and its limit can never be raised.
		// So the roles that another set wants are spared, and do not count.
		r.await(ctx, func() bool {
			memory.Spared = lists.Filter(deleted, func(name string) bool {
				return r.holdings.countHolders(name) > 1 || r.claims.isDeclared(name)
			})
			return state.allowsDeleting(len(deleted) - len(memory.Spared))
		})
		changes = lists.Filter(changes, func(c Change) bool { return !memory.spares(c.Name) })
	}
	report := slices.Concat(
		r.claims.add(memory.Ticket, newClaim(Proposal{Prior: state}, nil, changes), r.ledger.isEmpty()),
		guardByState(changes.with(Deleted).names(), state.Protection),
		guardImpact(changes, nil, r.observeImpact(ctx, changes)),
	)
	memory.DestroyPlannedBy = r.process
	return memory, report
}

// Destroy deletes the roles of a set, but for those that live on in another. The state has the plan's memory.
func (r *Reconciler) Destroy(ctx context.Context, state Set) (Outcome, Report) {
	if successor := state.Memory.Successor; successor != nil {
		return r.handOver(ctx, state, successor)
	}
	protection, deletedAlready := state.Protection, []string(nil)
	// Only a deposed set is planned in the process that destroys it.
	if isDeposed := state.Memory.DestroyPlannedBy == r.process; isDeposed {
		protection = protection.And(state.Memory.YieldedTo)
		for _, successor := range r.ledger.successorsOf(state) {
			protection = protection.And(successor.Protection)
			deletedAlready = append(deletedAlready, successor.deleted...)
		}
	}
	isKept := func(name string) bool { return r.ledger.isKept(name) || state.Memory.spares(name) }
	return r.drop(ctx, state, decideDropped(state, isKept, protection), protection, deletedAlready)
}

// handOver is the first half of a replacement.
func (r *Reconciler) handOver(ctx context.Context, state Set, successor *Successor) (Outcome, Report) {
	// A stale plan is best refused now: after this half, the set has no state.
	if report := r.checkKeptRoles(ctx, state, successor); report.Failed() {
		return outcomeOfNothing(state), report
	}
	protection := state.And(successor.Protection)
	var changes Changes
	if successor.DropsKnown {
		changes = decideDropped(state, successor.declares, protection)
	}
	outcome, report := r.drop(ctx, state, changes, protection, lists.SortedKeys(successor.Strays))
	if report.Failed() {
		return outcome, report
	}
	if !successor.DropsKnown {
		report.leftToSuccessor(lists.Filter(lists.SortedKeys(state.Roles), func(name string) bool {
			return !successor.declares(name) && !protection.NeverDelete.Matches(name)
		}))
	}
	r.ledger.addHandover(&predecessor{Set: state, successor: successor})
	return outcome, report
}

func (r *Reconciler) checkKeptRoles(ctx context.Context, state Set, successor *Successor) (report Report) {
	if !r.connected() {
		report.notConnected()
		return report
	}
	kept := lists.Filter(successor.Names, state.has)
	stored, err := r.client.GetRoles(ctx, kept)
	if err != nil {
		report.cannotRead(err)
		return report
	}
	report.planIsOutOfDate(lists.Filter(kept, func(name string) bool {
		now, exists := stored[name]
		return !exists || !role.Same(now.Role, state.Roles[name])
	}))
	return report
}

// drop deletes and releases roles of a state, if the protection allows
// that together with what the other half of a replacement deletes.
func (r *Reconciler) drop(
	ctx context.Context, state Set, changes Changes, protection Protection, otherHalf []string,
) (Outcome, Report) {
	if report := guardByState(lists.SortedSet(changes.with(Deleted).names(), otherHalf), protection); report.Failed() {
		return outcomeOfNothing(state), report
	}
	return r.carryOut(ctx, state, Set{Refresh: state.Refresh}, changes.verdicts())
}
