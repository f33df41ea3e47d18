package reconcile

import (
	"crypto/rand"
	"maps"
	"slices"
	"time"

	"terraform-provider-esroles/internal/elastic"
)

// Reconciler serves all the sets of one provider configuration, in one process.
type Reconciler struct {
	client   *elastic.Client
	process  string // tells this process's plans from those of the plan process
	holdings *holdings
	claims   *claims
	ledger   *ledger
	facts    serverFacts
}

// New gives a Reconciler. The client is nil while the provider's configuration is unknown.
// Patience is how long a set waits for others to be refreshed, when they may hold its roles.
func New(client *elastic.Client, patience time.Duration) *Reconciler {
	return &Reconciler{
		client:   client,
		process:  rand.Text(),
		holdings: &holdings{patience: patience},
		claims:   &claims{sets: map[Ticket]claim{}},
		ledger:   newLedger(),
	}
}

func (r *Reconciler) connected() bool { return r.client != nil }

func sortedKeys[M ~map[string]V, V any](m M) []string { return slices.Sorted(maps.Keys(m)) }

func sortedSet(lists ...[]string) []string {
	all := slices.Concat(lists...)
	slices.Sort(all)
	return slices.Compact(all)
}

// filter gives the items that pass the test.
func filter[S ~[]T, T any](items S, test func(T) bool) S {
	var passed S
	for _, item := range items {
		if test(item) {
			passed = append(passed, item)
		}
	}
	return passed
}
