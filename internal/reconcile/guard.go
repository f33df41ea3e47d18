package reconcile

import (
	"context"
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
)

// Standing is what the guards have found out about a set, beyond its own state.
type Standing struct {
	// Spent are the codes that the set has spent, or else the tainted set that it replaces.
	Spent []string
	// IsOnOtherCluster means that the set was last applied to another. IsRefusedThere means that the run may not go on.
	IsOnOtherCluster, IsRefusedThere bool
}

// Guard holds a plan to the set's cluster, the other sets, the owners and the limits on deleting.
func (r *Reconciler[B]) Guard(
	ctx context.Context, p plan.Proposal[B], seen plan.Observation[B], changes plan.Changes[B], mayNeedCode bool,
) (Standing, diag.Problems) {
	var tainted *plan.Set[B]
	if p.IsCreate && seen.Predecessor == nil {
		tainted = r.run.FindTainted(ctx, func(state plan.Set[B]) bool {
			isElsewhere := state.Resembles(p.Desired) && r.guardCluster(ctx, state.Memory, state.Names()).HasError()
			return isElsewhere || plan.DependsOnTainted(p, changes, mayNeedCode, state)
		})
	}

	memory, altered := p.Prior.Memory, changes.Altering().Names()
	if tainted != nil {
		memory, altered = tainted.Memory, lists.SortedSet(altered, tainted.Names())
	}
	if problems := r.guardCluster(ctx, memory, altered); problems.HasError() {
		return Standing{IsRefusedThere: true}, problems
	}

	standing := Standing{Spent: memory.Spent}
	if mayNeedCode && len(p.Prior.Memory.LastApplied) > 0 {
		other, _ := r.otherCluster(ctx, memory) // if that is not known, a revocation counts
		standing.IsOnOtherCluster = other != nil
	}
	claim := plan.NewClaim(p, seen.Predecessor, seen.Predecessor.AddDropped(changes, p))
	return standing, slices.Concat(
		plan.GuardClaims(claim, r.run.Claim(p.Prior.Memory.ID, claim)),
		plan.Guard(p, seen, changes, tainted),
	)
}
