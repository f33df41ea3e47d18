package role

import (
	"slices"

	"terraform-provider-esroles/internal/jsontree"
)

// Difference is a key of a role that means one thing in A and another in B.
type Difference struct {
	Key  string
	A, B jsontree.Value
}

// Differences lists the keys in which two roles are not the Same.
func Differences(a, b Role) []Difference {
	written := [2]jsontree.Value{a.Document(), b.Document()}
	meant := [2]jsontree.Value{a.canonical().Document(), b.canonical().Document()}
	var differences []Difference
	for _, key := range roleKeys {
		if meant[0].Get(key).String() != meant[1].Get(key).String() {
			differences = append(differences, Difference{key, written[0].Get(key), written[1].Get(key)})
		}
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
