// Package run is what one provider process knows of its sets. Terraform works on sets side by side and in
// any order, and never tells a provider their addresses. This package goes by the names of their items,
// and never looks inside one.
package run

import (
	"context"
	"crypto/rand"
	"maps"
	"slices"
	"sync"
	"time"

	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
)

// Run is safe for concurrent use.
type Run[B item.Body[B]] struct {
	// ID tells this process's plans from those of another.
	ID string
	// Applied is empty in a process that only plans.
	Applied[B]

	patience time.Duration

	mutex sync.Mutex
	// states are those that have been refreshed, as they were before that.
	states []plan.Set[B]
	// unplanned are the states that have been refreshed and not yet planned.
	unplanned []*plan.Set[B]
	claims    map[plan.SetID]plan.Claim[B]
}

// New begins a run. Patience is how long a set waits to hear of others, where that decides something.
func New[B item.Body[B]](patience time.Duration) *Run[B] {
	return &Run[B]{
		ID: rand.Text(), patience: patience, claims: map[plan.SetID]plan.Claim[B]{},
		Applied: Applied[B]{dropped: item.Listing[B]{}, replaced: map[plan.SetID]*plan.Predecessor[B]{}},
	}
}

// Await gives other sets a moment to get further, until isSettled. Terraform does not say when it has come to the last.
func (r *Run[B]) Await(ctx context.Context, isSettled func() bool) {
	const interval = 10 * time.Millisecond
	ctx, cancel := context.WithTimeout(ctx, r.patience)
	defer cancel()
	for !isSettled() {
		select {
		case <-ctx.Done():
			return
		case <-time.After(interval):
		}
	}
}

// AddState records a state, and gives the items that an earlier one holds too, with the protection of their holders.
func (r *Run[B]) AddState(state plan.Set[B]) (shared []string, protection plan.Protection) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	names := state.Names()
	for _, other := range r.states {
		if both := lists.Filter(names, other.Has); len(both) > 0 {
			shared, protection = lists.SortedSet(shared, both), protection.And(other.Protection)
		}
	}
	r.states = append(r.states, state)
	return shared, protection
}

// IsWantedByAnother reports whether an item of one state is in a second state too, or is declared by a set.
func (r *Run[B]) IsWantedByAnother(name string) bool {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, claim := range r.claims {
		if claim.Desired.Has(name) {
			return true
		}
	}
	return len(lists.Filter(r.states, func(state plan.Set[B]) bool { return state.Has(name) })) > 1
}

// Claim records a set's plan in place of any earlier one of it, and gives the claims of the other sets.
func (r *Run[B]) Claim(id plan.SetID, claim plan.Claim[B]) (others []plan.Claim[B]) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	delete(r.claims, id)
	others = slices.Collect(maps.Values(r.claims))
	r.claims[id] = claim
	return others
}

// FindPredecessor gives the set that a create replaces. That is nil for a first create, and wherever
// Terraform hides the old set: in the plan after taint, and during apply under create_before_destroy.
func (r *Run[B]) FindPredecessor(id plan.SetID, desired plan.Set[B]) *plan.Predecessor[B] {
	r.mutex.Lock()
	earlier, wasPlannedAsUpdate := r.claims[id]
	r.mutex.Unlock()
	if wasPlannedAsUpdate {
		return &plan.Predecessor[B]{Set: earlier.Prior}
	}
	return r.takePredecessor(id, desired)
}

// NoteRefreshed and NotePlanned keep the only trace of a tainted set: Terraform refreshes it, and then
// plans a create without it. Any other state is planned within a moment, unless a removed block forgets it.
func (r *Run[B]) NoteRefreshed(state plan.Set[B]) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.unplanned = append(r.unplanned, &state)
}

func (r *Run[B]) NotePlanned(state plan.Set[B]) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	names := state.Names()
	r.unplanned = slices.DeleteFunc(r.unplanned, func(other *plan.Set[B]) bool {
		hasSameItems := len(other.Items) == len(names) && len(lists.Filter(names, other.Has)) == len(names)
		return hasSameItems && slices.EqualFunc(other.Prune, state.Prune, slices.Equal)
	})
}

// FindTainted gives a state that matters to a create and that seems to be tainted, or nil. It waits
// only if there is such a state. What it finds is a good guess, and never a reason to delete anything.
func (r *Run[B]) FindTainted(ctx context.Context, matters func(plan.Set[B]) bool) *plan.Set[B] {
	candidates := r.unplannedWhere(func(state *plan.Set[B]) bool { return matters(*state) })
	r.Await(ctx, func() bool {
		candidates = r.unplannedWhere(func(state *plan.Set[B]) bool { return slices.Contains(candidates, state) })
		return len(candidates) == 0
	})
	if len(candidates) == 0 {
		return nil
	}
	return candidates[0]
}

func (r *Run[B]) unplannedWhere(test func(*plan.Set[B]) bool) []*plan.Set[B] {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return lists.Filter(r.unplanned, test)
}
