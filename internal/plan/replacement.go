package plan

import (
	"slices"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/wildcard"
)

// Successor is what the plan of a create tells the destroy that may come before it.
type Successor struct {
	Names      []string      `json:"names"` // sorted
	Prune      wildcard.List `json:"prune,omitempty"`
	Protection Protection    `json:"protection"`
	// Strays are those that the plan showed as deleted.
	Strays      Roles `json:"strays,omitempty"`
	StraysKnown bool  `json:"strays_known"`
	NamesKnown  bool  `json:"names_known"`
	// DropsKnown means that the names and the protection are whole, so the destroy can tell what to delete.
	DropsKnown bool `json:"drops_known"`
}

func newSuccessor(p Proposal, planned Plan) *Successor {
	strays := Roles{}
	for _, change := range planned.Changes.With(Deleted) {
		strays[change.Name] = change.Before.Body
	}
	return &Successor{
		Names:       p.Desired.Names(),
		Prune:       p.Desired.Prune,
		Protection:  p.Desired.Protection,
		Strays:      strays,
		StraysKnown: planned.IsComplete,
		NamesKnown:  !p.Unknown.Names,
		DropsKnown:  !p.Unknown.hidesDrops(),
	}
}

func (s *Successor) Declares(name string) bool { return lists.HasSorted(s.Names, name) }

// Predecessor is the state of a set that is being replaced. Held and AddDropped take nil for "no replacement".
type Predecessor struct {
	Set
	// Successor is what the plan said of the new set. It is nil in the plan process.
	Successor *Successor
}

func (old *Predecessor) Held(name string) bool { return old != nil && old.Has(name) }

// Dropped gives the changes of the roles that the new set no longer declares.
func (old *Predecessor) Dropped(desired Set) Changes {
	return DecideDropped(old.Set, desired.Has, old.And(desired.Protection))
}

// AddDropped gives all that a replacement does. The attribute changes cannot show the dropped roles,
// because it must be the same in the plans that do not find their predecessor.
func (old *Predecessor) AddDropped(changes Changes, p Proposal) Changes {
	if old == nil || p.Unknown.Names || p.Unknown.NeverDelete {
		return changes
	}
	notPruned := lists.Filter(old.Dropped(p.Desired), func(c Change) bool { return !changes.Has(c.Name) })
	return slices.Concat(changes, notPruned).sorted()
}

// ChoosePredecessor gives the one, of those that have just been destroyed, whose successor this set is. It may be nil.
func ChoosePredecessor(destroyed []*Predecessor, desired Set) *Predecessor {
	candidates := lists.Filter(destroyed, func(old *Predecessor) bool { return old.mayLeadTo(desired) })
	for _, old := range candidates {
		// No two sets declare the same role, so a name that the plan knew is proof.
		if len(old.Successor.Names) > 0 {
			return old
		}
	}
	if len(candidates) == 0 {
		return nil
	}
	return slices.MaxFunc(candidates, func(a, b *Predecessor) int {
		return a.rolesInCommon(desired) - b.rolesInCommon(desired)
	})
}

func (old *Predecessor) mayLeadTo(desired Set) bool {
	planned := old.Successor
	hasPlannedNames := len(lists.Filter(planned.Names, desired.Has)) == len(planned.Names)
	switch {
	case !hasPlannedNames || !desired.Prune.ContainsAll(planned.Prune):
		return false
	case len(planned.Names) > 0:
		return true
	case planned.NamesKnown:
		return len(desired.Roles) == 0
	default: // without this, any set that is created in the same run could be mistaken for the successor
		return old.rolesInCommon(desired) > 0
	}
}

func (old *Predecessor) rolesInCommon(other Set) int {
	return len(lists.Filter(old.Names(), other.Has))
}
