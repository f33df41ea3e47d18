package reconcile

import (
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

// Roles are role bodies by name.
type Roles map[string]role.Role

func (roles Roles) only(names []string) Roles {
	chosen := make(Roles, len(names))
	for _, name := range names {
		chosen[name] = roles[name]
	}
	return chosen
}

// Set is a role set as a configuration declares it, or as state records it.
type Set struct {
	Roles   Roles
	Refresh elastic.Refresh

	Overwrite, Prune wildcard.List
	Protection
	Gate

	// Only a state has these.
	Strays []string // the roles that Prune matched at the last refresh
	Memory Memory
}

func (s Set) has(name string) bool {
	_, found := s.Roles[name]
	return found
}

// resembles reports whether two sets may be the same one: they have a role in common, or the same prune.
func (s Set) resembles(other Set) bool {
	if len(s.Prune) > 0 && coversAll(s.Prune, other.Prune) && coversAll(other.Prune, s.Prune) {
		return true
	}
	for name := range s.Roles {
		if other.has(name) {
			return true
		}
	}
	return false
}

// prunes reports whether a native role of this name would be a stray.
func (s Set) prunes(name string) bool {
	return s.Prune.Matches(name) && !s.has(name) && !s.NeverDelete.Matches(name)
}

// stored gives a role of a state as the last refresh saw it, or nil.
func (s Set) stored(name string) *role.Stored {
	held, found := s.Roles[name]
	if !found {
		return nil
	}
	return &role.Stored{Role: held, Marks: s.Memory.Marks[name]}
}

// Protection is the guards against deletion.
type Protection struct {
	NeverDelete  wildcard.List `json:"never_delete,omitempty"`
	MaxDeletions *int          `json:"max_deletions,omitempty"` // nil for no limit
}

// And gives the protection under which both p and other hold.
func (p Protection) And(other Protection) Protection {
	both := Protection{NeverDelete: p.NeverDelete.Or(other.NeverDelete), MaxDeletions: p.MaxDeletions}
	if other.MaxDeletions != nil && p.allowsDeleting(*other.MaxDeletions) {
		both.MaxDeletions = other.MaxDeletions
	}
	return both
}

func (p Protection) allowsDeleting(count int) bool {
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
	Drafts  map[string]lint.Draft
}

// Unknown is what a configuration does not say until apply.
type Unknown struct {
	Bodies       map[string]bool // of the roles that hold unknown values, or that are invalid
	Names        bool            // there may be more roles
	Prune        wildcard.List   // matches all that its unknown patterns could
	Overwrite    wildcard.List   // likewise
	Approvals    wildcard.List   // matches the roles that an unknown approval could be for
	NeverDelete  bool
	MaxDeletions bool
}

func (u Unknown) hidesDeletions() bool { return u.Names || u.NeverDelete || len(u.Prune) > 0 }

// hidesDrops reports whether it is too early to delete a role that the known part lacks.
func (u Unknown) hidesDrops() bool { return u.Names || u.NeverDelete || u.MaxDeletions }

func (p Proposal) mayOverwrite(name string) bool {
	return p.Desired.Overwrite.Matches(name) || p.Unknown.Overwrite.Matches(name)
}
