package access_test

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
	return append(names, "_id", "_a", "_x")
}()

var actionsOf = map[string]string{
	"all":        "search get get-mapping put-new put-any update bulk write-other delete stats recovery admin future",
	"read":       "search get",
	"write":      "put-new put-any update delete bulk write-other",
	"index":      "put-new put-any update bulk",
	"create":     "put-new put-any bulk",
	"create_doc": "put-new bulk",
	"delete":     "delete bulk",
	"manage":     "get-mapping stats recovery admin",
	"monitor":    "stats recovery",
	"future":     "future",

	"view_index_metadata":      "get-mapping",
	"indices:data/read/search": "search",
	"indices:monitor/stats":    "stats",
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
// Each field has two bits: for a server that shows all with an underscore unasked, and one that shows only _id.
type sight struct {
	documents, fields big.Int
	lacksQuery        bool
}

func (s *sight) with(other *sight) *sight {
	if other == nil || other == s {
		return s
	}
	both := &sight{lacksQuery: s.lacksQuery || other.lacksQuery}
	both.documents.Or(&s.documents, &other.documents)
	both.fields.Or(&s.fields, &other.fields)
	return both
}

func (s *sight) isUnlimited() bool {
	return s.lacksQuery && new(big.Int).AndNot(everyField, &s.fields).Sign() == 0
}

var everyField = func() *big.Int {
	bits := new(big.Int)
	for field := range universe {
		bits.SetBit(bits, 2*field, 1)
	}
	return bits
}()

type evaluator struct {
	flat    map[string]bool
	indices map[string]*sight
}

// evaluate gives what a user with these roles may do.
func evaluate(roles ...role.Role) evaluator {
	e := evaluator{map[string]bool{}, map[string]*sight{}}
	var local, remote []role.IndexEntry
	for _, r := range roles {
		e.addFlat(r)
		local, remote = append(local, unlessDenied(r.Indices)...), append(remote, unlessDenied(r.RemoteIndices)...)
	}
	e.addIndices("local", local)
	for _, alias := range []string{"a", "ab", "b", "x"} {
		e.addIndices(alias, slices.DeleteFunc(slices.Clone(remote), func(entry role.IndexEntry) bool {
			return !matches(entry.Clusters, slices.Index(universe, alias))
		}))
	}
	return e
}

func (e evaluator) addFlat(r role.Role) {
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
}

func unlessDenied(entries []role.IndexEntry) []role.IndexEntry {
	if len(entries) == 1 && entries[0].Privileges[0] == "none" {
		return nil
	}
	return entries
}

func (e evaluator) addIndices(cluster string, entries []role.IndexEntry) {
	allowed := map[string]map[string]*sight{} // by target, then by action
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
			for _, target := range targets {
				if allowed[target] == nil {
					allowed[target] = map[string]*sight{}
				}
				addActions(allowed[target], entry.Privileges, seen)
			}
		}
	}
	for target, actions := range allowed {
		e.addRequests(target, actions)
	}
}

func addActions(actions map[string]*sight, privileges []string, seen *sight) {
	for _, privilege := range privileges {
		for action := range strings.FieldsSeq(actionsOf[privilege]) {
			actions[action] = seen.with(actions[action])
		}
	}
}

// addRequests applies the limits to the actions that heed them.
func (e evaluator) addRequests(target string, actions map[string]*sight) {
	for action, seen := range actions {
		switch request := target + " " + action; action {
		case "search", "get", "future":
			e.indices[request] = seen
		case "get-mapping":
			e.indices[request] = &sight{documents: *big.NewInt(1), fields: seen.fields}
			e.allowIf(seen.lacksQuery, target+" rewrite")
		case "bulk": // does nothing but carry other actions
		case "update":
			e.flat[request] = true
			e.allowIf(actions["bulk"].isUnlimited(), target+" update in bulk")
		case "admin":
			e.flat[request] = true
			e.allowIf(seen.isUnlimited(), target+" alias")
		default:
			e.flat[request] = true
		}
	}
}

func (e evaluator) allowIf(isAllowed bool, request string) {
	if isAllowed {
		e.flat[request] = true
	}
}

// A document is a number from 0 to 15. Its two low bits say whether the field f holds 1 and whether
// it holds 2, and the two high bits the same of g. So a field may be missing, or have both values.
func documentsWhere(test func(f1, f2, g1, g2 bool) bool) (set int64) {
	for d := range 16 {
		if test(d&1 != 0, d&2 != 0, d&4 != 0, d&8 != 0) {
			set |= 1 << d
		}
	}
	return set
}

const f1, f2, g1 = `{"term":{"f":1}}`, `{"term":{"f":2}}`, `{"term":{"g":1}}`

var matchedBy = map[string]int64{
	"":                      documentsWhere(func(_, _, _, _ bool) bool { return true }),
	`{"match_all":{}}`:      documentsWhere(func(_, _, _, _ bool) bool { return true }),
	f1:                      documentsWhere(func(f1, _, _, _ bool) bool { return f1 }),
	f2:                      documentsWhere(func(_, f2, _, _ bool) bool { return f2 }),
	`{"terms":{"f":[1,2]}}`: documentsWhere(func(f1, f2, _, _ bool) bool { return f1 || f2 }),

	`{"bool":{"must_not":` + f1 + `}}`:                   documentsWhere(func(f1, _, _, _ bool) bool { return !f1 }),
	`{"bool":{"filter":[` + f1 + `,` + g1 + `]}}`:        documentsWhere(func(f1, _, g1, _ bool) bool { return f1 && g1 }),
	`{"bool":{"should":[` + f1 + `,` + g1 + `]}}`:        documentsWhere(func(f1, _, g1, _ bool) bool { return f1 || g1 }),
	`{"bool":{"filter":` + g1 + `,"should":` + f1 + `}}`: documentsWhere(func(_, _, g1, _ bool) bool { return g1 }),
}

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
		seen.documents.Or(&seen.documents, big.NewInt(matchedBy[other.Query]))
		seen.lacksQuery = seen.lacksQuery || other.Query == ""
		for field, text := range universe {
			for server, isUnasked := range []bool{strings.HasPrefix(text, "_"), text == "_id"} {
				if fs := other.FieldSecurity; fs == nil || (isUnasked || matches(fs.Grant, field)) && !matches(fs.Except, field) {
					seen.fields.SetBit(&seen.fields, 2*field+server, 1)
				}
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
