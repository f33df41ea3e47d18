package reconcile

import (
	"context"
	"maps"
	"slices"
	"sync"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// ledger is what this process has applied. Terraform applies sets in any order, and
// plans each again just before, so a set must be shielded from the run's own deletes.
type ledger struct {
	// A delete holds the lock from its last look at the applied sets until the server has answered.
	mutex   sync.RWMutex
	applied []appliedSet
	dropped elastic.Roles // deleted or released, as they were before the run

	handovers []*predecessor // from the first halves of replacements, until a second half takes them
	taken     map[Ticket]*predecessor
}

// appliedSet is a set whose apply has begun. Its roles are never deleted in this run.
type appliedSet struct {
	Set
	isCreate bool
	deleted  []string
}

func newLedger() *ledger { return &ledger{dropped: elastic.Roles{}, taken: map[Ticket]*predecessor{}} }

// isEmpty is always true in the plan process.
func (l *ledger) isEmpty() bool {
	l.mutex.RLock()
	defer l.mutex.RUnlock()
	return len(l.applied) == 0 && len(l.dropped) == 0
}

func (l *ledger) keep(set appliedSet) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.applied = append(l.applied, set)
}

func (l *ledger) isKept(name string) bool {
	l.mutex.RLock()
	defer l.mutex.RUnlock()
	return l.isKeptLocked(name)
}

func (l *ledger) isKeptLocked(name string) bool {
	return slices.ContainsFunc(l.applied, func(set appliedSet) bool { return set.has(name) })
}

// drop records roles as dropped, and calls remove with those of the doomed that no set keeps.
func (l *ledger) drop(doomed, released elastic.Roles, remove func(names []string)) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	maps.Copy(l.dropped, doomed)
	maps.Copy(l.dropped, released)
	remove(lists.Filter(lists.SortedKeys(doomed), func(name string) bool { return !l.isKeptLocked(name) }))
}

func (l *ledger) droppedNames() []string {
	l.mutex.RLock()
	defer l.mutex.RUnlock()
	return lists.SortedKeys(l.dropped)
}

// droppedAs reports whether a set has dropped the role with this content. Changing it then takes nothing from anyone.
func (l *ledger) droppedAs(name string, content role.Role) bool {
	l.mutex.RLock()
	defer l.mutex.RUnlock()
	before, wasDropped := l.dropped[name]
	return wasDropped && role.Same(before.Role, content)
}

// lookUp reads roles, and answers from memory for those that this run has deleted. Otherwise
// the plan made during apply would differ from the first, and Terraform would stop with the roles gone.
func (l *ledger) lookUp(ctx context.Context, client *elastic.Client, names []string) (elastic.Roles, error) {
	l.mutex.RLock()
	defer l.mutex.RUnlock()
	stored, err := client.GetRoles(ctx, names)
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		_, exists := stored[name]
		if before, wasDropped := l.dropped[name]; wasDropped && !exists {
			stored[name] = before
		}
	}
	return stored, nil
}

func (l *ledger) addHandover(old *predecessor) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.handovers = append(l.handovers, old)
}

// takeHandover gives the predecessor that was planned for a set like this one, or nil.
func (l *ledger) takeHandover(desired Set, ticket Ticket) *predecessor {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	var best *predecessor
	bestLikeness := 0
	for _, old := range l.handovers {
		if likeness := old.likeness(desired); likeness > bestLikeness {
			best, bestLikeness = old, likeness
		}
	}
	l.handovers = lists.Filter(l.handovers, func(old *predecessor) bool { return old != best })
	l.taken[ticket] = best
	return best
}

func (l *ledger) handoverTakenBy(ticket Ticket) *predecessor {
	l.mutex.RLock()
	defer l.mutex.RUnlock()
	return l.taken[ticket]
}

// successorsOf gives the applied sets that may have replaced a deposed one. A set that this run has created with
// one of its roles is the successor. Failing that, any set that shares a role or has been created might be.
func (l *ledger) successorsOf(deposed Set) []appliedSet {
	l.mutex.RLock()
	defer l.mutex.RUnlock()
	names := lists.SortedSet(lists.SortedKeys(deposed.Roles), lists.SortedKeys(deposed.Memory.Yielded))
	sharesRole := func(set appliedSet) bool { return slices.ContainsFunc(names, set.has) }
	if sure := lists.Filter(l.applied, func(set appliedSet) bool { return set.isCreate && sharesRole(set) }); sure != nil {
		return sure
	}
	return lists.Filter(l.applied, func(set appliedSet) bool { return set.isCreate || sharesRole(set) })
}
