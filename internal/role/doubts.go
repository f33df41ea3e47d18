package role

import (
	"slices"
	"strings"
)

// Doubts finds what the server accepts but people rarely mean.
func (r Role) Doubts() Faults {
	var doubts Faults
	doubts.doubtNames("run_as", r.RunAs, freeNames)
	for path, e := range r.IndexEntries() {
		doubts.doubtIndexEntry(path, e)
	}
	for key, entries := range map[Path][]IndexEntry{"indices": r.Indices, "remote_indices": r.RemoteIndices} {
		if voidsGrants(entries) {
			doubts.Add(key.Index(0).Key("privileges"), `"none" comes first in the only entry, so the server ignores the rest. Remove "none".`)
		}
	}
	for i, e := range r.RemoteCluster {
		doubts.doubtNames(Path("remote_cluster").Index(i).Key("clusters"), e.Clusters, clusterAliases)
	}
	for i, e := range r.Applications {
		path := Path("applications").Index(i)
		doubts.doubtNames(path.Key("resources"), e.Resources, freeNames)
		doubts.doubtNames(path.Key("privileges"), e.Privileges, freeNames)
	}
	doubts.doubtKibana(r.Applications)
	doubts.doubtGlobal(r)
	slices.SortStableFunc(doubts, func(a, b Fault) int { return strings.Compare(string(a.Path), string(b.Path)) })
	return doubts
}

func (f *Faults) doubtIndexEntry(path Path, e IndexEntry) {
	f.doubtNames(path.Key("names"), e.Names, indexNames)
	if e.Clusters != nil && len(e.Clusters) == 0 {
		f.Add(path.Key("clusters"), "the list is empty, so the entry grants nothing. Name a cluster, or remove the entry.")
	}
	f.doubtNames(path.Key("clusters"), e.Clusters, clusterAliases)
	if security := e.FieldSecurity; security != nil {
		f.doubtNames(path.Key("field_security").Key("grant"), security.Grant, grantedFields)
		f.doubtNames(path.Key("field_security").Key("except"), security.Except, exceptedFields)
	}
	f.doubtQuery(path.Key("query"), e.Query)
}

// isKnown is false of an item whose value is not known yet, which reads as "".
func isKnown(item string) bool { return item != "" }

// allKnown is for a list that may not be empty. One that is not known yet reads as empty.
func allKnown(list []string) bool { return len(list) > 0 && !slices.Contains(list, "") }
