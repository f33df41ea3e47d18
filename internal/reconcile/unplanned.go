package reconcile

import (
	"context"
	"slices"
	"sync"

	"terraform-provider-esroles/internal/lists"
)

// unplanned are the states that have been refreshed, and not planned.
//
// They are the only trace of a tainted predecessor: Terraform refreshes it, and then plans a create
// without it. Any other state leaves this list within a moment, unless a removed block forgets it.
// So what is found here is a good guess, and never a reason to delete anything.
type unplanned struct {
	mutex  sync.Mutex
	states []*Set
}

func (u *unplanned) add(state Set) {
	u.mutex.Lock()
	defer u.mutex.Unlock()
	u.states = append(u.states, &state)
}

func (u *unplanned) remove(state Set) {
	u.mutex.Lock()
	defer u.mutex.Unlock()
	u.states = lists.Filter(u.states, func(other *Set) bool { return !other.resembles(state) })
}

func (u *unplanned) where(test func(*Set) bool) []*Set {
	u.mutex.Lock()
	defer u.mutex.Unlock()
	return lists.Filter(u.states, test)
}

// observeTainted gives the state that a create seems to replace, or nil. Problem it
// takes a wait, so it looks only for one that would change the answer of a guard.
func (r *Reconciler) observeTainted(ctx context.Context, p Proposal, changes Changes) *Set {
	var needOverwrite []string
	for _, change := range changes.with(Updated) {
		if change.IsForeign && !p.mayOverwrite(change.Name) {
			needOverwrite = append(needOverwrite, change.Name)
		}
	}
	strays := changes.with(Deleted).names()
	candidates := r.unplanned.where(func(state *Set) bool {
		matters := slices.ContainsFunc(needOverwrite, state.has) || guardByState(strays, state.Protection).Failed()
		return matters && state.resembles(p.Desired)
	})
	r.await(ctx, func() bool {
		candidates = r.unplanned.where(func(state *Set) bool { return slices.Contains(candidates, state) })
		return len(candidates) == 0
	})
	if len(candidates) == 0 {
		return nil
	}
	return candidates[0]
}
