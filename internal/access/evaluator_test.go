package access

import (
	"math/big"
	"regexp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/role"
)

// This file is a second account of what a role allows, sharing no code with the
// package: it tries every request in a small universe, the way the server would.

// universe has names long enough to tell apart any patterns that the test draws.
var universe = func() []string {
	names := []string{""}
	for i := 0; len(names[i]) < 4; i++ {
		for _, letter := range "ab.x" {
			names = append(names, names[i]+string(letter))
		}
	}
	return append(names, "_id")
}()

var actionsOf = map[string]string{
	"all":        "search get-mapping put-new put-any update bulk delete stats admin future",
	"read":       "search",
	"write":      "put-new put-any update delete bulk",
	"index":      "put-new put-any update",
	"create":     "put-new put-any",
	"create_doc": "put-new",
	"delete":     "delete",
	"manage":     "get-mapping stats admin",
	"monitor":    "stats",
	"future":     "future",

	"view_index_metadata": "get-mapping",
}

var clusterActionsOf = map[string]string{
	"all":             "health ml-stats ml-put settings get-user put-user key other",
	"manage":          "health ml-stats ml-put settings",
	"monitor":         "health ml-stats",
	"manage_ml":       "ml-stats ml-put",
	"monitor_ml":      "ml-stats",
	"manage_security": "get-user put-user key",
	"read_security":   "get-user",
	"manage_api_key":  "key",
}

var matchCache = map[string][]bool{}

// matches tells whether a pattern matches the name at a position of the universe.
// The regular expressions that the test draws mean the same to Go and to Lucene.
func matches(patterns []string, name int) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		if matchCache[pattern] == nil {
			expression := strings.NewReplacer(".", `\.`, "*", ".*", "?", ".").Replace(pattern)
			if strings.HasPrefix(pattern, "/") {
				expression = strings.Trim(pattern, "/")
			}
			compiled := regexp.MustCompile("^(?:" + expression + ")$")
			for _, candidate := range universe {
				matchCache[pattern] = append(matchCache[pattern], compiled.MatchString(candidate))
			}
		}
		return matchCache[pattern][name]
	})
}

// sight is the documents and the fields that a request can reach, each as a set of bits.
type sight struct{ documents, fields big.Int }

type evaluator struct {
	flat    map[string]bool
	indices map[string]*sight
}

func evaluate(r role.Role) evaluator {
	e := evaluator{map[string]bool{}, map[string]*sight{}}
	for _, privilege := range r.Cluster {
		for action := range strings.FieldsSeq(clusterActionsOf[privilege]) {
			e.flat["cluster "+action] = true
		}
	}
	globals, _ := r.Globals()
	for name, text := range universe {
		allow := func(what string, patterns, privileges []string) {
			for _, privilege := range privileges {
				if matches(patterns, name) {
					e.flat[what+" "+privilege+" "+text] = true
				}
			}
		}
		allow("run as", r.RunAs, []string{""})
		allow("global", globals.ManageApplications, []string{""})
		for _, entry := range r.RemoteCluster {
			allow("remote cluster", entry.Clusters, entry.Privileges)
		}
		for _, entry := range r.Applications {
			allow(entry.Application, entry.Resources, entry.Privileges)
		}
	}
	e.addIndices("local", unlessDenied(r.Indices))
	for _, alias := range []string{"a", "ab", "b", "x"} {
		e.addIndices(alias, slices.DeleteFunc(slices.Clone(unlessDenied(r.RemoteIndices)), func(entry role.IndexEntry) bool {
			return !matches(entry.Clusters, slices.Index(universe, alias))
		}))
	}
	return e
}

func unlessDenied(entries []role.IndexEntry) []role.IndexEntry {
	if len(entries) == 1 && entries[0].Privileges[0] == "none" {
		return nil
	}
	return entries
}

func (e evaluator) addIndices(cluster string, entries []role.IndexEntry) {
	for _, entry := range entries {
		seen := sightOf(entry, entries)
		for name, text := range universe {
			if !matches(entry.Names, name) {
				continue
			}
			// Any name with a leading dot might be a system index.
			targets := []string{cluster + " " + text}
			if entry.AllowRestrictedIndices && strings.HasPrefix(text, ".") {
				targets = append(targets, cluster+" system "+text)
			}
			for _, privilege := range entry.Privileges {
				for action := range strings.FieldsSeq(actionsOf[privilege]) {
					for _, target := range targets {
						e.see(target+" "+action, seen)
					}
				}
			}
		}
	}
}

func (e evaluator) see(request string, seen *sight) {
	if e.indices[request] == nil {
		e.indices[request] = &sight{}
	}
	all := e.indices[request]
	all.documents.Or(&all.documents, &seen.documents)
	all.fields.Or(&all.fields, &seen.fields)
}

// One document matches only the first query, one only the second, and one neither.
var documentsOf = map[string]int64{`{"term":{"f":1}}`: 0b001, `{"term":{"f":2}}`: 0b010, "": 0b111}

// sightOf pools the documents and fields of all entries on the same names as entry.
func sightOf(entry role.IndexEntry, entries []role.IndexEntry) *sight {
	seen := &sight{}
	sameNames := func(a, b []string) bool {
		return !slices.ContainsFunc(a, func(name string) bool { return !slices.Contains(b, name) })
	}
	for _, other := range entries {
		if other.AllowRestrictedIndices != entry.AllowRestrictedIndices || !sameNames(entry.Names, other.Names) || !sameNames(other.Names, entry.Names) {
			continue
		}
		seen.documents.Or(&seen.documents, big.NewInt(documentsOf[other.Query]))
		for field, text := range universe {
			if fs := other.FieldSecurity; fs == nil || (matches(fs.Grant, field) || text == "_id") && !matches(fs.Except, field) {
				seen.fields.SetBit(&seen.fields, field, 1)
			}
		}
	}
	return seen
}

// beyond gives a request that e allows and limit does not, or "".
func (e evaluator) beyond(limit evaluator) string {
	for request := range e.flat {
		if !limit.flat[request] {
			return request
		}
	}
	var extra big.Int
	for request, seen := range e.indices {
		before := limit.indices[request]
		if before == nil || extra.AndNot(&seen.documents, &before.documents).Sign() != 0 || extra.AndNot(&seen.fields, &before.fields).Sign() != 0 {
			return request
		}
	}
	return ""
}
