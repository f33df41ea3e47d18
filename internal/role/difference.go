package role

import (
	"slices"

	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
)

// sections are the keys of a role. Each has a way to leave out all the others, which also says if anything is left.
var sections = []struct {
	key  string
	only func(Role) (section Role, isThere bool)
}{
	{"description", func(r Role) (Role, bool) { return Role{Description: r.Description}, r.Description != "" }},
	{"cluster", func(r Role) (Role, bool) { return Role{Cluster: r.Cluster}, r.Cluster != nil }},
	{"run_as", func(r Role) (Role, bool) { return Role{RunAs: r.RunAs}, r.RunAs != nil }},
	{"indices", func(r Role) (Role, bool) { return Role{Indices: r.Indices}, r.Indices != nil }},
	{"remote_indices", func(r Role) (Role, bool) {
		return Role{RemoteIndices: r.RemoteIndices}, r.RemoteIndices != nil
	}},
	{"applications", func(r Role) (Role, bool) { return Role{Applications: r.Applications}, r.Applications != nil }},
	{"remote_cluster", func(r Role) (Role, bool) {
		return Role{RemoteCluster: r.RemoteCluster}, r.RemoteCluster != nil
	}},
	{"metadata", func(r Role) (Role, bool) { return Role{Metadata: r.Metadata}, r.Metadata.Kind != jsontree.Absent }},
	{"global", func(r Role) (Role, bool) { return Role{Global: r.Global}, r.Global.Kind != jsontree.Absent }},
}

// DifferingKeys lists the keys in which a role is the Same as none of the others.
func DifferingKeys(r Role, others ...Role) (keys []string) {
	for _, section := range sections {
		own, isInOwn := section.only(r)
		hasSameSection := func(other Role) bool {
			theirs, isInTheirs := section.only(other)
			isInNeither := !isInOwn && !isInTheirs // as with most keys, and Same is slow to say so
			return isInNeither || own.Same(theirs)
		}
		if !slices.ContainsFunc(others, hasSameSection) {
			keys = append(keys, section.key)
		}
	}
	return keys
}

// Differences gives the DifferingKeys, each with its value in both roles.
func (r Role) Differences(other Role) (differences []item.Difference) {
	inA, inB := r.Document(), other.Document()
	for _, key := range DifferingKeys(r, other) {
		differences = append(differences, item.Difference{Key: key, A: inA.Get(key), B: inB.Get(key)})
	}
	return differences
}

// MergeKeepsRemoved reports whether a bulk put of next over stored would leave something in
// place that next has dropped: the server merges objects key by key.
func MergeKeepsRemoved(stored, next Role) bool {
	return dropsKey(stored.Metadata, next.Metadata) || dropsKey(stored.Global, next.Global)
}

func dropsKey(stored, next jsontree.Value) bool {
	if next.Kind != jsontree.Object && next.Kind != jsontree.Absent {
		return false // replaced as a whole
	}
	return slices.ContainsFunc(stored.Members, func(m jsontree.Member) bool {
		kept := next.Get(m.Key)
		return kept.Kind == jsontree.Absent || dropsKey(m.Value, kept)
	})
}

// CouldMean reports whether a document in which null stands for an unknown value
// could turn out the Same as a whole one. Where it cannot tell, it says that it could.
func CouldMean(partial, whole jsontree.Value) bool { return couldMean(partial, whole, meaningOfRole) }

func couldMean(partial, whole jsontree.Value, of meaning) bool {
	switch {
	case partial.Kind == jsontree.Null:
		return true
	case !holdsNull(partial):
		return of(partial) == of(whole)
	case partial.Kind == jsontree.Array:
		return itemsCouldMean(partial.Items, whole.Items, of.itemAmongOthers())
	}
	for _, m := range slices.Concat(partial.Members, whole.Members) {
		if !couldMean(partial.Get(m.Key), whole.Get(m.Key), of.key(m.Key)) {
			return false
		}
	}
	return true
}

// itemsCouldMean needs each partial item to be among the whole ones, and enough open items to supply the rest.
func itemsCouldMean(partial, whole []jsontree.Value, of meaning) bool {
	inWhole, missing := meanings(whole, of), meanings(whole, of)
	open := 0
	for _, item := range partial {
		if holdsNull(item) {
			if !slices.ContainsFunc(whole, func(other jsontree.Value) bool { return couldMean(item, other, of) }) {
				return false
			}
			open++
			continue
		}
		if !inWhole[of(item)] {
			return false
		}
		delete(missing, of(item))
	}
	return len(missing) <= open
}

// itemAmongOthers is like item, but keeps an entry from being read as a role's only one, which may be Void.
func (of meaning) itemAmongOthers() meaning {
	return func(v jsontree.Value) string { return of(jsontree.NewArray(v, v)) }
}

func holdsNull(v jsontree.Value) bool {
	return v.Kind == jsontree.Null || slices.ContainsFunc(v.Items, holdsNull) ||
		slices.ContainsFunc(v.Members, func(m jsontree.Member) bool { return holdsNull(m.Value) })
}
