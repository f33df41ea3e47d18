package run

import (
	"maps"
	"slices"
	"sync"

	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
)

// Applied is what this process has applied. Terraform applies sets in any order, and
// plans each again just before, so a set must be shielded from the run's own deletes.
type Applied[B item.Body[B]] struct {
	// A delete holds the lock from its last look at the sets until the server has answered.
	lock    sync.RWMutex
	sets    []AppliedSet[B]
	dropped item.Listing[B] // deleted or released, as they were before the run
	// undropped are the items that a failed update was to delete, and that its state still holds.
	undropped []string

	destroyed []*plan.Predecessor[B] // by the first halves of replacements, until a second half takes them
	replaced  map[plan.SetID]*plan.Predecessor[B]
}

// AppliedSet is a set whose apply has begun. Its items are never deleted in this run.
type AppliedSet[B item.Body[B]] struct {
	plan.Set[B]
	IsCreate bool
	Deleted  []string
}

// Begin records a set that is about to be applied, unless it declares items that a failed update still holds.
func (a *Applied[B]) Begin(set AppliedSet[B]) (stillHeld []string) {
	a.lock.Lock()
	defer a.lock.Unlock()
	if stillHeld = lists.Filter(a.undropped, set.Has); len(stillHeld) == 0 {
		a.sets = append(a.sets, set)
	}
	return stillHeld
}

// FailToDrop takes the items that a failed update was to delete, and gives those that another set has taken.
// Together with Begin, it keeps an item that is moving out of two states, whichever set is applied first.
func (a *Applied[B]) FailToDrop(names []string) (taken []string) {
	a.lock.Lock()
	defer a.lock.Unlock()
	a.undropped = append(a.undropped, lists.Filter(names, a.isFree)...)
	return lists.Filter(names, func(name string) bool { return !a.isFree(name) })
}

// IsKept reports whether an applied set declares the item.
func (a *Applied[B]) IsKept(name string) bool {
	a.lock.RLock()
	defer a.lock.RUnlock()
	return !a.isFree(name)
}

func (a *Applied[B]) isFree(name string) bool {
	return !slices.ContainsFunc(a.sets, func(set AppliedSet[B]) bool { return set.Has(name) })
}

// Drop records items as dropped, and calls letGo with those of each kind that no set keeps.
func (a *Applied[B]) Drop(doomed, released item.Listing[B], letGo func(doomed, released item.Listing[B])) {
	a.lock.Lock()
	defer a.lock.Unlock()
	maps.Copy(a.dropped, doomed)
	maps.Copy(a.dropped, released)
	letGo(a.onlyFree(doomed), a.onlyFree(released))
}

func (a *Applied[B]) onlyFree(items item.Listing[B]) item.Listing[B] {
	free := maps.Clone(items)
	maps.DeleteFunc(free, func(name string, _ item.Stored[B]) bool { return !a.isFree(name) })
	return free
}

// Dropped gives the items that sets have deleted or released, as they were before the run.
func (a *Applied[B]) Dropped() item.Listing[B] {
	a.lock.RLock()
	defer a.lock.RUnlock()
	return maps.Clone(a.dropped)
}

// AsBeforeDeletes calls read, and puts back the named items and their owners that this run has deleted. Otherwise
// the plan made during apply would differ from the first, and Terraform would stop with the items gone.
func (a *Applied[B]) AsBeforeDeletes(names []string, read func() (item.Listing[B], error)) (item.Listing[B], error) {
	a.lock.RLock()
	defer a.lock.RUnlock()
	stored, err := read()
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		now, exists := stored[name]
		switch before, wasDropped := a.dropped[name]; {
		case wasDropped && !exists:
			stored[name] = before
		case wasDropped && now.Owner == "":
			now.Owner = before.Owner
			stored[name] = now
		}
	}
	return stored, nil
}

// AddPredecessor records the first half of a replacement.
func (a *Applied[B]) AddPredecessor(old *plan.Predecessor[B]) {
	a.lock.Lock()
	defer a.lock.Unlock()
	a.destroyed = append(a.destroyed, old)
}

func (a *Applied[B]) takePredecessor(id plan.SetID, desired plan.Set[B]) *plan.Predecessor[B] {
	a.lock.Lock()
	defer a.lock.Unlock()
	chosen := plan.ChoosePredecessor(a.destroyed, desired)
	a.destroyed = slices.DeleteFunc(a.destroyed, func(old *plan.Predecessor[B]) bool { return old == chosen })
	a.replaced[id] = chosen
	return chosen
}

// PredecessorOf gives what the plan of a create found during apply, or nil.
func (a *Applied[B]) PredecessorOf(id plan.SetID) *plan.Predecessor[B] {
	a.lock.RLock()
	defer a.lock.RUnlock()
	return a.replaced[id]
}

// SuccessorsOf gives the applied sets that may have replaced a deposed one. A set that this run has created with
// one of its items is the successor. Failing that, any set that shares an item or has been created might be.
func (a *Applied[B]) SuccessorsOf(deposed plan.Set[B]) []AppliedSet[B] {
	a.lock.RLock()
	defer a.lock.RUnlock()
	names := slices.Concat(deposed.Names(), lists.SortedKeys(deposed.Memory.Yielded))
	sharesItem := func(set AppliedSet[B]) bool { return slices.ContainsFunc(names, set.Has) }
	sure := lists.Filter(a.sets, func(set AppliedSet[B]) bool { return set.IsCreate && sharesItem(set) })
	if sure != nil {
		return sure
	}
	return lists.Filter(a.sets, func(set AppliedSet[B]) bool { return set.IsCreate || sharesItem(set) })
}
