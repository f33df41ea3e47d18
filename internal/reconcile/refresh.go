package reconcile

import (
	"context"
	"maps"
	"slices"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// Refresh gives the set as the server has it now. After an error it gives the set unchanged.
func (r *Reconciler) Refresh(ctx context.Context, state Set) (Set, Report) {
	var report Report
	current := r.yieldSharedRoles(ctx, state, &report)
	if !r.connected() {
		report.notRefreshed()
		return current, report
	}
	stored, err := r.client.CheckRoles(ctx, current.Roles)
	if err != nil {
		report.cannotRead(err)
		return state, report
	}
	strays, err := r.findStrays(ctx, state)
	if err != nil {
		report.cannotRead(err)
		return state, report
	}
	if allMissing := len(stored) == 0 && len(current.Roles) > 0; allMissing && r.client.TrustedAnEmptyAnswer() {
		report.absenceUnconfirmed()
	}
	current.Memory = current.Memory.withDrift(current.Roles, bodies(stored))
	current.Roles, current.Strays = bodies(stored), lists.SortedKeys(strays)
	current.Memory.Marks, current.Memory.Strays = marksOf(stored), strays
	r.unplanned.add(current)
	report.marked(current.Memory.Marks)
	return current, report
}

// yieldSharedRoles gives the state without the roles that another state holds. See holdings.
func (r *Reconciler) yieldSharedRoles(ctx context.Context, state Set, report *Report) Set {
	if state.Memory.IsImported {
		state.Memory.IsImported = false
		return state // importing another set's role is a mistake, which the plan reports as a clash
	}
	// After a move that half failed, it is better that the giver comes second: nothing is then deleted.
	overdue := lists.Filter(state.Memory.Overdue, state.has)
	r.await(ctx, func() bool {
		return !slices.ContainsFunc(overdue, func(name string) bool { return r.holdings.countHolders(name) == 0 })
	})

	shared, protection := r.holdings.add(state)
	if len(shared) == 0 {
		return state
	}
	report.yielded(shared)
	kept, yielded := maps.Clone(state.Roles), Roles{}
	maps.Copy(yielded, state.Memory.Yielded)
	for _, name := range shared {
		yielded[name] = kept[name]
		delete(kept, name)
	}
	state.Roles, state.Memory.Yielded, state.Memory.YieldedTo = kept, yielded, protection
	return state
}

func marksOf(stored elastic.Roles) map[string]role.Marks {
	marks := map[string]role.Marks{}
	for name, s := range stored {
		if !s.Marks.IsEmpty() {
			marks[name] = s.Marks
		}
	}
	return marks
}
