package role

import (
	"slices"

	"terraform-provider-esroles/internal/jsontree"
)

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
