package plan

import (
	"slices"

	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// Observation is what a plan knows besides the state and the configuration.
type Observation[B item.Body[B]] struct {
	// Existing has an entry for each item that is new to the set and was looked up: nil if the server lacks it.
	Existing map[string]*item.Stored[B]
	// Unclaimed are those that exist and that nobody else has a right to, such as the items of a replaced set.
	Unclaimed map[string]bool

	Strays         item.Bodies[B]
	AreStraysKnown bool

	// Predecessor is the set that a create replaces, or nil.
	Predecessor *Predecessor[B]
}

// Plan says what a run will do.
type Plan[B item.Body[B]] struct {
	Changes Changes[B]
	// IsComplete is false when more items may turn out to be declared, dropped or pruned.
	IsComplete bool
	// Gone are the items that the set drops, and that are gone already. They need no write, and so no guard.
	Gone Verdicts
	// MustClearCaches means that an earlier apply could not.
	MustClearCaches bool
	Memory          Memory[B]
}

// Decide gives each item its verdict. Until the strays are known, it lists the declared items only.
func Decide[B item.Body[B]](p Proposal[B], seen Observation[B]) Plan[B] {
	var changes Changes[B] = work.Map(p.Desired.Names(), func(name string) Change[B] {
		return decideDeclared(name, p, seen)
	})
	if seen.AreStraysKnown {
		dropped := DecideDropped(p.Prior, p.Desired.Has, p.Desired.Protection)
		changes = slices.Concat(changes, dropped, decideStrays(p, seen))
	}
	planned := Plan[B]{Changes: changes.sorted(), IsComplete: seen.AreStraysKnown, Memory: p.Prior.Memory}
	if p.IsCreate {
		// Any create may be half of a replacement: after taint, nothing says that it is.
		planned.Memory.Successor = newSuccessor(p, planned)
	} else {
		planned.Gone, planned.MustClearCaches = decideGone(p), p.Prior.Memory.MustClearCaches
	}
	return planned
}

func decideGone[B item.Body[B]](p Proposal[B]) Verdicts {
	gone := Verdicts{}
	for _, name := range lists.Filter(p.Prior.Memory.Gone, p.DropsGoneItem) {
		gone[name] = Deleted
		if p.Desired.NeverDelete.Matches(name) {
			gone[name] = Released
		}
	}
	return gone
}

// DropsGoneItem reports whether the set no longer declares an item that something else has deleted.
func (p Proposal[B]) DropsGoneItem(name string) bool {
	isBack := p.Prior.Has(name) || slices.Contains(p.Prior.Strays, name)
	return !p.IsCreate && lists.HasSorted(p.Prior.Memory.Gone, name) && !isBack && !p.Desired.Has(name)
}

// undecided gives a declared item with what it was before, and no verdict yet.
func undecided[B item.Body[B]](name string, p Proposal[B], seen Observation[B]) Change[B] {
	change := Change[B]{
		Name: name, Verdict: Undecided,
		Before: p.Prior.Stored(name), After: new(p.Desired.Items[name]), Unknown: p.Unknown.Values[name],
	}
	if existing := seen.Existing[name]; existing != nil {
		change.Before, change.IsForeign, change.IsNewToSet = existing, !seen.Unclaimed[name], true
	}
	if p.IsCreate {
		return change // the plan of a replacement that is made during apply could not know the rest
	}
	change.LastApplied = p.Prior.Memory.lastApplied(name)
	_, wasYielded := p.Prior.Memory.Yielded[name]
	change.WasStray = change.IsNewToSet && !wasYielded &&
		p.Prior.Prunes(name) && !IsAnotherOwner(change.Before.Owner, p.Prior.Owner)
	return change
}

func decideDeclared[B item.Body[B]](name string, p Proposal[B], seen Observation[B]) Change[B] {
	change := undecided(name, p, seen)
	change.Owner = p.Desired.Owner
	if change.Before != nil && p.IsAnothers(name, change.Before.Owner, seen.Predecessor) {
		change.OtherOwner = change.Before.Owner
	}
	_, wasLookedUp := seen.Existing[name]
	switch {
	case change.Before == nil && wasLookedUp:
		change.Verdict = Created
	case change.Before == nil, change.IsPartial():
		change.Verdict = Undecided
	case !change.Before.Body.Same(*change.After):
		change.Verdict = Updated
	case p.Unknown.Owner:
		change.Verdict = Undecided
	case change.Before.NeedsOwner(change.Owner):
		change.Verdict, change.ChangesOnlyOwner = Updated, true
	default:
		change.Verdict = Noop
	}
	return change
}

// DecideDropped gives the changes of the items that a state holds and that are not kept.
func DecideDropped[B item.Body[B]](
	state Set[B], isKept func(name string) bool, protection Protection,
) (changes Changes[B]) {
	for name := range state.Items {
		if isKept(name) {
			continue
		}
		change := deletion(name, state.Stored(name))
		change.LastApplied = state.Memory.lastApplied(name)
		if IsAnotherOwner(change.Before.Owner, state.Owner) {
			change.OtherOwner = change.Before.Owner
		}
		if protection.NeverDelete.Matches(name) || change.OtherOwner != "" {
			change.Verdict = Released
		}
		changes = append(changes, change)
	}
	return changes.sorted()
}

func decideStrays[B item.Body[B]](p Proposal[B], seen Observation[B]) (changes Changes[B]) {
	for name, stray := range seen.Strays {
		if p.Desired.Prunes(name) && !p.Prior.Has(name) && !p.DropsGoneItem(name) {
			change := deletion(name, &item.Stored[B]{Body: stray})
			change.IsForeign = true
			changes = append(changes, change)
		}
	}
	return changes
}

func deletion[B item.Body[B]](name string, before *item.Stored[B]) Change[B] {
	return Change[B]{Name: name, Verdict: Deleted, Before: before}
}
