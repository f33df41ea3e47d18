package conformance

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"path"
	"slices"
)

// What edited roles are made of. The sample data tells nearly any two choices apart.
var (
	namePatterns = []string{
		"§pay-1", "§pay-2", "§hr-1", "§pay-*", "§hr-*", "§logs-?", "§*-1", "§*",
		"/§pay-[0-9]+/", "/§(pay|hr)-.*/", "/§~(hr-.*)/",
	}
	indexPrivileges = []string{
		"read", "write", "index", "create", "create_doc", "delete",
		"monitor", "view_index_metadata", "create_index", "manage", "all",
	}
	clusterPrivileges = []string{
		"monitor", "manage", "read_ilm", "manage_ilm", "read_security", "manage_api_key", "manage_security", "all",
	}
	fieldPatterns = []string{
		"*", "name", "name*", "ssn", "ssn.*", "ssn*", "address", "address.*", "address.city", "_secret",
	}
	teams  = []string{"a", "b", "c"}
	bounds = []int{2, 4, 6}
)

const maxEntries = 3

type draftRole struct {
	Cluster []string     `json:"cluster,omitempty"`
	Indices []draftEntry `json:"indices"`
}

func (r draftRole) entriesWithoutLimits() (entries []draftEntry) {
	for _, entry := range r.Indices {
		entries = append(entries, draftEntry{Names: entry.Names, Privileges: entry.Privileges})
	}
	return entries
}

type draftEntry struct {
	Names      []string     `json:"names"`
	Privileges []string     `json:"privileges"`
	Query      *draftQuery  `json:"query,omitempty"`
	Fields     *draftFields `json:"field_security,omitempty"`
}

type draftFields struct {
	Grant  []string `json:"grant"`
	Except []string `json:"except,omitempty"`
}

// draftQuery is match_all without conditions, and a bool query with several or with must_not.
type draftQuery struct {
	occurrence string // filter, should or must_not
	conditions []condition
}

// condition is on the team if it names any, and otherwise on the level.
type condition struct {
	teams    []string
	operator string
	bound    int
}

func (q draftQuery) MarshalJSON() ([]byte, error) {
	switch {
	case len(q.conditions) == 0:
		return []byte(`{"match_all":{}}`), nil
	case len(q.conditions) == 1 && q.occurrence != "must_not":
		return json.Marshal(q.conditions[0])
	default:
		return json.Marshal(object{"bool": object{q.occurrence: q.conditions}})
	}
}

func (c condition) MarshalJSON() ([]byte, error) {
	switch len(c.teams) {
	case 0:
		return fmt.Appendf(nil, `{"range":{"level":{%q:%d}}}`, c.operator, c.bound), nil
	case 1:
		return fmt.Appendf(nil, `{"term":{"team":%q}}`, c.teams[0]), nil
	default:
		return json.Marshal(object{"terms": object{"team": c.teams}})
	}
}

// roleEditor makes roles, and edits them as people do. An edit leaves the original as it was.
type roleEditor struct{ *rand.Rand }

func oneOf[T any](e roleEditor, choices ...T) T { return choices[e.IntN(len(choices))] }

// editList adds, drops or replaces one item, and leaves at least one.
func editList[T any](e roleEditor, list []T, item T) []T {
	list = slices.Clone(list)
	if len(list) == 0 || e.IntN(len(list)+1) == 0 {
		return append(list, item)
	}
	i := e.IntN(len(list))
	if len(list) > 1 && e.IntN(2) == 0 {
		return slices.Delete(list, i, i+1)
	}
	list[i] = item
	return list
}

func (e roleEditor) editWords(words, choices []string) []string {
	return distinct(editList(e, words, oneOf(e, choices...)))
}

func distinct(lists ...[]string) []string {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(lists...))))
}

func (e roleEditor) oneOrTwo(choices []string) []string {
	return e.editWords([]string{oneOf(e, choices...)}, choices)
}

func (e roleEditor) newRole() (r draftRole) {
	if e.IntN(3) == 0 {
		r.Cluster = e.oneOrTwo(clusterPrivileges)
	}
	for range 1 + e.IntN(maxEntries) {
		r.Indices = append(r.Indices, e.newEntry())
	}
	return r
}

func (e roleEditor) newEntry() draftEntry {
	entry := draftEntry{Names: e.oneOrTwo(namePatterns), Privileges: e.oneOrTwo(indexPrivileges)}
	if e.IntN(2) == 0 {
		entry.Privileges[0] = "read"
		entry.Privileges = distinct(entry.Privileges)
	}
	if e.IntN(2) == 0 {
		entry.Query = e.newQuery()
	}
	if e.IntN(2) == 0 {
		entry.Fields = e.newFields()
	}
	return entry
}

func (e roleEditor) newQuery() *draftQuery {
	query := &draftQuery{occurrence: oneOf(e, "filter", "filter", "should", "must_not")}
	for range oneOf(e, 0, 1, 1, 1, 1, 2, 2, 2) {
		query.conditions = append(query.conditions, e.newCondition())
	}
	return query
}

func (e roleEditor) newCondition() condition {
	if e.IntN(2) == 0 {
		return condition{teams: e.oneOrTwo(teams)}
	}
	return condition{operator: oneOf(e, "gt", "gte", "lt", "lte"), bound: oneOf(e, bounds...)}
}

func (e roleEditor) newFields() *draftFields {
	if e.IntN(2) == 0 {
		return &draftFields{Grant: e.oneOrTwo(fieldPatterns)}
	}
	return &draftFields{Grant: []string{"*"}, Except: e.oneOrTwo(fieldPatterns[1:])}
}

// edit may give the role unchanged.
func (e roleEditor) edit(r draftRole) draftRole {
	r.Indices = slices.Clone(r.Indices)
	i := e.IntN(len(r.Indices))
	entry, last, hasRoom := &r.Indices[i], len(r.Indices)-1, len(r.Indices) < maxEntries
	switch oneOf(e, "cluster", "names", "names", "privileges", "privileges", "query", "query", "query",
		"fields", "fields", "fields", "add", "drop", "split", "merge") {
	case "cluster":
		r.Cluster = e.editWords(r.Cluster, clusterPrivileges)
	case "names":
		entry.Names = e.editWords(entry.Names, namePatterns)
	case "privileges":
		entry.Privileges = e.editWords(entry.Privileges, indexPrivileges)
	case "query":
		entry.Query = e.editQuery(entry.Query)
	case "fields":
		entry.Fields = e.editFields(entry.Fields)
	case "add":
		if hasRoom {
			r.Indices = append(r.Indices, e.newEntry())
		}
	case "drop":
		if last > 0 {
			r.Indices = slices.Delete(r.Indices, i, i+1)
		}
	case "split":
		if hasRoom {
			r.Indices = slices.Replace(r.Indices, i, i+1, splitEntry(*entry)...)
		}
	case "merge":
		if i < last {
			entry.Names = distinct(entry.Names, r.Indices[last].Names)
			entry.Privileges = distinct(entry.Privileges, r.Indices[last].Privileges)
			r.Indices = r.Indices[:last]
		}
	}
	return r
}

func splitEntry(entry draftEntry) []draftEntry {
	first, rest := entry, entry
	switch {
	case len(entry.Names) > 1:
		first.Names, rest.Names = entry.Names[:1], entry.Names[1:]
	case len(entry.Privileges) > 1:
		first.Privileges, rest.Privileges = entry.Privileges[:1], entry.Privileges[1:]
	default:
		return []draftEntry{entry}
	}
	return []draftEntry{first, rest}
}

func (e roleEditor) editQuery(query *draftQuery) *draftQuery {
	switch {
	case query == nil:
		return e.newQuery()
	case e.IntN(5) == 0:
		return nil
	case len(query.conditions) == 0 || e.IntN(2) == 0:
		return &draftQuery{query.occurrence, editList(e, query.conditions, e.newCondition())}
	}
	conditions := slices.Clone(query.conditions)
	if edited := &conditions[e.IntN(len(conditions))]; len(edited.teams) > 0 {
		edited.teams = e.editWords(edited.teams, teams)
	} else {
		edited.bound = oneOf(e, bounds...)
	}
	return &draftQuery{query.occurrence, conditions}
}

func (e roleEditor) editFields(fields *draftFields) *draftFields {
	switch {
	case fields == nil:
		return e.newFields()
	case e.IntN(5) == 0:
		return nil
	case e.IntN(2) == 0:
		return validFields(e.editWords(fields.Grant, fieldPatterns), fields.Except)
	default:
		return validFields(fields.Grant, e.editWords(fields.Except, fieldPatterns[1:]))
	}
}

// validFields drops the exceptions that no grant covers, which the server refuses.
func validFields(grant, except []string) *draftFields {
	fields := &draftFields{Grant: grant}
	for _, exception := range except {
		covers := func(granted string) bool {
			matches, err := path.Match(granted, exception)
			return err == nil && matches
		}
		if slices.ContainsFunc(grant, covers) {
			fields.Except = append(fields.Except, exception)
		}
	}
	return fields
}
