package access_test

import (
	"maps"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/role"
)

// anyEntries are drawn from few names, so that those of two roles often fuse.
func anyEntries(isRemote bool) *rapid.Generator[role.Role] {
	anyEntry := rapid.Custom(func(t *rapid.T) role.IndexEntry {
		e := role.IndexEntry{
			Names:      rapid.SampledFrom([][]string{{"a*"}, {"a"}, {"a", "b"}, {"/a.*/"}}).Draw(t, "names"),
			Privileges: []string{rapid.SampledFrom([]string{"read", "create_doc"}).Draw(t, "privilege")},
			Query:      rapid.SampledFrom([]string{"", f1, f2}).Draw(t, "query"),
		}
		if fields := rapid.SampledFrom([]string{"", "a", "b"}).Draw(t, "fields"); fields != "" {
			e.FieldSecurity = &role.FieldSecurity{Grant: []string{fields}}
		}
		if isRemote {
			e.Clusters = someAliases.Draw(t, "clusters")
		}
		return e
	})
	return rapid.Map(rapid.SliceOfN(anyEntry, 0, 2), func(entries []role.IndexEntry) role.Role {
		if isRemote {
			return role.Role{RemoteIndices: entries}
		}
		return role.Role{Indices: entries}
	})
}

// searchesOf keeps what a holder can read. A lift is not about mappings, or requests that limits make the server refuse.
func searchesOf(roles ...role.Role) evaluator {
	requests := evaluate(roles...).indices
	maps.DeleteFunc(requests, func(request string, _ *sight) bool { return !strings.HasSuffix(request, " search") })
	return evaluator{indices: requests}
}

func TestRemoteEntriesForOtherClustersHideNoLift(t *testing.T) {
	inEU, inUS := "'clusters':['eu']", "'clusters':['us']"
	remote := func(entries ...string) role.Role {
		return parse(t, "{'remote_indices':["+strings.Join(entries, ",")+"]}")
	}
	reader := remote(entry("a", "read", inEU, teamA), entry("a", "read", inUS))
	edits := map[string]access.Edit{"reader": {reader, reader}, "writer": {After: remote(entry("a", "write", inEU))}}
	if lifts := access.FindLifts(edits, []string{"writer"})["writer"]; len(lifts) != 1 {
		t.Errorf("got %v", lifts)
	}
}

func TestEveryLiftIsFound(t *testing.T) {
	var found, needless int
	rapid.Check(t, func(t *rapid.T) {
		anyRole := anyEntries(rapid.IntRange(0, 3).Draw(t, "section") == 3)
		x := access.Edit{anyRole.Draw(t, "x before"), anyRole.Draw(t, "x after")}
		y := access.Edit{Before: anyRole.Draw(t, "y before")}
		if y.After = y.Before; rapid.Bool().Draw(t, "both are edited") {
			y.After = anyRole.Draw(t, "y after")
		}
		gained := searchesOf(x.After, y.After).beyondEach([]evaluator{evaluate(x.Before, y.Before), evaluate(x.After), evaluate(y.After)})
		switch lifts := access.FindLifts(map[string]access.Edit{"x": x, "y": y}, []string{"x", "y"}); {
		case gained != "" && len(lifts) == 0:
			t.Fatalf("together they gain %q:\nx: %s\nto %s\ny: %s\nto %s",
				gained, x.Before.Document(), x.After.Document(), y.Before.Document(), y.After.Document())
		case gained != "":
			found++
		case len(lifts) > 0:
			needless++
		}
	})
	t.Logf("%d lifts, all found; %d more reported", found, needless)
}
