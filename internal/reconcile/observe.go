package reconcile

import (
	"context"
	"slices"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

// observation is what a plan knows besides the state and the configuration.
type observation struct {
	// newcomers has an entry for each that was looked up, which is nil if the server lacks it.
	newcomers map[string]*role.Stored
	// ours are the newcomers that nobody else has a right to, such as those of the set being replaced.
	ours map[string]bool

	strays      Roles
	straysKnown bool
}

func (r *Reconciler) observe(ctx context.Context, proposal Proposal, old *predecessor) (observation, error) {
	var seen observation
	if err := r.observeNewcomers(ctx, proposal, old, &seen); err != nil {
		return seen, err
	}
	var err error
	seen.strays, seen.straysKnown, err = r.observeStrays(ctx, proposal, old)
	return seen, err
}

func (r *Reconciler) observeNewcomers(ctx context.Context, p Proposal, old *predecessor, seen *observation) error {
	if !r.connected() {
		return nil
	}
	names := lists.Filter(lists.SortedKeys(p.Desired.Roles), func(name string) bool {
		return !p.Prior.has(name) && len(lint.Name(name)) == 0
	})
	stored, err := r.ledger.lookUp(ctx, r.client, names)
	if err != nil {
		return err
	}
	memory := old.memoryOr(p.Prior.Memory)
	seen.newcomers, seen.ours = make(map[string]*role.Stored, len(names)), map[string]bool{}
	for _, name := range names {
		seen.newcomers[name] = nil
		if found, exists := stored[name]; exists {
			seen.newcomers[name] = &found
			seen.ours[name] = old.held(name) || memory.yieldedAs(name, found.Role) ||
				r.ledger.droppedAs(name, found.Role)
		}
	}
	return nil
}

// observeStrays prefers strays that are on record, because those are the same when Terraform plans again.
func (r *Reconciler) observeStrays(ctx context.Context, p Proposal, old *predecessor) (Roles, bool, error) {
	switch {
	case p.Unknown.hidesDeletions():
		return nil, false, nil
	case old != nil && old.successor != nil && old.successor.StraysKnown:
		return old.successor.Strays, true, nil
	case !p.Desired.prunesMoreThan(p.Prior):
		recorded := Roles{}
		for _, name := range p.Prior.Strays {
			recorded[name] = p.Prior.Memory.Strays[name]
		}
		return recorded, true, nil
	case !r.connected():
		return nil, false, nil
	default:
		found, err := r.findStrays(ctx, p.Desired)
		return found, true, err
	}
}

// findStrays gives the native roles that a set prunes.
func (r *Reconciler) findStrays(ctx context.Context, set Set) (Roles, error) {
	listed, err := r.client.ListRoles(ctx, set.Prune, lists.SortedKeys(set.Roles))
	if err != nil {
		return nil, err
	}
	// The lookup drops what is deleted but still listed, and restores what this run has deleted.
	candidates := lists.Filter(lists.SortedSet(lists.SortedKeys(listed), r.ledger.droppedNames()), set.prunes)
	stored, err := r.ledger.lookUp(ctx, r.client, candidates)
	return bodies(stored), err
}

// prunesMoreThan reports whether the set may prune a role that the prior one, and so the refresh, did not.
func (s Set) prunesMoreThan(prior Set) bool {
	if len(s.Prune) == 0 {
		return false
	}
	return !coversAll(prior.Prune, s.Prune) || !coversAll(s.NeverDelete, prior.NeverDelete)
}

// coversAll may miss that several patterns together cover one, which only costs a lookup.
func coversAll(outer, inner wildcard.List) bool {
	return !slices.ContainsFunc(inner, func(p wildcard.Pattern) bool { return !outer.Contains(p) })
}

func bodies(stored elastic.Roles) Roles {
	roles := make(Roles, len(stored))
	for name, s := range stored {
		roles[name] = s.Role
	}
	return roles
}
