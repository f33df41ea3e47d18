// Package role is the role value: how to read one from the API's JSON,
// compare two by meaning, merge several, and write one out again. The checks are in package lint.
package role

import (
	"iter"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
)

// Role is the body of an Elasticsearch role.
type Role struct {
	Description   string
	Cluster       []string
	RunAs         []string
	Indices       []IndexEntry
	RemoteIndices []IndexEntry
	Applications  []ApplicationEntry
	RemoteCluster []RemoteClusterEntry
	Metadata      jsontree.Value
	Global        jsontree.Value // without its padding
}

func (Role) Noun() string { return "role" }

func (Role) ParseText(text string) (Role, diag.Problems) { return ParseText(text) }

func (r Role) OwnedBy(owner string) Role {
	r.Metadata = item.WithOwner(r.Metadata, owner)
	return r
}

// IndexEntry is an entry of indices or of remote_indices.
type IndexEntry struct {
	Clusters               []string // nil in indices, never nil in remote_indices
	Names                  []string
	Privileges             []string
	Query                  string         // JSON text; empty for all documents
	FieldSecurity          *FieldSecurity // nil for all fields
	AllowRestrictedIndices bool
}

// FieldSecurity limits the fields of an entry. An empty Grant means no fields.
type FieldSecurity struct {
	Grant  []string
	Except []string
}

type ApplicationEntry struct {
	Application string
	Privileges  []string
	Resources   []string
}

type RemoteClusterEntry struct {
	Clusters   []string
	Privileges []string
}

// Void reports whether Elasticsearch skips these entries altogether,
// which it does to a sole entry whose first privilege is none.
func Void(entries []IndexEntry) bool {
	return len(entries) == 1 && len(entries[0].Privileges) > 0 && isNone(entries[0].Privileges[0])
}

// VoidsGrants reports whether being Void costs the entries a real privilege.
func VoidsGrants(entries []IndexEntry) bool {
	return Void(entries) && slices.ContainsFunc(entries[0].Privileges, func(p string) bool { return !isNone(p) })
}

func isNone(privilege string) bool { return strings.EqualFold(privilege, "none") }

// IndexEntries yields the local and then the remote index entries, each with its place.
func (r Role) IndexEntries() iter.Seq2[diag.Path, IndexEntry] {
	return func(yield func(diag.Path, IndexEntry) bool) {
		for i, e := range slices.Concat(r.Indices, r.RemoteIndices) {
			path := diag.At("indices").Index(i)
			if i >= len(r.Indices) {
				path = diag.At("remote_indices").Index(i - len(r.Indices))
			}
			if !yield(path, e) {
				return
			}
		}
	}
}

// LimitsFields reports whether the server counts the entry as using field security.
func (e IndexEntry) LimitsFields() bool {
	security := e.FieldSecurity
	if security == nil {
		return false
	}
	isNarrower := func(field string) bool { return field != "*" }
	return len(security.Except) > 0 || len(security.Grant) == 0 || slices.ContainsFunc(security.Grant, isNarrower)
}

// KibanaApplication is the name under which Kibana keeps its privileges, unless its index was renamed.
const KibanaApplication = "kibana-.kibana"
