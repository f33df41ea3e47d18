package role

import (
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
)

// Same reports whether two roles mean the same, however they are spelled.
func (r Role) Same(other Role) bool {
	if r.hasNameMissingFrom(other) || other.hasNameMissingFrom(r) {
		return false
	}
	return reflect.DeepEqual(r, other) || reflect.DeepEqual(r.canonical(), other.canonical())
}

// hasNameMissingFrom tells most roles apart by the first index or resource of r, which the other lacks.
// Putting them all into canonical form would take most of the time of a large plan under the gate.
func (r Role) hasNameMissingFrom(other Role) bool {
	if len(r.Indices) > 0 && len(r.Indices[0].Names) > 0 {
		hasIt := func(e IndexEntry) bool { return slices.Contains(e.Names, r.Indices[0].Names[0]) }
		return !slices.ContainsFunc(other.Indices, hasIt)
	}
	if len(r.Applications) > 0 && len(r.Applications[0].Resources) > 0 {
		hasIt := func(e ApplicationEntry) bool { return slices.Contains(e.Resources, r.Applications[0].Resources[0]) }
		return !slices.ContainsFunc(other.Applications, hasIt)
	}
	return false
}

// canonical gives the one spelling that all roles with r's meaning share.
// It changes a copy, as it does for each entry, so that a field it does not know still counts.
func (r Role) canonical() Role {
	r.Cluster, r.RunAs = lowerCaseSet(r.Cluster), lists.SortedSet(r.RunAs)
	r.Indices, r.RemoteIndices = canonicalIndexEntries(r.Indices), canonicalIndexEntries(r.RemoteIndices)
	r.Applications = entrySet(r.Applications, func(e ApplicationEntry) ApplicationEntry {
		e.Privileges, e.Resources = lists.SortedSet(e.Privileges), lists.SortedSet(e.Resources)
		return e
	})
	r.RemoteCluster = entrySet(r.RemoteCluster, func(e RemoteClusterEntry) RemoteClusterEntry {
		e.Clusters, e.Privileges = lists.SortedSet(e.Clusters), lowerCaseSet(e.Privileges)
		return e
	})
	r.Metadata = r.Metadata.Rewrite(NumberByValue).Sorted()
	r.Global = withoutEmptyParts(r.Global).Sorted().Rewrite(unorderedGlobalPart)
	return r
}

func canonicalIndexEntries(entries []IndexEntry) []IndexEntry {
	voided := VoidsGrants(entries)
	return entrySet(entries, func(e IndexEntry) IndexEntry {
		if len(e.Clusters) > 0 {
			e.Clusters = lists.SortedSet(e.Clusters)
		}
		e.Names, e.Privileges, e.Query = lists.SortedSet(e.Names), lowerCaseSet(e.Privileges), CanonicalQuery(e.Query)
		if e.FieldSecurity != nil {
			security := *e.FieldSecurity
			security.Grant, security.Except = lists.SortedSet(security.Grant), lists.SortedSet(security.Except)
			e.FieldSecurity = &security
		}
		if i := slices.Index(e.Privileges, "none"); i >= 0 {
			others := slices.Delete(e.Privileges, i, i+1)
			if voided {
				e.Privileges = append([]string{"none"}, others...)
			} else {
				e.Privileges = append(others, "none")
			}
		}
		return e
	})
}

// CanonicalQuery gives one text for all queries that differ only in spacing, and in key order that means nothing.
func CanonicalQuery(text string) string {
	if text == "" {
		return ""
	}
	query, err := jsontree.Parse(text)
	switch {
	case err != nil:
		return "verbatim " + text
	case IsTemplate(query):
		return "template " + sortedQuery(query).String()
	default:
		return sortedQuery(query).String()
	}
}

// sortedQuery sorts keys, but keeps the order of those that set the same end of a range: the last one wins.
func sortedQuery(query jsontree.Value) jsontree.Value { return sortedUnder("", "", query) }

// rangeEnds gives one key for all that set the same end of a range.
var rangeEnds = map[string]string{
	"gte": "gt", "from": "gt", "include_lower": "gt",
	"lte": "lt", "to": "lt", "include_upper": "lt",
}

// sortedUnder takes the two keys that lead to v.
func sortedUnder(outerKey, key string, v jsontree.Value) jsontree.Value {
	v.Items, v.Members = slices.Clone(v.Items), slices.Clone(v.Members)
	for i, item := range v.Items {
		v.Items[i] = sortedQuery(item)
	}
	for i, m := range v.Members {
		v.Members[i].Value = sortedUnder(key, m.Key, m.Value)
	}
	place := func(m jsontree.Member) string {
		if end, setsEnd := rangeEnds[m.Key]; setsEnd && outerKey == "range" {
			return end
		}
		return m.Key
	}
	slices.SortStableFunc(v.Members, func(a, b jsontree.Member) int { return strings.Compare(place(a), place(b)) })
	return v
}

// IsTemplate follows the server, which looks at the first key only.
func IsTemplate(query jsontree.Value) bool {
	return len(query.Members) > 0 && query.Members[0].Key == "template"
}

// NumberByValue gives a number its plainest spelling. It follows the server,
// which keeps integers and passes other numbers through a double.
func NumberByValue(v jsontree.Value) jsontree.Value {
	if v.Kind != jsontree.Number {
		return v
	}
	if strings.ContainsAny(v.Text, ".eE") {
		if double, err := strconv.ParseFloat(v.Text, 64); err == nil {
			v.Text = strconv.FormatFloat(double, 'f', -1, 64)
		}
	}
	if v.Text == "-0" {
		v.Text = "0"
	}
	return v
}

func unorderedGlobalPart(v jsontree.Value) jsontree.Value {
	for i, m := range v.Members {
		if m.Key == "privileges" && m.Value.Kind == jsontree.Array {
			v.Members[i].Value = m.Value.Rewrite(func(v jsontree.Value) jsontree.Value {
				v.Text = strings.ToLower(v.Text)
				return unorderedGlobalPart(v)
			})
		}
	}
	v.Items = sortedSetBy(v.Items, jsontree.Value.String)
	return v
}

func lowerCaseSet(items []string) []string {
	folded := make([]string, len(items))
	for i, item := range items {
		folded[i] = strings.ToLower(item)
	}
	return lists.SortedSet(folded)
}

type entry interface{ document() jsontree.Value }

func entrySet[E entry](entries []E, canonical func(E) E) []E {
	var all []E
	for _, e := range entries {
		all = append(all, canonical(e))
	}
	return sortedSetBy(all, func(e E) string { return e.document().String() })
}

// sortedSetBy orders items by a key that is costly to make, and drops repeats.
// Sharing a key does not make a repeat, as the key may leave something out.
func sortedSetBy[T any](items []T, key func(T) string) []T {
	if len(items) < 2 {
		return items
	}
	byKey := make(map[string][]T, len(items))
	for _, item := range items {
		k := key(item)
		byKey[k] = append(byKey[k], item)
	}
	sorted := make([]T, 0, len(items))
	for _, k := range slices.Sorted(maps.Keys(byKey)) {
		sorted = append(sorted, slices.CompactFunc(byKey[k], func(a, b T) bool { return reflect.DeepEqual(a, b) })...)
	}
	return sorted
}

// AccessKey gives one text for all roles that are the Same but for description and metadata.
func (r Role) AccessKey() string { return r.OnlyAccess().canonical().Document().String() }

// OnlyAccess leaves out description and metadata, which grant nothing.
func (r Role) OnlyAccess() Role {
	r.Description, r.Metadata = "", jsontree.Value{}
	return r
}
