package reconcile

import (
	"context"
	"errors"
	"maps"

	"golang.org/x/text/unicode/norm"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
)

// Observe reads what the verdicts depend on. Every account that may plan gets the same answer.
func (r *Reconciler[B]) Observe(ctx context.Context, p plan.Proposal[B]) (seen plan.Observation[B], err error) {
	r.run.NotePlanned(p.Prior)
	if p.IsCreate {
		seen.Predecessor = r.run.FindPredecessor(p.Prior.Memory.ID, p.Desired)
	}
	seen.Strays, seen.AreStraysKnown = recordedStrays(p, seen.Predecessor)

	err = r.observeNewItems(ctx, p, &seen)
	if err == nil && !seen.AreStraysKnown && !p.Unknown.HidesDeletions() {
		_, seen.Strays, _, err = r.survey(ctx, nil, p.Desired)
		seen.AreStraysKnown = true
	}
	if errors.Is(err, errOffline) {
		return seen, nil
	}
	return seen, err
}

// recordedStrays gives the strays if they are on record. Those are the same when Terraform plans again.
func recordedStrays[B item.Body[B]](
	p plan.Proposal[B], old *plan.Predecessor[B],
) (strays item.Bodies[B], areKnown bool) {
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

// observeNewItems looks up the items that the set declares and does not yet hold.
func (r *Reconciler[B]) observeNewItems(ctx context.Context, p plan.Proposal[B], seen *plan.Observation[B]) error {
	names := lists.Filter(p.Desired.Names(), func(name string) bool {
		return !p.Prior.Has(name) && r.store.IsPossibleName(name)
	})
	stored, err := r.lookUp(ctx, names)
	if err != nil {
		return err
	}
	yielded, dropped := p.Prior.Memory.Yielded, r.run.Dropped().Bodies()
	if seen.Predecessor != nil {
		yielded = seen.Predecessor.Memory.Yielded
	}
	seen.Existing, seen.Unclaimed = make(map[string]*item.Stored[B], len(names)), map[string]bool{}
	for _, name := range names {
		seen.Existing[name] = nil
		if found, exists := stored[name]; exists {
			seen.Existing[name] = &found
			// Changing an item that is as some set let go of it takes nothing from anyone.
			wasLetGo := yielded.HasSame(name, found.Body) || dropped.HasSame(name, found.Body)
			seen.Unclaimed[name] = wasLetGo || seen.Predecessor.Held(name)
		}
	}
	return nil
}

// survey reads the expected items, and the native ones that a set prunes.
func (r *Reconciler[B]) survey(
	ctx context.Context, expected item.Bodies[B], set plan.Set[B],
) (held item.Listing[B], strays item.Bodies[B], warnings diag.Problems, err error) {
	held, listed, err := r.store.Survey(ctx, expected, Search{set.Prune, set.Names()})
	if err != nil {
		return nil, nil, nil, err
	}
	maps.DeleteFunc(listed, func(name string, _ item.Stored[B]) bool { return !set.Prunes(name) })
	warnings = leaveOutUnnameable(listed)
	isAnothers := func(_ string, s item.Stored[B]) bool { return plan.IsAnotherOwner(s.Owner, set.Owner) }
	maps.DeleteFunc(listed, isAnothers)
	// The lookup drops what is deleted but still listed, and restores what this run has deleted.
	candidates := lists.SortedSet(lists.SortedKeys(listed), lists.SortedKeys(r.run.Dropped()))
	stored, err := r.lookUp(ctx, lists.Filter(candidates, set.Prunes))
	maps.DeleteFunc(stored, isAnothers)
	return held, stored.Bodies(), warnings, err
}

// leaveOutUnnameable removes the items whose names Terraform would rewrite to those of others.
func leaveOutUnnameable[B item.Body[B]](listed item.Listing[B]) (warnings diag.Problems) {
	names := lists.Filter(lists.SortedKeys(listed), func(name string) bool { return !norm.NFC.IsNormalString(name) })
	for _, name := range names {
		delete(listed, name)
	}
	if len(names) > 0 {
		const mostNames = 20
		warnings.Warn("Leaving out "+item.Count[B](names)+" that Terraform cannot name",
			"Terraform rewrites text to Unicode form NFC, so a set can neither prune nor import %s. "+
				"Delete them by hand, and declare any that you need.", diag.Names(names, mostNames, ", "))
	}
	return warnings
}

func (r *Reconciler[B]) lookUp(ctx context.Context, names []string) (item.Listing[B], error) {
	return r.run.AsBeforeDeletes(names, func() (item.Listing[B], error) { return r.store.Get(ctx, names) })
}
