package reconcile

import (
	"context"
	"slices"
)

// Plan says what a run will do.
type Plan struct {
	Changes Changes
	// IsComplete is false when more roles may turn out to be declared, dropped or pruned.
	IsComplete bool
	// MustApply means that the memory is out of date, even if nothing else is.
	MustApply bool
	Memory    Memory
}

// Plan gives each role its verdict, and checks the result. It writes nothing.
func (r *Reconciler) Plan(ctx context.Context, proposal Proposal) (Plan, Report) {
	var report Report
	r.unplanned.remove(proposal.Prior)
	memory := proposal.Prior.Memory.withTicket()
	old := r.findPredecessor(proposal, memory.Ticket)

	seen, err := r.observe(ctx, proposal, old)
	if err != nil {
		report.cannotRead(err)
		return Plan{}, report
	}
	changes := decide(proposal, seen)
	if !r.connected() {
		postponeComparisons(changes, proposal.Desired.Gate)
	}
	actions, err := r.observeActions(ctx, changes, proposal.Desired.Gate)
	if err != nil {
		report.cannotRead(err)
		return Plan{}, report
	}
	changes = compare(changes, actions)
	withDropped := old.addDropped(changes, proposal)
	effects := r.observeImpact(ctx, withDropped)
	var tainted *Set
	if proposal.IsCreate && old == nil {
		tainted = r.observeTainted(ctx, proposal, changes)
	}

	report = slices.Concat(
		r.claims.add(memory.Ticket, newClaim(proposal, old, withDropped), r.ledger.isEmpty()),
		guardTakeovers(changes, proposal, tainted),
		guardDeletions(withDropped, proposal, old, tainted),
		guardWidening(changes, proposal, actions),
		guardLockouts(changes, proposal.Drafts, effects.server),
		guardImpact(withDropped, proposal.Drafts, effects),
	)
	if !seen.straysKnown {
		report.deletionsUnknown()
	}
	if proposal.IsCreate {
		// Any create may be half of a replacement: after taint, nothing says that it is.
		memory.Successor = newSuccessor(proposal, changes, seen.straysKnown)
	}
	mustApply := proposal.Desired.forgetsLastApplied(proposal.Prior)
	return Plan{Changes: changes, IsComplete: seen.straysKnown, MustApply: mustApply, Memory: memory}, report
}
