package reconcile

import (
	"context"
	"maps"
	"slices"
	"time"

	"terraform-provider-esroles/internal/elastic"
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
}

// Apply carries out a plan: it checks that the plan still holds, writes,
// reads back, and deletes last, if all of that went well.
func (r *Reconciler) Apply(ctx context.Context, prior, desired Set, plan Plan) (Outcome, Report) {
	a := applier{Reconciler: r, prior: prior, desired: desired, verdicts: plan.Verdicts}
	a.Held, a.Strays = Roles{}, prior.Strays
	maps.Copy(a.Held, prior.Roles)
	if !r.connected() {
		a.report.notConnected()
		return a.Outcome, a.report
	}

	r.ledger.keep(sortedKeys(desired.Roles))
	for _, step := range []func(context.Context){a.readTouched, a.write, a.delete} {
		if step(ctx); a.report.Failed() {
			break
		}
	}
	return a.Outcome, a.report
}

// Destroy deletes the roles of a set.
func (r *Reconciler) Destroy(ctx context.Context, prior Set) (Outcome, Report) {
	p := r.judgeDestroy(prior)
	if p.report.Failed() {
		return Outcome{Held: prior.Roles, Strays: prior.Strays}, p.report
	}
	return r.Apply(ctx, prior, p.Desired, Plan{Verdicts: p.verdicts})
}

type applier struct {
	*Reconciler
	Outcome
	prior, desired Set
	verdicts       map[string]Verdict
	toWrite        []string // unless the server has them already
	before         elastic.Roles
	report         Report
}

// readTouched reads the roles about to be touched, and refuses if someone changed one since the plan.
func (a *applier) readTouched(ctx context.Context) {
	for _, name := range sortedKeys(a.desired.Roles) {
		// A noop that is new to the set may just have been deleted by this run.
		if !a.prior.holds(name) || a.verdicts[name] != Noop {
			a.toWrite = append(a.toWrite, name)
		}
	}
	toDelete := namesWith(a.verdicts, Deleted)
	var err error
	if a.before, err = a.client.GetRoles(ctx, slices.Concat(a.toWrite, toDelete)); err != nil {
		a.report.cannotRead(err)
		return
	}
	touched := slices.Concat(a.toWrite, a.ledger.withoutKept(toDelete))
	if stale := slices.DeleteFunc(touched, a.isAsPlanned); len(stale) > 0 {
		a.report.Fail(Place{}, "The plan is out of date", "Since the plan was made, someone has changed %s: %s. "+
			"Nothing was written. Make a new plan.", countRoles(len(stale)), quoted(stale))
	}
}

// isAsPlanned reports whether the server holds what the plan started from, or what it leads to.
func (a *applier) isAsPlanned(name string) bool {
	now, exists := a.before[name]
	prior, held := a.prior.Roles[name]
	desired, declared := a.desired.Roles[name]
	switch {
	case !exists:
		return !held || !declared
	case declared && role.Same(now.Role, desired):
		return true
	case held:
		return role.Same(now.Role, prior)
	default: // a stray, or a role to overwrite: the plan went by its name
		return !now.IsBuiltIn() && (a.verdicts[name] == Deleted || a.verdicts[name] == Updated)
	}
}

func (a *applier) write(ctx context.Context) {
	merge, replace := Roles{}, Roles{}
	for _, name := range a.toWrite {
		now, exists := a.before[name]
		switch desired := a.desired.Roles[name]; {
		case exists && role.Same(now.Role, desired):
			a.Held[name] = desired
		case role.MergeKeepsRemoved(now.Role, desired):
			replace[name] = desired
		default:
			merge[name] = desired
		}
	}
	failures := a.client.MergeRoles(ctx, merge, a.desired.Refresh)
	maps.Copy(failures, a.client.ReplaceRoles(ctx, replace, a.desired.Refresh))

	maps.Copy(merge, replace)
	sent := sortedKeys(merge)
	after, verified := a.readBack(ctx, sent)
	var failed []string
	for _, name := range sent {
		now, exists := after[name]
		desired := a.desired.Roles[name]
		if verified && exists && role.Same(now.Role, desired) || !verified && failures[name] == nil {
			a.Held[name], a.Written = desired, append(a.Written, name)
			continue
		}
		failed = append(failed, name)
		if verified {
			a.recordUnwritten(name, after, failures)
		}
	}
	a.report.addFailures("write", failed, failures)
}

// recordUnwritten notes what the server holds in place of a role that was sent.
func (a *applier) recordUnwritten(name string, after elastic.Roles, failures elastic.Failures) {
	now, exists := after[name]
	// A failed takeover leaves the role someone else's, so it must not enter the set.
	if _, held := a.Held[name]; exists && (held || failures[name] == nil) {
		a.Held[name] = now.Role
	} else {
		delete(a.Held, name)
	}
	if failures[name] == nil {
		failures[name] = &mismatchError{exists, now.Role, a.desired.Roles[name]}
	}
}

func (a *applier) delete(ctx context.Context) {
	doomed, released := Roles{}, Roles{}
	for _, name := range namesWith(a.verdicts, Released) {
		released[name] = a.prior.Roles[name]
		delete(a.Held, name)
	}
	for _, name := range namesWith(a.verdicts, Deleted) {
		if now, exists := a.before[name]; exists {
			doomed[name] = now.Role
		}
		delete(a.Held, name)
	}
	var sent []string
	var failures elastic.Failures
	a.ledger.drop(doomed, released, func(names []string) {
		sent, failures = names, a.client.DeleteRoles(ctx, names, a.desired.Refresh)
	})

	unconfirmed := slices.DeleteFunc(sent, func(name string) bool { return failures[name] == nil })
	after, verified := a.readBack(ctx, unconfirmed)
	var failed []string
	for _, name := range unconfirmed {
		if _, exists := after[name]; exists || !verified {
			failed = append(failed, name)
			if prior, held := a.prior.Roles[name]; held {
				a.Held[name] = prior
			}
		}
	}
	a.Strays = slices.DeleteFunc(slices.Clone(failed), a.prior.holds)
	a.report.addFailures("delete", failed, failures)
}

// readBack finds out what became of a write. It outlasts an interrupt for a
// moment, because state should record what the server did before it.
func (a *applier) readBack(ctx context.Context, names []string) (after elastic.Roles, verified bool) {
	const grace = 10 * time.Second
	lasting, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })()

	after, err := a.client.GetRoles(lasting, names)
	if err != nil {
		a.report.Fail(Place{}, "Cannot check what was written", "%s\n\nThe next plan will show what is left to do.", elastic.Explain(err))
	}
	return after, err == nil
}
