package access

import (
	"slices"
	"strconv"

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
	return Permission{Kind: kind, Privileges: []string{privilege}, Target: named(names...)}
}

func named(names ...string) Target { return Target{Names: names} }

// id is a text that is equal only for equal values, since a struct with lists cannot be a map's key.
type id []byte

const usualIDLength = 96

func (b id) texts(texts ...string) id {
	for _, text := range texts {
		b = append(append(strconv.AppendInt(b, int64(len(text)), 10), ':'), text...)
	}
	return append(b, ';')
}

func (b id) flags(flags ...bool) id {
	for _, flag := range flags {
		b = strconv.AppendBool(b, flag)
	}
	return b
}

func (b id) target(t Target) id {
	return append(b, byte(t.Restricted)).
		texts(t.Names...).texts(t.RemoteClusters...).texts(string(t.Through.Kind), t.Through.Name)
}

// id leaves out ReadsDocuments: with no limits, it is the same access whether or not reading was asked about.
func (p Permission) id() id {
	return append(make(id, 0, usualIDLength), byte(p.Kind)).
		texts(p.Privileges...).texts(p.Kept...).target(p.Target).
		texts(p.Application, p.Field, p.Where.String(), p.People.String()).
		flags(p.Limits.IsFiltered, p.Limits.HidesFields)
}

// Doubt is why something could not be compared.
type Doubt int

const (
	Certain            Doubt = iota
	AmbiguousPattern         // its meaning varies by server, or by the list that it is in
	ComplexPatterns          // the budget ran out
	DifferentQueries         // they may be related in a way that only the index's mapping decides
	ComplexQueries           // the budget ran out
	UnknownPrivilege         // a name from a newer server, or actions with a wildcard before their end
	HeldActionPattern        // it may cover the privilege in question
	VariesByVersion          // the supported versions disagree
	VariesByRequest          // allowed only outside data streams, or only for one's own API keys
	UnknownRoleKey           // from a newer server
	UnknownRestriction       // only the server knows which indices are restricted
	ApplicationDefined       // only the application knows what its privileges cover
	UnsettledRules           // nobody was found whom the patterns of a mapping's rules tell apart
	TemplateOutput           // a template's roles depend on who signs in
	UnreadAliases            // the names of two readers may lead to one index
	TooManyPairs             // of roles, to confirm every Lift
)

// Gravity orders reasons for a reviewer, who should meet the highest first.
type Gravity int

const (
	Ordinary Gravity = iota
	LiftsLimit
	EveryName
	EveryPrivilege
	ActsAsOthers
	ReachesEverybody // a mapping that everybody matches
	AdministersSecurity
)

// gravity is for what a role allows.
func (p Permission) gravity() Gravity {
	hasPrivilege := func(privilege string) bool { return slices.Contains(p.Privileges, privilege) }
	isOnIndices := IndexPrivilege <= p.Kind && p.Kind <= QueryRewrites
	switch {
	case p.Kind == ManageApplications, p.Kind == ManageRoles, p.Kind == UnknownGlobal,
		p.Kind == ClusterPrivilege && administersSecurityWith(p.Privileges[0]):
		return AdministersSecurity
	case p.Kind == RunAs:
		return ActsAsOthers
	case p.Kind == IndexPrivilege && hasPrivilege("all"),
		p.Kind == ApplicationPrivilege && (hasPrivilege("all") || hasPrivilege("*")):
		return EveryPrivilege
	case isOnIndices && slices.Contains(p.Names, "*"):
		return EveryName
	case slices.Contains([]Kind{AllDocuments, AllFields, Updates, AliasingAndCloning, QueryRewrites}, p.Kind):
		return LiftsLimit
	default:
		return Ordinary
	}
}
