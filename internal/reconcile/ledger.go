package reconcile

import (
	"context"
	"maps"
	"slices"
	"sync"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/role"
)

// ledger remembers what this run has done to roles. Terraform applies sets in any order, and
// plans each again just before, so a set must be shielded from the run's own deletes.
type ledger struct {
	// A delete holds the lock from its last look at kept until the server has answered.
	mutex sync.RWMutex
	kept  map[string]bool // written or taken over: never deleted in this run
	letGo Roles           // dropped by a set, as they were before the run
}

func newLedger() *ledger { return &ledger{kept: map[string]bool{}, letGo: Roles{}} }

func (l *ledger) keep(names []string) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for _, name := range names {
		l.kept[name] = true
	}
}

// withoutKept gives the names that no set has claimed in this run.
func (l *ledger) withoutKept(names []string) []string {
	l.mutex.RLock()
	defer l.mutex.RUnlock()
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return l.kept[name] })
}

func (l *ledger) namesLetGo() []string {
	l.mutex.RLock()
	defer l.mutex.RUnlock()
	return sortedKeys(l.letGo)
}

// drop records roles as let go, and calls remove with those of the doomed that no set has claimed.
func (l *ledger) drop(doomed, released Roles, remove func(names []string)) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	maps.Copy(l.letGo, doomed)
	maps.Copy(l.letGo, released)
	remove(slices.DeleteFunc(sortedKeys(doomed), func(name string) bool { return l.kept[name] }))
}

// sighting is a role as it was when the run began.
type sighting struct {
	role.Role
	ours bool // one of this run's sets held it, so changing it takes nothing from anyone
}

// lookUp reads roles, and answers from memory for those that this run has deleted. Otherwise
// the plan made during apply would differ from the first, and Terraform would stop with the roles gone.
func (l *ledger) lookUp(ctx context.Context, client *elastic.Client, names []string) (map[string]sighting, error) {
	l.mutex.RLock()
	defer l.mutex.RUnlock()
	stored, err := client.GetRoles(ctx, names)
	if err != nil {
		return nil, err
	}
	seen := make(map[string]sighting, len(stored))
	for _, name := range names {
		before, ours := l.letGo[name]
		if now, exists := stored[name]; exists {
			seen[name] = sighting{now.Role, ours && role.Same(before, now.Role)}
		} else if ours {
			seen[name] = sighting{before, true}
		}
	}
	return seen, nil
}
