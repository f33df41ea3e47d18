package reconcile

import (
	"context"
	"maps"
	"slices"
	"time"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// Outcome is how far an apply came.
type Outcome struct {
	// Held are the roles that the set now holds, as the server has them.
	Held Roles
	// Strays are those that are still there.
	Strays []string
	// Written are the roles that this apply is known to have written, sorted.
	Written []string
	Memory  Memory
}

func outcomeOfNothing(state Set) Outcome {
	outcome := Outcome{Held: Roles{}, Strays: state.Strays, Memory: state.Memory.withoutPlan()}
	maps.Copy(outcome.Held, state.Roles)
	return outcome
}

// Apply carries out the plan of a create or an update. The prior set has the plan's memory.
func (r *Reconciler) Apply(ctx context.Context, prior, desired Set, verdicts Verdicts) (Outcome, Report) {
	isCreate := prior.Memory.Successor != nil
	old := r.ledger.handoverTakenBy(prior.Memory.Ticket)
	if old != nil && !old.successor.DropsKnown {
		prior.Roles, verdicts = Roles{}, maps.Clone(verdicts)
		for _, change := range old.dropped(desired) {
			prior.Roles[change.Name], verdicts[change.Name] = change.Before.Role, change.Verdict
		}
	}
	r.ledger.keep(appliedSet{Set: desired, isCreate: isCreate, deleted: verdicts.namesWith(Deleted)})

	outcome, report := r.carryOut(ctx, prior, desired, verdicts)
	if report.Failed() {
		// A role that a racing write has spoilt is in state as the server has it.
		unwritten := lists.Filter(lists.SortedKeys(outcome.Held), func(name string) bool {
			return prior.has(name) && !role.Same(outcome.Held[name], desired.Roles[name])
		})
		outcome.Memory = outcome.Memory.withDrift(prior.Roles.only(unwritten), outcome.Held)
		outcome.Memory.Overdue = lists.Filter(verdicts.namesWith(Deleted), prior.has)
	} else {
		outcome.Memory = Memory{Marks: outcome.Memory.Marks}
	}
	return outcome, report
}

// carryOut checks that the plan still holds, writes, reads back, and deletes last, if all of that went well.
func (r *Reconciler) carryOut(ctx context.Context, prior, desired Set, verdicts Verdicts) (Outcome, Report) {
	a := applier{Reconciler: r, Outcome: outcomeOfNothing(prior), prior: prior, desired: desired, verdicts: verdicts}
	a.Memory.Marks = map[string]role.Marks{}
	maps.Copy(a.Memory.Marks, prior.Memory.Marks)
	a.Memory.LastApplied = maps.Clone(prior.Memory.LastApplied)
	if !r.connected() {
		a.report.notConnected()
		return a.Outcome, a.report
	}
	for _, step := range []func(context.Context){a.readTouched, a.write, a.delete} {
		step(ctx)
		if a.report.Failed() {
			break
		}
	}
	maps.DeleteFunc(a.Memory.Marks, func(name string, marks role.Marks) bool {
		_, isHeld := a.Held[name]
		return !isHeld || marks.IsEmpty()
	})
	return a.Outcome, a.report
}

type applier struct {
	*Reconciler
	Outcome
	prior, desired Set
	verdicts       Verdicts
	toWrite        []string // unless the server has them already
	before         elastic.Roles
	report         Report
}

// readTouched reads the roles about to be touched, and refuses if someone changed one since the plan.
func (a *applier) readTouched(ctx context.Context) {
	a.toWrite = lists.Filter(lists.SortedKeys(a.desired.Roles), func(name string) bool {
		// A noop that is new to the set may just have been deleted by this run.
		return !a.prior.has(name) || a.verdicts[name] != Noop
	})
	toDelete := a.verdicts.namesWith(Deleted)
	var err error
	if a.before, err = a.client.GetRoles(ctx, slices.Concat(a.toWrite, toDelete)); err != nil {
		a.report.cannotRead(err)
		return
	}
	if allMissing := len(toDelete) > 0 && len(a.before) == 0; allMissing && a.client.TrustedAnEmptyAnswer() {
		a.report.nothingToDeleteUnconfirmed(toDelete)
	}
	touched := slices.Concat(a.toWrite, lists.Filter(toDelete, func(name string) bool { return !a.ledger.isKept(name) }))
	a.report.planIsOutOfDate(lists.Filter(touched, a.changedSincePlan))
}

// changedSincePlan reports whether the server holds neither what the plan started from, nor what it leads to.
func (a *applier) changedSincePlan(name string) bool {
	now, exists := a.before[name]
	planned := a.prior.stored(name)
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
		wasExpected := a.verdicts[name] == Deleted || a.verdicts[name] == Updated
		return now.IsBuiltIn() || !wasExpected
	}
}

func (a *applier) write(ctx context.Context) {
	differing := Roles{}
	for _, name := range a.toWrite {
		now, exists := a.before[name]
		switch desired := a.desired.Roles[name]; {
		case exists && role.Same(now.Role, desired):
			a.hold(name, now.Marks)
		default:
			differing[name] = desired
		}
	}
	roleErrors := a.client.WriteRoles(ctx, differing, a.before, a.desired.Refresh)

	sent := lists.SortedKeys(differing)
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
	a.report.addRoleErrors("write", failed, roleErrors)
}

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
	if isOurs := a.prior.has(name) || wasAccepted; exists && isOurs {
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
	for _, name := range a.verdicts.namesWith(Released) {
		released[name] = *a.prior.stored(name)
		delete(a.Held, name)
	}
	for _, name := range a.verdicts.namesWith(Deleted) {
		if now, exists := a.before[name]; exists {
			doomed[name] = now
		}
		delete(a.Held, name)
	}
	var roleErrors elastic.RoleErrors
	a.ledger.drop(doomed, released, func(names []string) {
		toDelete := elastic.Roles{}
		for _, name := range names {
			toDelete[name] = doomed[name]
		}
		roleErrors = a.client.DeleteRoles(ctx, toDelete, a.desired.Refresh)
	})

	unconfirmed := lists.SortedKeys(roleErrors)
	after, wasReadBack := a.readBack(ctx, unconfirmed)
	failed := lists.Filter(unconfirmed, func(name string) bool {
		_, exists := after[name]
		return exists || !wasReadBack
	})
	a.Strays = nil
	for _, name := range failed {
		if a.prior.has(name) {
			a.Held[name] = a.prior.Roles[name]
		} else {
			a.Strays = append(a.Strays, name)
		}
	}
	a.report.addRoleErrors("delete", failed, roleErrors)
}

// readBack finds out what became of a write. It outlasts an interrupt for a
// moment, because state should record what the server did before it.
func (a *applier) readBack(ctx context.Context, names []string) (after elastic.Roles, ok bool) {
	const grace = 10 * time.Second
	lasting, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })()

	after, err := a.client.GetRoles(lasting, names)
	if err != nil {
		a.report.cannotReadBack(err)
	}
	return after, err == nil
}
