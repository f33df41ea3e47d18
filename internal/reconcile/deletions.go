package reconcile

import (
	"context"
	"slices"

	"terraform-provider-esroles/internal/wildcard"
)

// prunes reports whether a native role of this name would be a stray.
func (s Set) prunes(name string) bool {
	return s.Prune.Matches(name) && !s.holds(name) && !s.NeverDelete.Matches(name)
}

// deletes reports whether the proposal is known to delete a role that the set holds.
func (p Proposal) deletes(name string) bool {
	return !p.DeletionsUnknown && p.Prior.holds(name) && !p.Desired.holds(name) && !p.Desired.NeverDelete.Matches(name)
}

// findStrays gives the native roles that a set prunes, sorted.
func (r *Reconciler) findStrays(ctx context.Context, set Set) ([]string, error) {
	listed, err := r.client.ListRoles(ctx, set.Prune, sortedKeys(set.Roles))
	if err != nil {
		return nil, err
	}
	// The lookup drops what is deleted but still listed, and restores what this run has deleted.
	candidates := slices.Concat(sortedKeys(listed), r.ledger.namesLetGo())
	slices.Sort(candidates)
	candidates = slices.DeleteFunc(slices.Compact(candidates), func(name string) bool { return !set.prunes(name) })
	seen, err := r.ledger.lookUp(ctx, r.client, candidates)
	return sortedKeys(seen), err
}

// reachesFurther reports whether the set may prune a role that the prior one, and so the refresh, did not.
func (s Set) reachesFurther(prior Set) bool {
	return len(s.Prune) > 0 && (!coversAll(prior.Prune, s.Prune) || !coversAll(s.NeverDelete, prior.NeverDelete))
}

func coversAll(outer, inner wildcard.List) bool {
	budget := wildcard.NewBudget()
	return !slices.ContainsFunc(inner, func(p wildcard.Pattern) bool {
		covered, _ := outer.Covers(p, budget)
		return !covered
	})
}

// judgeStrays prefers the strays that the refresh recorded, because those
// are the same when Terraform plans again during apply.
func (p *planner) judgeStrays(ctx context.Context) (err error) {
	strays := p.Prior.Strays
	if p.Desired.reachesFurther(p.Prior) {
		if strays, err = p.findStrays(ctx, p.Desired); err != nil {
			return err
		}
	}
	for _, name := range strays {
		if p.Desired.prunes(name) {
			p.verdicts[name] = Deleted
		}
	}
	return nil
}

func (p *planner) judgeDropped() {
	for name := range p.Prior.Roles {
		if p.deletes(name) {
			p.verdicts[name] = Deleted
		} else if !p.Desired.holds(name) {
			p.verdicts[name] = Released
		}
	}
}

func (p *planner) limitDeletions(remedy string) {
	deleted := namesWith(p.verdicts, Deleted)
	if limit := p.Desired.MaxDeletions; limit != nil && len(deleted) > *limit {
		p.report.Fail(AtArgument("max_deletions"), "Too many deletions", "This run would delete %s, and max_deletions is %d: %s.\n\n"+
			"If that is meant, raise max_deletions to %d%s. To keep a role on the server, add it to never_delete.",
			countRoles(len(deleted)), *limit, quoted(deleted), len(deleted), remedy)
	}
}

// judgeDestroy plans the end of a set. It has no configuration, so the guards come from its state.
func (r *Reconciler) judgeDestroy(prior Set) *planner {
	nothing := Set{Refresh: prior.Refresh, NeverDelete: prior.NeverDelete, MaxDeletions: prior.MaxDeletions}
	p := r.newPlanner(Proposal{Prior: prior, Desired: nothing})
	p.judgeDropped()
	p.limitDeletions(" and apply that first: destroying or replacing a set reads the limit from state")
	return p
}

// checkReplacement shows the faults of the destroy within a replacement, which Terraform does not plan.
func (p *planner) checkReplacement() {
	destroy := p.judgeDestroy(p.replaced)
	p.report = append(p.report, destroy.report...)
	unprotected := slices.DeleteFunc(namesWith(destroy.verdicts, Deleted), func(name string) bool { return !p.Desired.NeverDelete.Matches(name) })
	if len(unprotected) > 0 && !p.DeletionsUnknown {
		p.report.Fail(AtArgument("never_delete"), "Replacement would delete protected roles", "Replacing a set reads never_delete from state, "+
			"where it does not yet cover %s. Apply the change to never_delete first.", quoted(unprotected))
	}
}
