package reconcile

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

func newSuccessor(p Proposal, changes Changes, straysKnown bool) *Successor {
	strays := Roles{}
	for _, change := range changes.with(Deleted) {
		strays[change.Name] = change.Before.Role
	}
	return &Successor{
		Names:       lists.SortedKeys(p.Desired.Roles),
		Prune:       p.Desired.Prune,
		Protection:  p.Desired.Protection,
		Strays:      strays,
		StraysKnown: straysKnown,
		NamesKnown:  !p.Unknown.Names,
		DropsKnown:  !p.Unknown.hidesDrops(),
	}
}

func (s *Successor) declares(name string) bool {
	_, found := slices.BinarySearch(s.Names, name)
	return found
}

// predecessor is the state of a set that is being replaced. Its methods take nil for "no replacement".
type predecessor struct {
	Set
	// successor is what the plan said of the new set. It is nil in the plan process.
	successor *Successor
}

// findPredecessor gives nil for an update, for a first create, and wherever Terraform hides the old set:
// in the plan after taint, and in the apply process under create_before_destroy.
func (r *Reconciler) findPredecessor(p Proposal, ticket Ticket) *predecessor {
	if !p.IsCreate {
		return nil
	}
	if state, plannedAsUpdate := r.claims.stateOf(ticket); plannedAsUpdate {
		return &predecessor{Set: state}
	}
	return r.ledger.takeHandover(p.Desired, ticket)
}

func (old *predecessor) held(name string) bool {
	return old != nil && old.has(name)
}

func (old *predecessor) memoryOr(own Memory) Memory {
	if old == nil {
		return own
	}
	return old.Memory
}

// dropped gives the changes of the roles that the new set no longer declares.
func (old *predecessor) dropped(desired Set) Changes {
	if old == nil {
		return nil
	}
	return decideDropped(old.Set, desired.has, old.And(desired.Protection))
}

// addDropped gives all that a replacement does. The attribute changes cannot show the dropped roles,
// because it must be the same in the plans that do not find their predecessor.
func (old *predecessor) addDropped(changes Changes, p Proposal) Changes {
	if old == nil || p.Unknown.Names || p.Unknown.NeverDelete {
		return changes
	}
	notPruned := lists.Filter(old.dropped(p.Desired), func(c Change) bool { return !changes.has(c.Name) })
	return slices.Concat(changes, notPruned).sorted()
}

// likeness says how sure it is that a set is the successor that was planned: 0 for not at all.
// No two sets declare the same role, so names that were known are proof. Otherwise, it
// takes a role in common: any set that is created in the same run could be mistaken for it.
func (old *predecessor) likeness(desired Set) int {
	planned := old.successor
	hasPlannedNames := len(lists.Filter(planned.Names, desired.has)) == len(planned.Names)
	if !hasPlannedNames || !coversAll(desired.Prune, planned.Prune) {
		return 0
	}
	const certain = 1 << 30
	switch {
	case len(planned.Names) > 0:
		return certain
	case planned.NamesKnown && len(desired.Roles) == 0:
		return 1
	case planned.NamesKnown:
		return 0
	default:
		return len(lists.Filter(lists.SortedKeys(old.Roles), desired.has))
	}
}
