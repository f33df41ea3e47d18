package role

import (
	"reflect"
	"slices"

	"terraform-provider-esroles/internal/jsontree"
)

// Difference is a key of a role that means one thing in A and another in B.
type Difference struct {
	Key  string
	A, B jsontree.Value
}

// UnlistedKey is the Key of a Difference that the roles' documents do not show.
const UnlistedKey = "unlisted field"

// sections are the fields of a Role, each with its key in a document.
var sections = []struct{ field, key string }{
	{"Description", "description"},
	{"Cluster", "cluster"},
	{"RunAs", "run_as"},
	{"Indices", "indices"},
	{"RemoteIndices", "remote_indices"},
	{"Applications", "applications"},
	{"RemoteCluster", "remote_cluster"},
	{"Metadata", "metadata"},
	{"Global", "global"},
}

// Differences gives the DifferingKeys, each with its value in both roles.
func Differences(a, b Role) (differences []Difference) {
	inA, inB := a.Document(), b.Document()
	for _, key := range DifferingKeys(a, b) {
		differences = append(differences, Difference{key, inA.Get(key), inB.Get(key)})
	}
	return differences
}

// DifferingKeys lists the keys in which two roles are not the Same. It is empty only if they are.
func DifferingKeys(a, b Role) (keys []string) {
	unlisted := false
	for _, section := range sections {
		inA, inB := fieldOf(&a, section.field), fieldOf(&b, section.field)
		if !reflect.DeepEqual(inA.Interface(), inB.Interface()) {
			onlyA, onlyB := roleWith(section.field, inA), roleWith(section.field, inB)
			switch {
			case Same(onlyA, onlyB):
			case differInIndexWords(onlyA, onlyB) || onlyA.canonicalText() != onlyB.canonicalText():
				keys = append(keys, section.key)
			default:
				unlisted = true
			}
		}
		inA.SetZero()
		inB.SetZero()
	}
	// All that is left of the roles is what sections does not list.
	if unlisted || !reflect.DeepEqual(a, b) {
		keys = append(keys, UnlistedKey)
	}
	return keys
}

func (r Role) canonicalText() string { return r.canonical().Document().String() }

// roleWith gives a role that has nothing but one field.
func roleWith(field string, value reflect.Value) Role {
	var r Role
	fieldOf(&r, field).Set(value)
	return r
}

func fieldOf(r *Role, name string) reflect.Value { return reflect.ValueOf(r).Elem().FieldByName(name) }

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
