package reconcile

import (
	"sync"

	"terraform-provider-esroles/internal/lists"
)

// holdings are the states that this process has refreshed.
//
// Two states hold one role after a move that half failed, or when a set is deposed. One of them would
// delete it while the other, having no changes, takes no part in apply. So the state that is refreshed
// second yields the role. If its set declares the role, it then takes it over again, which is a change.
type holdings struct {
	mutex  sync.Mutex
	states []Set
}

// add records a state, and gives the roles that an earlier one holds, with the protection of their holders.
func (h *holdings) add(state Set) (shared []string, protection Protection) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	for _, other := range h.states {
		if names := lists.Filter(lists.SortedKeys(state.Roles), other.has); len(names) > 0 {
			shared, protection = lists.SortedSet(shared, names), protection.And(other.Protection)
		}
	}
	h.states = append(h.states, state)
	return shared, protection
}

func (h *holdings) countHolders(name string) int {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return len(lists.Filter(h.states, func(state Set) bool { return state.has(name) }))
}
