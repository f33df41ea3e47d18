package access

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// Cancellation is a query or field security that another entry of the same role takes away.
type Cancellation struct {
	Cause CancellationCause
	// List is indices or remote_indices. In it, Entry has the limit, and By takes it away.
	List      diag.Path
	Entry, By int
	// Place is where the limit is within the Entry.
	Place diag.Path
	// Name is the field of FieldShown, or an index that both entries of LimitsCancelEachOther match.
	Name string

	// mayBeMeant means that it could be a deliberate exception for some remote clusters.
	// It is then reported only if it holds on all of them.
	mayBeMeant bool
}

// CancellationCause is how one entry takes away the limit of another.
type CancellationCause int

const (
	PooledWithUnlimited   CancellationCause = iota // it has the same names, and lacks the limit
	CoveredByUnlimited                             // it reads the same indices without the limit
	FieldShown                                     // it shows a field that the other's except hides
	LimitsCancelEachOther                          // one limits only documents, and the other only fields
)

// Cancellations finds the document filters and the field security that other entries of the role take away.
// It leaves out entries with an unknown part. Unlike a comparison, it is silent about what it cannot decide.
func Cancellations(r role.Role, unknown []diag.Path) (all []Cancellation) {
	for _, list := range []entryList{{diag.At("indices"), r.Indices}, {diag.At("remote_indices"), r.RemoteIndices}} {
		if len(list.entries) < 2 || !slices.ContainsFunc(list.entries, hasLimit) {
			continue
		}
		find := list.cancellationsAmong
		if list.path.Equal(diag.At("remote_indices")) {
			find = list.remoteCancellations
		}
		found := find(list.known(unknown), budgetFor(r))
		slices.SortStableFunc(found, func(a, b Cancellation) int { return cmp.Compare(a.Entry, b.Entry) })
		for _, c := range found {
			c.List = list.path
			all = append(all, c)
		}
	}
	return all
}

type entryList struct {
	path    diag.Path
	entries []role.IndexEntry
}

func (l entryList) known(unknown []diag.Path) (positions []int) {
	for i := range l.entries {
		if !slices.ContainsFunc(unknown, func(path diag.Path) bool { return path.Within(l.path.Index(i)) }) {
			positions = append(positions, i)
		}
	}
	return positions
}

// remoteCancellations takes each pattern of cluster aliases, with the entries that are surely sent to all its
// clusters.
func (l entryList) remoteCancellations(positions []int, budget *work.Budget) (found []Cancellation) {
	var aliases table[int]
	for _, i := range positions {
		aliases.add(otherPatterns(lists.SortedSet(l.entries[i].Clusters)), surelyMatched, i)
	}
	type limitPlace struct {
		entry int
		place string
	}
	clustersCancelledOn, reported := map[limitPlace]int{}, map[limitPlace]bool{}
	for _, alias := range aliases.rows {
		rows, err := aliases.lookUp(alias.Pattern, budget)
		if err != nil {
			break
		}
		sent := map[int]bool{}
		for _, i := range entriesOf(worstCaseRows(alias.Pattern, rows)) {
			sent[i] = true
		}
		for _, c := range l.cancellationsAmong(slices.Sorted(maps.Keys(sent)), budget) {
			key, clusters := limitPlace{c.Entry, c.Place.String()}, lists.SortedSet(l.entries[c.Entry].Clusters)
			if slices.Contains(clusters, alias.String()) {
				clustersCancelledOn[key]++
			}
			isSurelyAMistake := !c.mayBeMeant || clustersCancelledOn[key] == len(clusters)
			if isSurelyAMistake && !reported[key] {
				found, reported[key] = append(found, c), true
			}
		}
	}
	return found
}

// mayShareIndices spares most roles the search, without parsing a pattern. Two can only match the same index if the
// text before the first wildcard of one starts with that of the other.
func mayShareIndices(entries []role.IndexEntry) bool {
	var starts []string
	for _, e := range entries {
		for _, name := range e.Names {
			starts = append(starts, name[:strings.IndexAny(name+"*", `*?\/`)])
		}
	}
	slices.Sort(starts)
	for i := 1; i < len(starts); i++ {
		if strings.HasPrefix(starts[i], starts[i-1]) {
			return true
		}
	}
	return false
}
