// Package reconcile is the I/O around a plan: it refreshes, plans, applies, destroys and imports
// a set, in an order that never deletes or widens what the plan did not show.
package reconcile

import (
	"errors"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/run"
)

// Reconciler serves all the sets of one provider configuration, in one process.
type Reconciler struct {
	store Store
	run   *run.Run
}

func New(store Store, run *run.Run) *Reconciler { return &Reconciler{store, run} }

func (r *Reconciler) cannotRead(err error) (problems diag.Problems) {
	if errors.Is(err, errOffline) {
		problems.Fail(diag.Place{}, "Provider not configured",
			"The provider's configuration is not known yet. Apply what it depends on first, with -target.")
	} else {
		problems.Fail(diag.Place{}, "Cannot read roles", "%s\n\nNothing was changed.", elastic.Explain(err))
	}
	return problems
}

func bodies(stored elastic.Roles) plan.Roles {
	roles := make(plan.Roles, len(stored))
	for name, s := range stored {
		roles[name] = s.Body
	}
	return roles
}

func countRoles(names []string) string { return diag.Count(len(names), "role") }
