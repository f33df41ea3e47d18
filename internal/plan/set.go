// Package plan decides what a run does to each item of a set, and whether it may. It is pure:
// from what is declared, stored and remembered, to a sorted list of changes and their problems. What
// a change does to access is for the packages effect and gate.
//
// The architecture guide defines its words, and follows one plan from end to end.
package plan

import (
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/wildcard"
)

// Set is a set as a configuration declares it, or as state records it.
type Set[B item.Body[B]] struct {
	Items         item.Bodies[B]
	RefreshPolicy string
	Owner         string // empty for none

	Overwrite, Prune wildcard.List
	Protection
	// Codes are those of approve_once, sorted. The memory keeps the ones that are spent.
	Codes []string

	// Only a state has these.
	Strays []string // the items that Prune matched at the last refresh
	Memory Memory[B]
}

func (s Set[B]) Has(name string) bool {
	_, found := s.Items[name]
	return found
}

// Names gives the set's items, sorted.
func (s Set[B]) Names() []string { return lists.SortedKeys(s.Items) }

// Resembles reports whether two sets may be the same one: they have an item in common, or the same prune.
func (s Set[B]) Resembles(other Set[B]) bool {
	if len(s.Prune) > 0 && s.Prune.ContainsAll(other.Prune) && other.Prune.ContainsAll(s.Prune) {
		return true
	}
	for name := range s.Items {
		if other.Has(name) {
			return true
		}
	}
	return false
}

// Prunes reports whether a native item of this name would be a stray, unless another owner has it.
func (s Set[B]) Prunes(name string) bool {
	return s.Prune.Matches(name) && !s.Has(name) && !s.NeverDelete.Matches(name)
}

// PrunesMoreThan reports whether the set may prune an item that the prior one, and so the refresh, did not.
func (s Set[B]) PrunesMoreThan(prior Set[B]) bool {
	prunesNoMore := prior.Prune.ContainsAll(s.Prune) && s.NeverDelete.ContainsAll(prior.NeverDelete)
	return len(s.Prune) > 0 && (!prunesNoMore || s.Owner != prior.Owner)
}

// Stored gives an item of a state as the last refresh saw it, or nil.
func (s Set[B]) Stored(name string) *item.Stored[B] {
	held, found := s.Items[name]
	if !found {
		return nil
	}
	return &item.Stored[B]{Body: held, Flags: s.Memory.Flags[name], Owner: s.OwnerOf(name)}
}

// Protection is the guards against deletion.
type Protection struct {
	NeverDelete  wildcard.List `json:"never_delete,omitempty"`
	MaxDeletions *int          `json:"max_deletions,omitempty"` // nil for no limit
}

// And gives the protection under which both p and other hold.
func (p Protection) And(other Protection) Protection {
	both := Protection{NeverDelete: p.NeverDelete.Or(other.NeverDelete), MaxDeletions: p.MaxDeletions}
	if other.MaxDeletions != nil && p.AllowsDeleting(*other.MaxDeletions) {
		both.MaxDeletions = other.MaxDeletions
	}
	return both
}

func (p Protection) AllowsDeleting(count int) bool {
	return p.MaxDeletions == nil || count <= *p.MaxDeletions
}

// Proposal is a configuration to plan.
type Proposal[B item.Body[B]] struct {
	// Prior is the set's state. For a create it is empty, but for any memory of an earlier plan.
	Prior    Set[B]
	IsCreate bool
	// Desired is what is known of the configuration.
	Desired Set[B]
	Unknown Unknown
}

// Unknown is what a configuration does not say until apply.
type Unknown struct {
	Values       map[string][]diag.Path // by item. An invalid value counts too
	Names        bool                   // there may be more items
	Prune        wildcard.List          // matches all that its unknown patterns could
	Overwrite    wildcard.List          // likewise
	Owner        bool
	NeverDelete  bool
	MaxDeletions bool
}

// HidesDeletions reports whether it is too early to say which items are dropped or pruned.
func (u Unknown) HidesDeletions() bool {
	return u.Names || u.NeverDelete || u.Owner || len(u.Prune) > 0
}

// hidesDrops reports whether it is too early to delete an item that the known part lacks.
func (u Unknown) hidesDrops() bool { return u.Names || u.NeverDelete || u.MaxDeletions }

func (p Proposal[B]) mayOverwrite(name string) bool {
	return p.Desired.Overwrite.Matches(name) || p.Unknown.Overwrite.Matches(name)
}
