package reconcile

import (
	"context"
	"crypto/rand"
	"time"

	"terraform-provider-esroles/internal/elastic"
)

// Reconciler serves all the sets of one provider configuration, in one process.
type Reconciler struct {
	client   *elastic.Client
	process  string // tells this process's plans from those of the plan process
	patience time.Duration

	unplanned unplanned
	holdings  holdings
	claims    *claims
	ledger    *ledger
	facts     serverFacts
}

// New gives a Reconciler. The client is nil while the provider's configuration is unknown.
// Patience is how long a set waits to hear of others, in the few cases where that decides something.
func New(client *elastic.Client, patience time.Duration) *Reconciler {
	return &Reconciler{
		client:   client,
		process:  rand.Text(),
		patience: patience,
		claims:   &claims{sets: map[Ticket]claim{}},
		ledger:   newLedger(),
	}
}

func (r *Reconciler) connected() bool { return r.client != nil }

// await gives other sets a moment to get further, until isSettled. Terraform
// works on sets side by side, and does not say when it has come to the last.
func (r *Reconciler) await(ctx context.Context, isSettled func() bool) {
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
