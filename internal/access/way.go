package access

import (
	"terraform-provider-esroles/internal/access/pattern"
)

// Way is one way in which a role may allow part of what a question asks.
type Way struct {
	// Permission is what the role has, such as read on hr-*.
	Permission
	Detour Detour
	// AlsoReads is what the role reads besides, for ByAddingAlias and ByCombiningReads.
	AlsoReads Target
	// Means are for ByAdministering.
	Means []Means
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
	text := append(w.id(), byte(w.Detour), byte(w.Leak.Cause)).
		target(w.AlsoReads).texts(w.Leak.Fields, w.Leak.Grant).flags(w.Leak.FitsExcept)
	for _, means := range w.Means {
		text = append(text, byte(means))
	}
	return string(text)
}

// IsAdministrative is true of a way that takes an administrator, who changes the cluster to get there.
func (w Way) IsAdministrative() bool {
	return w.Detour == ByAdministering || w.Detour == ByGrantingItself || w.Detour == ByWritingSecurityIndex
}

func (w Way) isToIndices() bool { return len(w.grants) > 0 }

// IDWithoutRoute is equal for ways that differ at most in which alias or data stream their pattern matches.
func (w Way) IDWithoutRoute() string {
	if w.Through.Name != "" {
		w.Names, w.Through.Name = []string{w.name.String()}, ""
	}
	return string(append(id(w.ID()), byte(w.Doubt))) + listID(w.grants)
}

// CanGrantItself is true of a way by which a holder can surely get anything at all.
func (w Way) CanGrantItself() bool {
	return w.Doubt == Certain && (w.Detour == ByGrantingItself || w.Detour == ByWritingSecurityIndex)
}
