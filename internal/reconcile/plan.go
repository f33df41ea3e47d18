package reconcile

import (
	"context"
	"errors"
	"maps"
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/run"
)

// Plan gives each role its verdict, and checks the result. It writes nothing.
func (r *Reconciler) Plan(ctx context.Context, p plan.Proposal) (plan.Plan, diag.Problems) {
	r.run.NotePlanned(p.Prior)
	p.Prior.Memory = p.Prior.Memory.WithID()

	seen, err := r.observe(ctx, p)
	if err != nil {
		return plan.Plan{}, cannotRead(err)
	}
	planned := plan.Decide(p, seen)

	var tainted *plan.Set
	if p.IsCreate && seen.Predecessor == nil {
		matters := func(state plan.Set) bool { return plan.DependsOnTainted(p, planned.Changes, state) }
		tainted = r.run.FindTainted(ctx, matters)
	}
	withDropped := seen.Predecessor.AddDropped(planned.Changes, p)
	claim := plan.NewClaim(p, seen.Predecessor, withDropped)
	impact := r.store.Impact(ctx, withDropped, p.Desired.Lifters(planned.Changes))
	ofImpact := plan.GuardImpact(withDropped, impact)
	if tainted != nil {
		p.Prior.Memory.Spent = tainted.Memory.Spent
	}
	planned, ofGate := plan.GuardWidening(p, seen, planned, impact)
	if p.HasInvalidRoles || ofImpact.HasError() {
		ofGate = nil // the plan fails anyway, and nobody should be offered an approval for a mistake
	}
	return planned, slices.Concat(
		plan.GuardClaims(claim, r.run.Claim(p.Prior.Memory.ID, claim)),
		plan.Guard(p, seen, planned.Changes, tainted),
		ofGate,
		ofImpact,
	)
}

// observe reads all that the plan's attributes depend on. That takes no more
// than reading roles does, so every account gets the same answer.
func (r *Reconciler) observe(ctx context.Context, p plan.Proposal) (seen plan.Observation, err error) {
	if p.IsCreate {
		seen.Predecessor = r.run.FindPredecessor(p.Prior.Memory.ID, p.Desired)
	}
	seen.Strays, seen.AreStraysKnown = recordedStrays(p, seen.Predecessor)

	err = r.observeNewRoles(ctx, p, &seen)
	if err == nil && !seen.AreStraysKnown && !p.Unknown.HidesDeletions() {
		seen.Strays, err = r.findStrays(ctx, p.Desired)
		seen.AreStraysKnown = true
	}
	if err == nil {
		seen.Actions, err = r.store.Actions(ctx, plan.NeededPrivileges(p, seen))
	}
	if errors.Is(err, errOffline) {
		seen.IsOffline, err = true, nil
	}
	return seen, err
}

// recordedStrays gives the strays if they are on record. Those are the same when Terraform plans again.
func recordedStrays(p plan.Proposal, old *plan.Predecessor) (strays plan.Roles, areKnown bool) {
	switch {
	case p.Unknown.HidesDeletions():
		return nil, false
	case old != nil && old.Successor != nil && old.Successor.StraysKnown:
		return old.Successor.Strays, true
	case p.Desired.PrunesMoreThan(p.Prior):
		return nil, false
	default:
		return p.Prior.Memory.Strays.Only(p.Prior.Strays), true
	}
}

// observeNewRoles looks up the roles that the set declares and does not yet hold.
func (r *Reconciler) observeNewRoles(ctx context.Context, p plan.Proposal, seen *plan.Observation) error {
	names := lists.Filter(p.Desired.Names(), func(name string) bool {
		return !p.Prior.Has(name) && isPossibleName(name)
	})
	stored, err := r.lookUp(ctx, names)
	if err != nil {
		return err
	}
	yielded, dropped := p.Prior.Memory.Yielded, bodies(r.run.Dropped())
	if seen.Predecessor != nil {
		yielded = seen.Predecessor.Memory.Yielded
	}
	seen.Existing, seen.Unclaimed = make(map[string]*role.Stored, len(names)), map[string]bool{}
	for _, name := range names {
		seen.Existing[name] = nil
		if found, exists := stored[name]; exists {
			seen.Existing[name] = &found
			// Changing a role that is as some set let go of it takes nothing from anyone.
			wasLetGo := yielded.HasSame(name, found.Body) || dropped.HasSame(name, found.Body)
			seen.Unclaimed[name] = wasLetGo || seen.Predecessor.Held(name)
		}
	}
	return nil
}

// findStrays gives the native roles that a set prunes.
func (r *Reconciler) findStrays(ctx context.Context, set plan.Set) (plan.Roles, error) {
	listed, err := r.store.ListRoles(ctx, set.Prune, set.Names())
	if err != nil {
		return nil, err
	}
	isAnothers := func(_ string, s role.Stored) bool { return plan.IsAnotherOwner(s.Owner, set.Owner) }
	maps.DeleteFunc(listed, isAnothers)
	// The lookup drops what is deleted but still listed, and restores what this run has deleted.
	candidates := lists.SortedSet(lists.SortedKeys(listed), lists.SortedKeys(r.run.Dropped()))
	stored, err := r.lookUp(ctx, lists.Filter(candidates, set.Prunes))
	maps.DeleteFunc(stored, isAnothers)
	return bodies(stored), err
}

func (r *Reconciler) lookUp(ctx context.Context, names []string) (elastic.Roles, error) {
	return r.run.AsBeforeDeletes(names, func() (run.Stored, error) { return r.store.GetRoles(ctx, names) })
}
