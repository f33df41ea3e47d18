package plan

import (
	"slices"

	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/wildcard"
)

// Successor is what the plan of a create tells the destroy that may come before it.
type Successor[B item.Body[B]] struct {
	Names      []string      `json:"names"` // sorted
	Prune      wildcard.List `json:"prune,omitempty"`
	Protection Protection    `json:"protection"`
	// Strays are those that the plan showed as deleted.
	Strays      item.Bodies[B] `json:"strays,omitempty"`
	StraysKnown bool           `json:"strays_known"`
	NamesKnown  bool           `json:"names_known"`
	// DropsKnown means that the names and the protection are whole, so the destroy can tell what to delete.
	DropsKnown bool `json:"drops_known"`
}

func newSuccessor[B item.Body[B]](p Proposal[B], planned Plan[B]) *Successor[B] {
	strays := item.Bodies[B]{}
	for _, change := range planned.Changes.With(Deleted) {
		strays[change.Name] = change.Before.Body
	}
	return &Successor[B]{
		Names:       p.Desired.Names(),
		Prune:       p.Desired.Prune,
		Protection:  p.Desired.Protection,
		Strays:      strays,
		StraysKnown: planned.IsComplete,
		NamesKnown:  !p.Unknown.Names,
		DropsKnown:  !p.Unknown.hidesDrops(),
	}
}

func (s *Successor[B]) Declares(name string) bool { return lists.HasSorted(s.Names, name) }

// Predecessor is the state of a set that is being replaced. Held and AddDropped take nil for "no replacement".
type Predecessor[B item.Body[B]] struct {
	Set[B]
	// Successor is what the plan said of the new set. It is nil in the plan process.
	Successor *Successor[B]
}

func (old *Predecessor[B]) Held(name string) bool { return old != nil && old.Has(name) }

// Dropped gives the changes of the items that the new set no longer declares.
func (old *Predecessor[B]) Dropped(desired Set[B]) Changes[B] {
	return DecideDropped(old.Set, desired.Has, old.And(desired.Protection))
}

// AddDropped gives all that a replacement does. The attribute changes cannot show the dropped items,
// because it must be the same in the plans that do not find their predecessor.
func (old *Predecessor[B]) AddDropped(changes Changes[B], p Proposal[B]) Changes[B] {
	if old == nil || p.Unknown.Names || p.Unknown.NeverDelete {
		return changes
	}
	notPruned := lists.Filter(old.Dropped(p.Desired), func(c Change[B]) bool { return !changes.Has(c.Name) })
	return slices.Concat(changes, notPruned).sorted()
}

// ChoosePredecessor gives the one, of those that have just been destroyed, whose successor this set is. It may be nil.
func ChoosePredecessor[B item.Body[B]](destroyed []*Predecessor[B], desired Set[B]) *Predecessor[B] {
	candidates := lists.Filter(destroyed, func(old *Predecessor[B]) bool { return old.mayLeadTo(desired) })
	for _, old := range candidates {
		// No two sets declare the same item, so a name that the plan knew is proof.
		if len(old.Successor.Names) > 0 {
			return old
		}
	}
	if len(candidates) == 0 {
		return nil
	}
	return slices.MaxFunc(candidates, func(a, b *Predecessor[B]) int {
		return a.itemsInCommon(desired) - b.itemsInCommon(desired)
	})
}

func (old *Predecessor[B]) mayLeadTo(desired Set[B]) bool {
	planned := old.Successor
	hasPlannedNames := len(lists.Filter(planned.Names, desired.Has)) == len(planned.Names)
	switch {
	case !hasPlannedNames || !desired.Prune.ContainsAll(planned.Prune):
		return false
	case len(planned.Names) > 0:
		return true
	case planned.NamesKnown:
		return len(desired.Items) == 0
	default: // without this, any set that is created in the same run could be mistaken for the successor
		return old.itemsInCommon(desired) > 0
	}
}

func (old *Predecessor[B]) itemsInCommon(other Set[B]) int {
	return len(lists.Filter(old.Names(), other.Has))
}
