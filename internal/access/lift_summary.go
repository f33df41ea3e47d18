package access

import (
	"reflect"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// summary is an indexGrant as text that is quick to compare: the documents and fields that it shows, or would show if
// it were pooled with one that reads.
type summary struct {
	shape
	queries string // empty for all documents
	names   []string
}

// shape is the part of a summary that many roles have in common.
type shape struct {
	isRemote bool
	key      string
	reads    bool
	fields   string // empty for all fields
}

// summarise leaves out the grants that read without limits. They have no limit to lift, and already show all that they
// could add to another.
func summarise(r role.Role) (summaries []summary) {
	remote := inEffect(r.RemoteIndices)
	grants := slices.Concat(pool(inEffect(r.Indices), fromCandidate), pool(remote, fromCandidate))
	for _, e := range remote { // a cluster may get one of the entries on some names, and not the others
		grants = append(grants, pool([]role.IndexEntry{e}, fromCandidate)...)
	}
	for _, g := range grants {
		first := g.entries[0]
		s := summary{shape{isRemote: first.Clusters != nil, key: g.key, reads: g.grants("read")}, "", first.Names}
		var queries []string
		for _, e := range g.entries {
			queries = append(queries, e.Query)
		}
		if !slices.Contains(queries, "") {
			s.queries = strings.Join(queries, "\n")
		}
		if g.hidesFields() {
			for _, e := range g.entries {
				s.fields += diag.List(e.FieldSecurity.Grant) + " except " + diag.List(e.FieldSecurity.Except) + "\n"
			}
		}
		if !s.reads {
			summaries = append(summaries, s)
		}
		// A grant of only some reads, such as one action, counts both as a reader and as none.
		s.reads = s.reads || slices.ContainsFunc(g.privileges, readsDocuments)
		if isLimited := s.queries != "" || s.fields != ""; s.reads && isLimited {
			summaries = append(summaries, s)
		}
	}
	return summaries
}

func (e Edit) keepsRemotes() bool {
	return reflect.DeepEqual(e.Before.RemoteIndices, e.After.RemoteIndices)
}

func (e Edit) keepsIndices() bool {
	return e.keepsRemotes() && reflect.DeepEqual(e.Before.Indices, e.After.Indices)
}

// newAmong takes the summaries of the role after the edit, and gives those that it did not have before.
func (e Edit) newAmong(after []summary) []summary {
	before := summarise(e.Before)
	return lists.Filter(after, func(s summary) bool {
		isSame := func(old summary) bool { return old.shape == s.shape && old.queries == s.queries }
		mayGoToOtherClusters := s.isRemote && !e.keepsRemotes()
		return mayGoToOtherClusters || !slices.ContainsFunc(before, isSame)
	})
}

// mayCombine reports whether two grants, on names that may overlap, could show more together. There are two ways: the
// server pools a reader with any entry on the same names, and it shows the fields of one reader in the documents of
// another.
func (s shape) mayCombine(other shape) bool {
	if s.reads && other.reads {
		return s.isRemote == other.isRemote && s.fields != other.fields
	}
	return s.isRemote == other.isRemote && s.key == other.key && s.reads != other.reads
}

// liftWith gives the lift that a grant may cause with a grant of another role, if there is one. It names no role.
func (s summary) liftWith(other summary) (Lift, bool) {
	limited, lifting := other, s
	if !other.reads {
		limited, lifting = s, other
	}
	lift := Lift{
		IsOwn: !other.reads, Names: limited.names,
		LiftsFilter:    limited.queries != "" && limited.queries != lifting.queries,
		LiftsFieldList: limited.fields != "" && limited.fields != lifting.fields,
	}
	readSameDocuments := lifting.reads && limited.queries == lifting.queries
	return lift, (lift.LiftsFilter || lift.LiftsFieldList) && !readSameDocuments
}
