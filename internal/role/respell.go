package role

import (
	"slices"

	"terraform-provider-esroles/internal/jsontree"
)

// Respell gives the document of current in the order and spelling of an older
// document, so that a diff of the two shows only what really changed.
func Respell(old jsontree.Value, current Role) jsontree.Value {
	plain := current.Document()
	spelled := jsontree.NewObject(slices.Clone(plain.Members)...)
	for i, m := range spelled.Members {
		if alias, ok := aliases[m.Key]; ok && old.Get(alias).IsSet() {
			spelled.Members[i].Key = alias
		}
	}
	spelled = respell(old, spelled, meaningOfRole)
	// Keeping the old order can move a leading none, which changes the meaning.
	if parsed, problems := Parse(spelled); len(problems) > 0 || !parsed.Same(current) {
		return plain
	}
	return spelled
}

// meaning gives equal texts for values that mean the same at one place in a role. It reads
// the value as a role with nothing else in it, so that the rules of Same apply at every depth.
type meaning func(jsontree.Value) string

func meaningOfRole(document jsontree.Value) string {
	parsed, _ := Parse(document)
	return parsed.canonical().Document().String()
}

func (of meaning) key(key string) meaning {
	return func(v jsontree.Value) string { return of(jsontree.NewObject(member(key, v))) }
}

func (of meaning) item() meaning {
	return func(v jsontree.Value) string { return of(jsontree.NewArray(v)) }
}

func respell(old, current jsontree.Value, of meaning) jsontree.Value {
	switch {
	case of(old) == of(current):
		return old
	case old.Kind == jsontree.Object && current.Kind == jsontree.Object:
		return respellObject(old, current, of)
	case old.Kind == jsontree.Array && current.Kind == jsontree.Array:
		return respellArray(old.Items, current.Items, of.item())
	default:
		return current
	}
}

func respellObject(old, current jsontree.Value, of meaning) jsontree.Value {
	var members []jsontree.Member
	for _, m := range old.Members {
		now, ofKey := current.Get(m.Key), of.key(m.Key)
		switch {
		case m.Key != "query" && m.Key != "metadata":
			now = respell(m.Value, now, ofKey)
		case ofKey(m.Value) == ofKey(now): // free-form JSON, in which the order of lists counts
			now = m.Value
		case m.Value.Kind == jsontree.Object && now.Kind == jsontree.String:
			if query, err := jsontree.Parse(now.Text); err == nil && query.Kind == jsontree.Object {
				now = query
			}
		}
		members = append(members, member(m.Key, now))
	}
	for _, m := range current.Members {
		if old.Get(m.Key).Kind == jsontree.Absent {
			members = append(members, m)
		}
	}
	return jsontree.NewObject(members...)
}

// respellArray keeps the surviving items where they were, puts an edited entry
// in the place of the one it resembles most, and appends the rest.
func respellArray(old, current []jsontree.Value, of meaning) jsontree.Value {
	items := slices.Clone(old)
	inOld, inCurrent := meanings(old, of), meanings(current, of)
	var vacant []vacancy
	for i, item := range old {
		if !inCurrent[of(item)] {
			items[i], vacant = jsontree.Value{}, append(vacant, vacancy{i, meaningsByKey(item, of)})
		}
	}
	for _, item := range current {
		switch {
		case inOld[of(item)]:
		case len(vacant) == 0:
			items = append(items, item)
		default:
			best := closest(meaningsByKey(item, of), vacant)
			place := vacant[best].place
			items[place] = respell(old[place], item, of)
			copy(vacant[1:], vacant[:best]) // moves only the few before it
			vacant = vacant[1:]
		}
	}
	isStillVacant := func(v jsontree.Value) bool { return v.Kind == jsontree.Absent }
	return jsontree.NewArray(slices.DeleteFunc(items, isStillVacant)...)
}

func meanings(items []jsontree.Value, of meaning) map[string]bool {
	all := make(map[string]bool, len(items))
	for _, item := range items {
		all[of(item)] = true
	}
	return all
}

// vacancy is the place of an old item that is gone.
type vacancy struct {
	place    int
	meanings map[string]string // of the item's keys
}

func meaningsByKey(item jsontree.Value, of meaning) map[string]string {
	byKey := make(map[string]string, len(item.Members))
	for _, m := range item.Members {
		byKey[m.Key] = of.key(m.Key)(m.Value)
	}
	return byKey
}

// closest gives the position in vacant of the old entry that shares the most keys with an item.
func closest(item map[string]string, vacant []vacancy) int {
	const maxCandidates = 20 // keeps a rewritten role with very many entries cheap
	best, bestScore := 0, 0
	for i, candidate := range vacant[:min(len(vacant), maxCandidates)] {
		score := 0
		for key, meant := range item {
			if candidate.meanings[key] == meant {
				score++
			}
		}
		if score > bestScore {
			best, bestScore = i, score
		}
	}
	return best
}
