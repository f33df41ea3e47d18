// Package lists has the few loops over lists and maps that the standard library lacks.
package lists

import (
	"cmp"
	"maps"
	"slices"
)

// Filter gives the items that pass the test.
func Filter[S ~[]T, T any](items S, test func(T) bool) (passed S) {
	for _, item := range items {
		if test(item) {
			passed = append(passed, item)
		}
	}
	return passed
}

// All reports whether every item passes the test. It is true of an empty list.
func All[S ~[]T, T any](items S, test func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !test(item) })
}

// SortedKeys gives the keys of a map, sorted.
func SortedKeys[M ~map[string]V, V any](m M) []string { return slices.Sorted(maps.Keys(m)) }

// SortedSet gives the items of all the lists, sorted and without repeats.
func SortedSet(lists ...[]string) []string {
	all := slices.Concat(lists...)
	slices.Sort(all)
	return slices.Compact(all)
}

// SortedByText is stable, and makes each text only once.
func SortedByText[T any](items []T, text func(T) string) []T {
	if len(items) < 2 {
		return items
	}
	texts, positions := make([]string, len(items)), make([]int, len(items))
	for i, item := range items {
		texts[i], positions[i] = text(item), i
	}
	slices.SortFunc(positions, func(a, b int) int { return cmp.Or(cmp.Compare(texts[a], texts[b]), a-b) })
	sorted := make([]T, len(items))
	for i, position := range positions {
		sorted[i] = items[position]
	}
	return sorted
}

// GroupBy gathers the items that share a key, in the order in which keys first appear.
func GroupBy[T any, K comparable](items []T, key func(T) K) (groups [][]T) {
	position := map[K]int{}
	for _, item := range items {
		k := key(item)
		if _, found := position[k]; !found {
			position[k], groups = len(groups), append(groups, nil)
		}
		groups[position[k]] = append(groups[position[k]], item)
	}
	return groups
}

// DistinctBy keeps the first of the items that share a key.
func DistinctBy[T any, K comparable](items []T, key func(T) K) []T {
	if len(items) < 2 {
		return items
	}
	seen := map[K]bool{}
	kept := make([]T, 0, len(items))
	for _, item := range items {
		if k := key(item); !seen[k] {
			seen[k] = true
			kept = append(kept, item)
		}
	}
	return kept
}

// Distinct keeps the first of the items that are equal.
func Distinct[T comparable](items []T) []T { return DistinctBy(items, func(item T) T { return item }) }

// HasSorted reports whether a sorted list has a text.
func HasSorted(sorted []string, text string) bool {
	_, found := slices.BinarySearch(sorted, text)
	return found
}
