package access

import (
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// Way is one way in which a role may allow part of what a question asks.
type Way struct {
	// Permission is what the role has, such as read on hr-*.
	Permission
	Detour Detour
	// AlsoReads is what the role reads besides, for ByAddingAlias and ByCombiningReads.
	AlsoReads Target
	// Means are for ByAdministering.
	Means []string
	Leak  FieldLeak
	Doubt Doubt

	// A way to indices has the pattern that a request must match, and the grants that make it possible.
	name   pattern.Pattern
	grants []*indexGrant
}

// Detour is how a Permission leads to access that it does not name.
type Detour int

const (
	NoDetour               Detour = iota
	ByUpdating                    // _update can return the whole document
	ByAddingAlias                 // the holder can give the index a name that the role reads
	ByCombiningReads              // one entry shows all the documents, and another the fields in question
	ByFailureStore                // which has the documents that a data stream refused
	ByAdministering               // the holder has cluster privileges with some Means
	ByGrantingItself              // the holder can write roles or users
	ByWritingSecurityIndex        // the same, past the security API
)

// FieldLeak is how field security shows data in question without granting its field. The zero value is no leak.
type FieldLeak struct {
	Cause LeakCause
	// Fields is the pattern of the fields that are shown.
	Fields string
	// FitsExcept means that the server would accept Fields in the role's except.
	FitsExcept bool
	// Grant is the role's pattern that shows SubFields, unless they fit its except.
	Grant string
}

// LeakCause is the sort of fields in a FieldLeak.
type LeakCause int

const (
	NoLeak           LeakCause = iota
	SubFields                  // such as ssn.keyword, which holds the same data as ssn
	UnderscoreFields           // the server shows them whatever the grant
)

// ID is equal for ways that differ at most in their Doubt, or in the names that an added alias can have.
// It is not for display.
func (w Way) ID() string {
	if w.Detour == ByAddingAlias {
		w.AlsoReads = Target{}
	}
	return string(append(w.id(), byte(w.Detour), byte(w.Leak.Cause)).
		target(w.AlsoReads).texts(w.Leak.Fields, w.Leak.Grant).texts(w.Means...).flags(w.Leak.FitsExcept))
}

// IsAdministrative is true of a way that takes an administrator, who changes the cluster to get there.
func (w Way) IsAdministrative() bool {
	return w.Detour == ByAdministering || w.Detour == ByGrantingItself || w.Detour == ByWritingSecurityIndex
}

func (w Way) isToIndices() bool { return len(w.grants) > 0 }

// HasPartIn reports whether the role has an entry that is needed for a way of several roles together.
func (p *PreparedRole) HasPartIn(way Way) bool {
	if way.Detour == ByAdministering && shareAny(way.Privileges, lowerCased(p.role.Cluster)) {
		return true
	}
	return slices.ContainsFunc(slices.Concat(p.indices, p.remote), func(own *indexGrant) bool {
		return slices.ContainsFunc(way.grants, func(needed *indexGrant) bool { return needed.key == own.key })
	})
}

// MayRunAs gives those of the users whom run_as patterns may match.
func MayRunAs(patterns, users []string) []string {
	parsed := pattern.ParseList(patterns, pattern.OtherNames)
	return lists.Filter(users, func(user string) bool {
		return slices.ContainsFunc(parsed, func(p pattern.Pattern) bool { return mayMatch(p, user) })
	})
}

func mayMatch(p pattern.Pattern, name string) bool {
	matches, err := p.Widest().Matches(name, work.NewBudget(maxStepsPerPattern))
	return matches || err != nil
}
