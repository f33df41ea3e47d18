package reconcile

import (
	"context"
	"maps"
	"slices"
	"time"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/run"
)

// Outcome is how far an apply came.
type Outcome struct {
	// Held are the roles that the set now holds, as the server has them.
	Held plan.Roles
	// Strays are those that are still there.
	Strays []string
	// Written are the roles that this apply is known to have written, sorted.
	Written []string
	Memory  plan.Memory
}

func (o Outcome) holds(name string) bool {
	_, isHeld := o.Held[name]
	return isHeld
}

func outcomeOfNothing(state plan.Set) Outcome {
	outcome := Outcome{Held: plan.Roles{}, Strays: state.Strays, Memory: state.Memory.WithoutPlan()}
	maps.Copy(outcome.Held, state.Roles)
	return outcome
}

// Apply carries out the plan of a create or an update. The prior set has the plan's memory.
func (r *Reconciler) Apply(ctx context.Context, p plan.Proposal, verdicts plan.Verdicts) (Outcome, diag.Problems) {
	prior, desired := p.Prior, p.Desired
	old := r.run.PredecessorOf(prior.Memory.ID)
	if old != nil && !old.Successor.DropsKnown {
		// The first half of the replacement could not tell what to delete.
		prior.Roles, verdicts = plan.Roles{}, maps.Clone(verdicts)
		for _, change := range old.Dropped(desired) {
			prior.Roles[change.Name], verdicts[change.Name] = change.Before.Role, change.Verdict
		}
	}
	deleted := verdicts.NamesWith(plan.Deleted)
	outcome := outcomeOfNothing(prior)
	problems := r.begin(run.AppliedSet{Set: desired, IsCreate: p.IsCreate, Deleted: deleted})
	if !problems.HasError() {
		outcome, problems = r.carryOut(ctx, prior, desired, verdicts)
	}
	outcome.Memory = outcome.Memory.Spending(outcome.Written)
	if !problems.HasError() {
		outcome.Memory = plan.Memory{Marks: outcome.Memory.Marks, Spent: outcome.Memory.Spent}
		if p.IsCreate { // it may replace a set that has spent them, and whose memory it does not always get
			outcome.Memory.Spent = lists.SortedSet(outcome.Memory.Spent, desired.Codes())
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
	// A role that a racing write has spoilt is in state as the server has it.
	unwritten := lists.Filter(prior.Names(), func(name string) bool {
		return outcome.holds(name) && !outcome.Held.HasSame(name, desired.Roles[name])
	})
	outcome.Memory = outcome.Memory.WithDrift(prior.Roles.Only(unwritten), outcome.Held)
	return outcome, problems
}

func (r *Reconciler) begin(set run.AppliedSet) (problems diag.Problems) {
	if stillHeld := r.run.Begin(set); len(stillHeld) > 0 {
		problems.Fail(diag.Place{}, "Role is still in another set", "The set that was to give up %s has failed. "+
			"Nothing was written for this one. Fix the other errors, and apply again.", diag.List(stillHeld))
	}
	return problems
}

// carryOut checks that the plan still holds, writes, reads back, and deletes last, if all of that went well.
func (r *Reconciler) carryOut(
	ctx context.Context, prior, desired plan.Set, verdicts plan.Verdicts,
) (Outcome, diag.Problems) {
	a := applier{Reconciler: r, Outcome: outcomeOfNothing(prior), prior: prior, desired: desired, verdicts: verdicts}
	a.Memory.Marks = map[string]role.Marks{}
	maps.Copy(a.Memory.Marks, prior.Memory.Marks)
	a.Memory.LastApplied = maps.Clone(prior.Memory.LastApplied)
	for _, step := range []func(context.Context){a.readTouched, a.write, a.delete} {
		step(ctx)
		if a.problems.HasError() {
			break
		}
	}
	maps.DeleteFunc(a.Memory.Marks, func(name string, marks role.Marks) bool {
		return !a.holds(name) || marks.IsEmpty()
	})
	return a.Outcome, a.problems
}

type applier struct {
	*Reconciler
	Outcome
	prior, desired plan.Set
	verdicts       plan.Verdicts
	toWrite        []string // unless the server has them already
	before         elastic.Roles
	problems       diag.Problems
}

// readTouched reads the roles about to be touched, and refuses if someone changed one since the plan.
func (a *applier) readTouched(ctx context.Context) {
	a.toWrite = lists.Filter(lists.SortedKeys(a.desired.Roles), func(name string) bool {
		// A noop that is new to the set may just have been deleted by this run.
		return !a.prior.Has(name) || a.verdicts[name] != plan.Noop
	})
	toDelete := a.verdicts.NamesWith(plan.Deleted)
	var err error
	if a.before, err = a.store.GetRoles(ctx, slices.Concat(a.toWrite, toDelete)); err != nil {
		a.problems = cannotRead(err)
		return
	}
	if allMissing := len(toDelete) > 0 && len(a.before) == 0; allMissing && a.store.TrustedAnEmptyAnswer() {
		a.problems.Warn("The roles to delete seem to be gone already", "A node that is still starting gives the same "+
			"answer, and this server offers no way to tell. Check in a moment that these do not exist: %s.",
			diag.List(toDelete))
	}
	touched := slices.Concat(a.toWrite, lists.Filter(toDelete, func(name string) bool { return !a.run.IsKept(name) }))
	a.problems = append(a.problems, planIsOutOfDate(lists.Filter(touched, a.changedSincePlan))...)
}

func planIsOutOfDate(changed []string) (problems diag.Problems) {
	if len(changed) > 0 {
		problems.Fail(diag.Place{}, "The plan is out of date", "Since the plan was made, someone has changed %s: %s. "+
			"Nothing was written. Make a new plan.", countRoles(changed), diag.List(changed))
	}
	return problems
}

// changedSincePlan reports whether the server holds neither what the plan started from, nor what it leads to.
func (a *applier) changedSincePlan(name string) bool {
	now, exists := a.before[name]
	planned := a.prior.Stored(name)
	desired, isDeclared := a.desired.Roles[name]
	switch {
	case !exists:
		return planned != nil && isDeclared
	case isDeclared && role.Same(now.Role, desired):
		return false
	case planned != nil:
		// With new marks, the write could widen the role in a way that the plan did not show.
		hasNewMarks := isDeclared && !now.Marks.Equal(planned.Marks)
		return hasNewMarks || !role.Same(now.Role, planned.Role)
	default: // a stray, or a role to overwrite: the plan went by its name
		wasExpected := a.verdicts[name] == plan.Deleted || a.verdicts[name] == plan.Updated
		return now.IsBuiltIn() || !wasExpected
	}
}

func (a *applier) write(ctx context.Context) {
	var sent []string
	for _, name := range a.toWrite {
		if now, exists := a.before[name]; exists && role.Same(now.Role, a.desired.Roles[name]) {
			a.hold(name, now.Marks)
		} else {
			sent = append(sent, name)
		}
	}
	roleErrors := a.store.WriteRoles(ctx, a.desired.Roles.Only(sent), a.before, a.refresh())

	after, wasReadBack := a.readBack(ctx, sent)
	var failed []string
	for _, name := range sent {
		isWritten := roleErrors[name] == nil
		if wasReadBack {
			now, exists := after[name]
			isWritten = exists && role.Same(now.Role, a.desired.Roles[name])
		}
		if isWritten {
			a.hold(name, after[name].Marks)
			a.Written = append(a.Written, name)
			continue
		}
		failed = append(failed, name)
		if wasReadBack {
			a.recordUnwritten(name, after, roleErrors)
		}
	}
	a.problems = append(a.problems, explainFailures("write", failed, roleErrors)...)
}

func (a *applier) refresh() elastic.Refresh { return elastic.Refresh(a.desired.RefreshPolicy) }

// hold notes that the server has a role as it is declared.
func (a *applier) hold(name string, marks role.Marks) {
	a.Held[name], a.Memory.Marks[name] = a.desired.Roles[name], marks
	delete(a.Memory.LastApplied, name)
}

// recordUnwritten notes what the server holds in place of a role that was sent.
func (a *applier) recordUnwritten(name string, after elastic.Roles, roleErrors elastic.RoleErrors) {
	now, exists := after[name]
	wasAccepted := roleErrors[name] == nil
	// A takeover that was refused leaves the role someone else's, so it must not enter the set.
	if isOurs := a.prior.Has(name) || wasAccepted; exists && isOurs {
		a.Held[name] = now.Role
	} else {
		delete(a.Held, name)
	}
	if wasAccepted {
		roleErrors[name] = &mismatchError{exists, now.Role, a.desired.Roles[name]}
	}
}

func (a *applier) delete(ctx context.Context) {
	doomed, released := elastic.Roles{}, elastic.Roles{}
	for _, name := range a.verdicts.NamesWith(plan.Released) {
		released[name] = *a.prior.Stored(name)
		delete(a.Held, name)
	}
	for _, name := range a.verdicts.NamesWith(plan.Deleted) {
		if now, exists := a.before[name]; exists {
			doomed[name] = now
		}
		delete(a.Held, name)
	}
	var roleErrors elastic.RoleErrors
	a.run.Drop(doomed, released, func(unwanted run.Stored) {
		roleErrors = a.store.DeleteRoles(ctx, unwanted, a.refresh())
	})

	unconfirmed := lists.SortedKeys(roleErrors)
	after, wasReadBack := a.readBack(ctx, unconfirmed)
	failed := lists.Filter(unconfirmed, func(name string) bool {
		_, exists := after[name]
		return exists || !wasReadBack
	})
	a.Strays = nil
	for _, name := range failed {
		if a.prior.Has(name) {
			a.Held[name] = a.prior.Roles[name]
		} else {
			a.Strays = append(a.Strays, name)
		}
	}
	a.problems = append(a.problems, explainFailures("delete", failed, roleErrors)...)
}

// readBack finds out what became of a write. It outlasts an interrupt for a
// moment, because state should record what the server did before it.
func (a *applier) readBack(ctx context.Context, names []string) (after elastic.Roles, ok bool) {
	const grace = 10 * time.Second
	lasting, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })()

	after, err := a.store.GetRoles(lasting, names)
	if err != nil {
		a.problems.Fail(diag.Place{}, "Cannot check what was written",
			"%s\n\nThe next plan will show what is left to do.", elastic.Explain(err))
	}
	return after, err == nil
}
