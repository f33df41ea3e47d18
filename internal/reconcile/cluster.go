package reconcile

import (
	"context"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/plan"
)

// otherCluster gives the cluster that the provider is connected to, if the set was last applied to another. That is
// nil also where there is nothing to compare: the set has not learnt its cluster, or the account may not ask.
func (r *Reconciler[B]) otherCluster(ctx context.Context, memory plan.Memory[B]) (*elastic.Cluster, error) {
	if memory.Cluster == "" {
		return nil, nil
	}
	here, err := r.store.Identify(ctx)
	if err != nil || here.UUID == "" || here.UUID == memory.Cluster {
		return nil, err
	}
	return &here, nil
}

// guardCluster refuses to update or delete the named items on another cluster than the set's.
func (r *Reconciler[B]) guardCluster(
	ctx context.Context, memory plan.Memory[B], names []string,
) (problems diag.Problems) {
	if len(names) == 0 {
		return nil
	}
	other, err := r.otherCluster(ctx, memory)
	if err != nil {
		problems.Fail(diag.Place{}, "Cannot tell which cluster this is",
			"The server did not say: %s\n\nNothing was changed.", elastic.Explain(err))
	}
	if other != nil && !r.store.IsClusterListed() {
		problems.Fail(diag.Place{}, "This set belongs to another cluster",
			"It was last applied to the cluster with the UUID %q. The provider is connected to %q, with the UUID %q, "+
				"where this run would update or delete %s: %s.\n\nCheck endpoints or cloud_id, and their "+
				"ELASTICSEARCH_ variables. If the set is meant to move to this cluster, "+
				"add its UUID to allowed_clusters.",
			memory.Cluster, diag.Excerpt(other.Name, 100), diag.Excerpt(other.UUID, 100),
			item.Count[B](names), diag.Some(names))
	}
	return problems
}

// learnCluster keeps what the set knew if the server does not say. A set moves by itself only to a cluster that looks
// made afresh. Otherwise a harmless apply to the wrong cluster would let the next one update and prune there.
func (a *applier[B]) learnCluster(ctx context.Context) {
	looksFresh := len(a.verdicts.NamesWith(plan.Created)) > 0 && len(a.verdicts.NamesWith(plan.Noop)) == 0
	mayMove := a.Memory.Cluster == "" || looksFresh || a.store.IsClusterListed()
	if here, _ := a.store.Identify(ctx); here.UUID != "" && mayMove {
		a.Memory.Cluster = here.UUID
	}
}
