// Package plan decides what a run does to each role of a set, and whether it may. It is pure:
// from what is declared, stored and remembered, to a sorted list of changes and their problems.
//
// The architecture guide defines its words, and follows one plan from end to end.
package plan

import (
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

// Roles are role bodies by name.
type Roles map[string]role.Role

func (roles Roles) Only(names []string) Roles {
	chosen := make(Roles, len(names))
	for _, name := range names {
		chosen[name] = roles[name]
	}
	return chosen
}

// HasSame reports whether there is a role of this name, and it means what body does.
func (roles Roles) HasSame(name string, body role.Role) bool {
	own, found := roles[name]
	return found && own.Same(body)
}

// Set is a role set as a configuration declares it, or as state records it.
type Set struct {
	Roles         Roles
	RefreshPolicy string
	Owner         string // empty for none

	Overwrite, Prune wildcard.List
	Protection
	Gate

	// Only a state has these.
	Strays []string // the roles that Prune matched at the last refresh
	Memory Memory
}

func (s Set) Has(name string) bool {
	_, found := s.Roles[name]
	return found
}

// Names gives the set's roles, sorted.
func (s Set) Names() []string { return lists.SortedKeys(s.Roles) }

// Resembles reports whether two sets may be the same one: they have a role in common, or the same prune.
func (s Set) Resembles(other Set) bool {
	if len(s.Prune) > 0 && s.Prune.ContainsAll(other.Prune) && other.Prune.ContainsAll(s.Prune) {
		return true
	}
	for name := range s.Roles {
		if other.Has(name) {
			return true
		}
	}
	return false
}

// Prunes reports whether a native role of this name would be a stray, unless another owner has it.
func (s Set) Prunes(name string) bool {
	return s.Prune.Matches(name) && !s.Has(name) && !s.NeverDelete.Matches(name)
}

// PrunesMoreThan reports whether the set may prune a role that the prior one, and so the refresh, did not.
func (s Set) PrunesMoreThan(prior Set) bool {
	prunesNoMore := prior.Prune.ContainsAll(s.Prune) && s.NeverDelete.ContainsAll(prior.NeverDelete)
	return len(s.Prune) > 0 && (!prunesNoMore || s.Owner != prior.Owner)
}

// Stored gives a role of a state as the last refresh saw it, or nil.
func (s Set) Stored(name string) *role.Stored {
	held, found := s.Roles[name]
	if !found {
		return nil
	}
	return &role.Stored{Body: held, Flags: s.Memory.Flags[name], Owner: s.OwnerOf(name)}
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
type Proposal struct {
	// Prior is the set's state. For a create it is empty, but for any memory of an earlier plan.
	Prior    Set
	IsCreate bool
	// Desired is what is known of the configuration.
	Desired Set
	Unknown Unknown
	// HasInvalidItems means that the plan fails whatever the gate says.
	HasInvalidItems bool
}

// Unknown is what a configuration does not say until apply.
type Unknown struct {
	Values       map[string][]diag.Path // by role. An invalid value counts too
	Names        bool                   // there may be more roles
	Prune        wildcard.List          // matches all that its unknown patterns could
	Overwrite    wildcard.List          // likewise
	Gate         wildcard.List          // likewise, for forbid_widening
	Approvals    wildcard.List          // matches the roles that an unknown approval could be for
	ApproveOnce  bool
	Owner        bool
	NeverDelete  bool
	MaxDeletions bool
}

// HidesDeletions reports whether it is too early to say which roles are dropped or pruned.
func (u Unknown) HidesDeletions() bool {
	return u.Names || u.NeverDelete || u.Owner || len(u.Prune) > 0
}

// hidesDrops reports whether it is too early to delete a role that the known part lacks.
func (u Unknown) hidesDrops() bool { return u.Names || u.NeverDelete || u.MaxDeletions }

func (p Proposal) mayOverwrite(name string) bool {
	return p.Desired.Overwrite.Matches(name) || p.Unknown.Overwrite.Matches(name)
}
