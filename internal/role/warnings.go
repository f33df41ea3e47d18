package role

import (
	"slices"
	"strings"
)

// Warnings finds what the server accepts but people rarely mean.
func (r Role) Warnings() Problems {
	var warnings Problems
	warnings.warnOfNames(At("run_as"), r.RunAs, freeNames)
	for path, e := range r.IndexEntries() {
		warnings.warnOfIndexEntry(path, e)
	}
	for key, entries := range map[string][]IndexEntry{"indices": r.Indices, "remote_indices": r.RemoteIndices} {
		if voidsGrants(entries) {
			warnings.Add(At(key).Index(0).Key("privileges"), `"none" comes first in the only entry, so the server ignores the rest. Remove "none".`)
		}
	}
	for i, e := range r.RemoteCluster {
		warnings.warnOfNames(At("remote_cluster").Index(i).Key("clusters"), e.Clusters, clusterAliases)
	}
	for i, e := range r.Applications {
		path := At("applications").Index(i)
		warnings.warnOfNames(path.Key("resources"), e.Resources, freeNames)
		warnings.warnOfNames(path.Key("privileges"), e.Privileges, freeNames)
	}
	warnings.warnOfKibana(r.Applications)
	warnings.warnOfGlobal(r)
	slices.SortStableFunc(warnings, func(a, b Problem) int { return strings.Compare(a.Path.String(), b.Path.String()) })
	return warnings
}

func (f *Problems) warnOfIndexEntry(path Path, e IndexEntry) {
	f.warnOfNames(path.Key("names"), e.Names, indexNames)
	if e.Clusters != nil && len(e.Clusters) == 0 {
		f.Add(path.Key("clusters"), "the list is empty, so the entry grants nothing. Name a cluster, or remove the entry.")
	}
	f.warnOfNames(path.Key("clusters"), e.Clusters, clusterAliases)
	if security := e.FieldSecurity; security != nil {
		f.warnOfNames(path.Key("field_security").Key("grant"), security.Grant, grantedFields)
		f.warnOfNames(path.Key("field_security").Key("except"), security.Except, exceptedFields)
	}
	f.warnOfQuery(path.Key("query"), e.Query)
}

// isKnown is false of an item whose value is not known yet, which reads as "".
func isKnown(item string) bool { return item != "" }

// allKnown is for a list that may not be empty. One that is not known yet reads as empty.
func allKnown(list []string) bool { return len(list) > 0 && !slices.Contains(list, "") }
