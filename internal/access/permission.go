package access

import (
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/indexname"
)

// Permission is something that a role allows, or that a mapping gives. Its Kind says which fields are set.
// Treat its lists as immutable.
type Permission struct {
	Kind Kind
	// Privileges has at most one, except from Describe, which keeps those of an entry together.
	Privileges []string
	// Kept are the parts of a lost privilege that remain, such as read when all is lost.
	Kept []string
	Target
	Application string
	Limits      Limits

	// Field is the name or the pattern of OneField or MatchingFields.
	Field string
	// Where is the condition that SomeDocuments meet, as text of the query.
	Where diag.Phrase
	// People are those to whom a mapping gives a role, as text of its rule.
	People diag.Phrase
}

// Target is what a Permission is on.
type Target struct {
	// Names are patterns as written: of indices, unless the Kind says otherwise. There is at most one,
	// except from Describe and behind an alias or a data stream.
	Names []string
	// Through is the other name by which a role reaches the Names, if it does not match them itself.
	Through Through
	// RemoteClusters are patterns of cluster aliases, for remote_indices.
	RemoteClusters []string
	Restricted     Restricted
}

// Through is a name on the cluster, such as an alias.
type Through struct {
	Kind indexname.Kind
	Name string
}

// Restricted says whether a Target is about the server's restricted indices.
type Restricted int

const (
	RestrictedUnsaid Restricted = iota
	RestrictedOnly              // just those among the Names
	RestrictedToo               // an entry with allow_restricted_indices, from Describe
)

// Limits are what a query and field security keep from a reader. They are zero for access that reads no documents.
type Limits struct{ ReadsDocuments, IsFiltered, HidesFields bool }

// Kind is the sort of access that a Permission is.
type Kind int

const (
	// These are on indices.

	AnyIndexAccess Kind = iota // what could not be compared at all
	IndexPrivilege
	AllDocuments // a filter is gone
	SomeDocuments
	AllFields // field security is gone
	OneField
	MatchingFields
	OtherFields // all that the other role's field security does not grant
	Updates     // this and the next two are requests that the server refuses to a holder with limits
	AliasingAndCloning
	QueryRewrites

	// These are the other parts of a role.

	ClusterPrivilege
	RunAs                  // Names are users
	RemoteClusterPrivilege // Names are cluster aliases
	ApplicationPrivilege   // Names are resources
	ManageApplications     // Names are applications
	WriteProfiles          // Names are applications
	ManageRoles            // index privileges that global.role lets a holder put in a role
	DataSourcePrivilege    // Names are data sources
	UnknownGlobal          // Names has a category of global
	UnknownKey             // Names has a key of the role
	DroppedKeys            // Names are keys of the stored role that a write would drop

	// These are what a mapping gives.

	MappedRole   // Names has the role
	TemplateRole // Names has the source of the template
	ScriptRole   // Names has the ID of the stored script

	// These are about a whole role or mapping.

	Created
	Deleted
	Enabled // no longer disabled by the licence
)

// privileges gives nil for a kind whose privileges the server does not define.
func (k Kind) privileges() *privilegeTable {
	switch k {
	case IndexPrivilege, ManageRoles:
		return indexPrivileges
	case ClusterPrivilege:
		return clusterPrivileges
	case RemoteClusterPrivilege:
		return remoteClusterPrivileges
	case DataSourcePrivilege:
		return dataSourcePrivileges
	default:
		return nil
	}
}

// Knows reports whether a privilege is one of the server's own, and not an action pattern or any other text.
func (k Kind) Knows(privilege string) bool { return k.privileges().isNamed(privilege) }

// newPermission is one privilege on some names.
func newPermission(kind Kind, privilege string, names ...string) Permission {
	return Permission{Kind: kind, Privileges: []string{privilege}, Target: targetOf(names...)}
}

func targetOf(names ...string) Target { return Target{Names: names} }
