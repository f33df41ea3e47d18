// Package reconcile is the I/O around a plan: it refreshes, plans, applies, destroys and imports
// a set, in an order that never deletes or widens what the plan did not show.
package reconcile

import (
	"errors"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/run"
)

// Reconciler serves all the sets of one provider configuration, in one process.
type Reconciler[B item.Body[B]] struct {
	store Store[B]
	run   *run.Run[B]
}

func New[B item.Body[B]](store Store[B], run *run.Run[B]) *Reconciler[B] {
	return &Reconciler[B]{store, run}
}

// CannotRead is the error for a read that a run depends on.
func CannotRead[B item.Body[B]](err error) (problems diag.Problems) {
	if errors.Is(err, errOffline) {
		problems.Fail(diag.Place{}, "Provider not configured",
			"The provider's configuration is not known yet. Apply what it depends on first, with -target.")
	} else {
		item.Fail[B](&problems, diag.Place{}, "Cannot read {item}s", "%s\n\nNothing was changed.", elastic.Explain(err))
	}
	return problems
}
