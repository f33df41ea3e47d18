package role

import (
	"slices"

	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
)

// sections are the keys of a role, each with a way to leave out all the others.
var sections = []struct {
	key  string
	only func(Role) Role
}{
	{"description", func(r Role) Role { return Role{Description: r.Description} }},
	{"cluster", func(r Role) Role { return Role{Cluster: r.Cluster} }},
	{"run_as", func(r Role) Role { return Role{RunAs: r.RunAs} }},
	{"indices", func(r Role) Role { return Role{Indices: r.Indices} }},
	{"remote_indices", func(r Role) Role { return Role{RemoteIndices: r.RemoteIndices} }},
	{"applications", func(r Role) Role { return Role{Applications: r.Applications} }},
	{"remote_cluster", func(r Role) Role { return Role{RemoteCluster: r.RemoteCluster} }},
	{"metadata", func(r Role) Role { return Role{Metadata: r.Metadata} }},
	{"global", func(r Role) Role { return Role{Global: r.Global} }},
}

// DifferingKeys lists the keys in which a role is the Same as none of the others.
func DifferingKeys(r Role, others ...Role) (keys []string) {
	for _, section := range sections {
		own := section.only(r)
		if !slices.ContainsFunc(others, func(other Role) bool { return own.Same(section.only(other)) }) {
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
