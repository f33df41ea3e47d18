package role

import (
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
)

const unmergeableCategory = "the roles differ in the category %q, which this version cannot merge. " +
	"Leave it out of all but one."

// Merge gives one role that allows what a user who holds them all gets. The server puts their entries
// together, where they fuse as those of one role do. Of descriptions and metadata keys, the later wins.
func Merge(roles []Role) (Role, diag.Problems) {
	var merged Role
	var problems diag.Problems
	resolveCategory := func(category string, earlier, later jsontree.Value) jsontree.Value {
		return mergeCategory(&problems, category, earlier, later)
	}
	for _, r := range roles {
		if r.Description != "" {
			merged.Description = r.Description
		}
		merged.Cluster = append(merged.Cluster, r.Cluster...)
		merged.RunAs = append(merged.RunAs, r.RunAs...)
		if !Void(r.Indices) {
			merged.Indices = append(merged.Indices, r.Indices...)
		}
		if !Void(r.RemoteIndices) {
			merged.RemoteIndices = append(merged.RemoteIndices, r.RemoteIndices...)
		}
		merged.Applications = append(merged.Applications, r.Applications...)
		merged.RemoteCluster = append(merged.RemoteCluster, r.RemoteCluster...)
		merged.Metadata = mergeMembers(merged.Metadata, r.Metadata, keepLater)
		merged.Global = mergeMembers(merged.Global, r.Global, resolveCategory)
	}
	return merged, problems
}

// mergeMembers gives the keys of both objects, and calls resolve for one that is in both.
func mergeMembers(
	earlier, later jsontree.Value, resolve func(key string, earlier, later jsontree.Value) jsontree.Value,
) jsontree.Value {
	if later.IsEmpty() {
		return earlier
	}
	members := slices.Clone(earlier.Members)
	position := make(map[string]int, len(members))
	for i, m := range members {
		position[m.Key] = i
	}
	for _, m := range later.Members {
		if i, isInBoth := position[m.Key]; isInBoth {
			members[i].Value = resolve(m.Key, members[i].Value, m.Value)
		} else {
			members = append(members, m)
		}
	}
	return jsontree.NewObject(members...)
}

func keepLater(_ string, _, later jsontree.Value) jsontree.Value { return later }

func mergeCategory(problems *diag.Problems, category string, earlier, later jsontree.Value) jsontree.Value {
	understands := func(v jsontree.Value) bool {
		_, unread := Role{Global: jsontree.NewObject(member(category, v))}.Globals()
		return len(unread) == 0
	}
	switch {
	case earlier.Sorted().String() == later.Sorted().String():
		return earlier
	case understands(earlier) && understands(later):
		return joinLists("", earlier, later)
	default: // joining its lists might allow what neither role does
		problems.Add(diag.At("global"), unmergeableCategory, category)
		return earlier
	}
}

func joinLists(_ string, earlier, later jsontree.Value) jsontree.Value {
	if earlier.Kind == jsontree.Object {
		return mergeMembers(earlier, later, joinLists)
	}
	return distinct(jsontree.NewArray(slices.Concat(earlier.Items, later.Items)...))
}
