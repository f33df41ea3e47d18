package access_test

import (
	"flag"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	_ = flag.Set("rapid.checks", "400")
	m.Run()
}

func some(choices ...string) *rapid.Generator[[]string] {
	return rapid.SliceOfN(rapid.SampledFrom(choices), 1, 2)
}

// drawer draws roles, and edits of them.
type drawer struct {
	*rapid.T
	names *rapid.Generator[[]string]
}

var (
	wildcards    = strings.Fields("a b ab .a a* ab* *b a? a?* ?* *a* .* *")
	someIndexing = some(append(slices.Sorted(maps.Keys(actionsOf)), "none")...)
	someCluster  = some(slices.Sorted(maps.Keys(clusterActionsOf))...)
	someAliases  = some("a", "b", "a*", "*")
	anyQuery     = rapid.SampledFrom(slices.Sorted(maps.Keys(matchedBy)))
)

func (d drawer) pick(choices int) int { return rapid.IntRange(0, choices-1).Draw(d.T, "choice") }

// editEntry changes one key of an entry, or with every true all of them.
func (d drawer) editEntry(e role.IndexEntry, every bool) role.IndexEntry {
	edits := []func(){
		func() { e.Names = d.names.Draw(d.T, "names") },
		func() { e.Privileges = someIndexing.Draw(d.T, "privileges") },
		func() { e.Query = anyQuery.Draw(d.T, "query") },
		func() { e.AllowRestrictedIndices = d.pick(3) == 2 },
		func() {
			if e.FieldSecurity = nil; d.pick(2) == 1 {
				e.FieldSecurity = &role.FieldSecurity{Grant: d.names.Draw(d.T, "grant"), Except: d.names.Draw(d.T, "except")[1:]}
			}
		},
	}
	if e.Clusters != nil {
		edits = append(edits, func() { e.Clusters = someAliases.Draw(d.T, "clusters") })
	}
	if !every {
		edits = edits[d.pick(len(edits)):][:1]
	}
	for _, edit := range edits {
		edit()
	}
	return e
}

func (d drawer) editEntries(entries []role.IndexEntry, blank role.IndexEntry) []role.IndexEntry {
	if len(entries) == 0 {
		return []role.IndexEntry{d.editEntry(blank, true), d.editEntry(blank, true), d.editEntry(blank, true)}[d.pick(3):]
	}
	entries = slices.Clone(entries)
	switch i := d.pick(len(entries)); d.pick(5) {
	case 0, 1:
		entries[i] = d.editEntry(entries[i], false)
	case 2:
		entries = append(entries, d.editEntry(entries[i], false))
	case 3:
		entries = slices.Delete(entries, i, i+1)
	default: // split
		entries = append(entries, entries[i])
		entries[i].Names, entries[len(entries)-1].Names = entries[i].Names[:1], entries[i].Names[len(entries[i].Names)-1:]
	}
	return entries
}

func (d drawer) edit(r role.Role, section int) role.Role {
	switch names := d.names.Draw(d.T, "names"); section {
	case 0, 1, 2, 3:
		r.Indices = d.editEntries(r.Indices, role.IndexEntry{})
	case 4, 5:
		r.RemoteIndices = d.editEntries(r.RemoteIndices, role.IndexEntry{Clusters: []string{}})
	case 6:
		r.Cluster = someCluster.Draw(d.T, "cluster")
	case 7:
		r.RunAs = names
		r.Global, _ = jsontree.Parse(`{"application":{"manage":{"applications":` + jsontree.ArrayOf(d.names.Draw(d.T, "applications"), jsontree.NewString).String() + `}}}`)
	case 8:
		r.RemoteCluster = []role.RemoteClusterEntry{{Clusters: names, Privileges: some("monitor_enrich", "monitor_stats").Draw(d.T, "privileges")}}
	default:
		r.Applications = []role.ApplicationEntry{{Application: "shop", Resources: names, Privileges: some("buy", "sell").Draw(d.T, "privileges")}}
	}
	return r
}

// isNotAGuess leaves out the guarded requests that an unknown privilege might come with.
func isNotAGuess(reason access.Reason) bool {
	isGuarded := reason.Kind == access.Updates || reason.Kind == access.AliasingAndCloning || reason.Kind == access.QueryRewrites
	return !isGuarded || reason.Doubt != access.UnknownPrivilege
}

// checkEdits fails on any widening that Exceeds misses, and on any other edit that it flags.
func checkEdits(t *testing.T, patterns []string) {
	var widenings, others int
	rapid.Check(t, func(t *rapid.T) {
		d := drawer{t, some(patterns...)}
		section := d.pick(10)
		before := d.edit(d.edit(role.Role{}, section), section)
		after := d.edit(before, section)
		t.Logf("before: %s\nafter:  %s", before.Document(), after.Document())
		for _, pair := range [][2]role.Role{{after, before}, {before, after}} {
			reasons := access.Gains(pair[1], pair[0], nil)
			switch gained := evaluate(pair[0]).beyond(evaluate(pair[1])); {
			case gained != "" && len(reasons) == 0:
				t.Fatalf("%s gains %q, and no reason was given", pair[0].Document(), gained)
			case gained != "":
				widenings++
			case slices.ContainsFunc(reasons, isNotAGuess):
				t.Fatalf("%s allows nothing new, and was flagged: %q", pair[0].Document(), report.Sentences(reasons))
			case !before.Same(after):
				others++
			}
		}
	})
	t.Logf("%d widenings, all found; %d edits that allow nothing new, none flagged", widenings, others)
}

var wildcardsAndRegexes = append([]string{"/a.*/", "/ab?/", "/.*b/", "/[ab]+/", "/[^a].*/", "/a|b.?/", "_a", "_id", "_*"}, wildcards...)

func TestExact(t *testing.T) {
	for name, patterns := range map[string][]string{"wildcards": wildcards, "regular expressions too": wildcardsAndRegexes} {
		t.Run(name, func(t *testing.T) { checkEdits(t, patterns) })
	}
}
