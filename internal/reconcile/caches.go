package reconcile

import (
	"context"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// clearCaches puts in force what the apply has changed, and what changed before it without the set seeing the write
// succeed. It is the last step, after a failure too. What it cannot do is left to the next apply.
func (a *applier[B]) clearCaches(ctx context.Context) {
	if a.isUnconfirmed { // a write may yet arrive, and the server is not answering anyway
		a.Memory.MustClearCaches = true
		return
	}
	if failedAtOnce := a.problems.HasError() && len(a.altered) == 0; failedAtOnce {
		return
	}
	names := lists.SortedSet(a.altered, lists.SortedKeys(a.prior.Memory.LastApplied))
	switch {
	case a.prior.Memory.MustClearCaches, a.hasTakenOver: // nothing says what the apply that failed had changed
		names = nil
	case len(names) == 0: // creating takes nothing away
		return
	}
	lasting, release := work.Outlast(ctx, afterInterrupt)
	defer release()
	err := a.store.ClearCaches(lasting, names)
	if a.Memory.MustClearCaches = err != nil; err != nil {
		a.problems.Fail(diag.Place{}, "Revoked roles may still be cached",
			"The server's caches could not be cleared, so a node may go on granting the old access: %s\n\n"+
				"Apply again, which clears them.", elastic.Explain(err))
	}
}
