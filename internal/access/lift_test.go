package access

import (
	"testing"

	"pgregory.net/rapid"

	"terraform-provider-esroles/internal/role"
)

// anyEntries are drawn from few names, so that those of two roles often fuse.
func anyEntries(isRemote bool) *rapid.Generator[role.Role] {
	entry := rapid.Custom(func(t *rapid.T) role.IndexEntry {
		e := role.IndexEntry{
			Names:      rapid.SampledFrom([][]string{{"a*"}, {"a"}, {"a", "b"}, {"/a.*/"}}).Draw(t, "names"),
			Privileges: []string{rapid.SampledFrom([]string{"read", "create_doc", "all", "write", "view_index_metadata", "manage"}).Draw(t, "privilege")},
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
	return rapid.Map(rapid.SliceOfN(entry, 0, 2), func(entries []role.IndexEntry) role.Role {
		if isRemote {
			return role.Role{RemoteIndices: entries}
		}
		return role.Role{Indices: entries}
	})
}

func TestEveryLiftIsFound(t *testing.T) {
	var found, needless int
	rapid.Check(t, func(t *rapid.T) {
		anyRole := anyEntries(rapid.IntRange(0, 3).Draw(t, "section") == 3)
		x := Edit{anyRole.Draw(t, "x before"), anyRole.Draw(t, "x after")}
		y := Edit{Before: anyRole.Draw(t, "y before")}
		if y.After = y.Before; rapid.Bool().Draw(t, "both are edited") {
			y.After = anyRole.Draw(t, "y after")
		}
		gained := evaluate(x.After, y.After).beyondEach([]evaluator{evaluate(x.Before, y.Before), evaluate(x.After), evaluate(y.After)})
		switch lifts := FindLifts(map[string]Edit{"x": x, "y": y}, []string{"x", "y"}); {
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
