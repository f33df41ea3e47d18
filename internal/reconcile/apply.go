package reconcile

import (
	"context"
	"maps"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/run"
)

// Outcome is how far an apply came.
type Outcome[B item.Body[B]] struct {
	// Held are the items that the set now holds, as the server has them.
	Held item.Bodies[B]
	// Strays are those that are still there.
	Strays []string
	// Written are the items that this apply is known to have written, sorted.
	Written []string
	Memory  plan.Memory[B]
}

func (o Outcome[B]) holds(name string) bool {
	_, isHeld := o.Held[name]
	return isHeld
}

// Reached names the items that the state after a failed apply takes from the plan: those that
// are as desired, and those that are new to it. It also gives the body that that state then has for each item.
func (o Outcome[B]) Reached(before, desired plan.Set[B]) (names []string, recorded item.Bodies[B]) {
	recorded = maps.Clone(before.Items)
	for name, held := range o.Held {
		wanted, isDeclared := desired.Items[name]
		if isNewToState := !before.Has(name); isDeclared && (isNewToState || held.Same(wanted)) {
			names, recorded[name] = append(names, name), wanted
		}
	}
	return names, recorded
}

func outcomeOfNothing[B item.Body[B]](state plan.Set[B]) Outcome[B] {
	outcome := Outcome[B]{Held: item.Bodies[B]{}, Strays: state.Strays, Memory: state.Memory.WithoutPlan()}
	maps.Copy(outcome.Held, state.Items)
	return outcome
}

// Apply carries out the plan of a create or an update. The prior set has the plan's memory.
func (r *Reconciler[B]) Apply(
	ctx context.Context, p plan.Proposal[B], verdicts plan.Verdicts,
) (Outcome[B], diag.Problems) {
	prior, desired := p.Prior, p.Desired
	verdicts = maps.Clone(verdicts)
	maps.DeleteFunc(verdicts, func(name string, _ plan.Verdict) bool { return p.DropsGoneItem(name) })
	old := r.run.PredecessorOf(prior.Memory.ID)
	if old != nil && !old.Successor.DropsKnown {
		// The first half of the replacement could not tell what to delete.
		prior.Items = item.Bodies[B]{}
		prior.Owner, prior.Memory.Owners = old.Owner, old.Memory.Owners
		for _, change := range old.Dropped(desired) {
			prior.Items[change.Name], verdicts[change.Name] = change.Before.Body, change.Verdict
		}
	}
	deleted := verdicts.NamesWith(plan.Deleted)
	outcome := outcomeOfNothing(prior)
	problems := r.begin(run.AppliedSet[B]{Set: desired, IsCreate: p.IsCreate, Deleted: deleted})
	if !problems.HasError() {
		outcome, problems = r.carryOut(ctx, prior, desired, verdicts)
	}
	outcome.Memory = outcome.Memory.Spending(outcome.Written)
	if !problems.HasError() {
		left := outcome.Memory
		outcome.Memory = plan.Memory[B]{
			Flags: left.Flags, Owners: left.Owners, Spent: left.Spent, Cluster: left.Cluster,
		}
		if p.IsCreate { // it may replace a set that has spent them, and whose memory it does not always get
			outcome.Memory.Spent = lists.SortedSet(outcome.Memory.Spent, desired.Codes)
		}
		if old != nil {
			outcome.Memory.Spent = lists.SortedSet(outcome.Memory.Spent, old.Memory.Spent)
		}
		return outcome, problems
	}

	if !p.IsCreate {
		for _, name := range r.run.FailToDrop(lists.Filter(deleted, outcome.holds)) {
			delete(outcome.Held, name)
		}
	}
	// An item that a racing write has spoilt is in state as the server has it.
	unwritten := lists.Filter(prior.Names(), func(name string) bool {
		return outcome.holds(name) && !outcome.Held.HasSame(name, desired.Items[name])
	})
	outcome.Memory = outcome.Memory.WithDrift(prior.Items.Only(unwritten), outcome.Held)
	return outcome, problems
}

func (r *Reconciler[B]) begin(set run.AppliedSet[B]) (problems diag.Problems) {
	if stillHeld := r.run.Begin(set); len(stillHeld) > 0 {
		item.Fail[B](&problems, diag.Place{}, "{Item} is still in another set",
			"The set that was to give up %s has failed. Nothing was written for this one. "+
				"Fix the other errors, and apply again.", diag.Some(stillHeld))
	}
	return problems
}
