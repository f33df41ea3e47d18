package role

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
)

const (
	noneComesFirst = `"none" comes first in the only entry, so the server ignores the rest. Remove "none".`
	noClusters     = "the list is empty, so the entry grants nothing. Name a cluster, or remove the entry."
)

// Warnings finds what the server accepts but people rarely mean.
func (r Role) Warnings() diag.Problems {
	var c checker
	c.warnAboutNames(diag.At("run_as"), r.RunAs, freeNames)
	for path, e := range r.IndexEntries() {
		c.warnAboutIndexEntry(path, e)
	}
	for key, entries := range map[string][]IndexEntry{"indices": r.Indices, "remote_indices": r.RemoteIndices} {
		if voidsGrants(entries) {
			c.Add(diag.At(key).Index(0).Key("privileges"), noneComesFirst)
		}
	}
	for i, e := range r.RemoteCluster {
		c.warnAboutNames(diag.At("remote_cluster").Index(i).Key("clusters"), e.Clusters, clusterAliases)
	}
	for i, e := range r.Applications {
		path := diag.At("applications").Index(i)
		c.warnAboutNames(path.Key("resources"), e.Resources, freeNames)
		c.warnAboutNames(path.Key("privileges"), e.Privileges, freeNames)
	}
	c.warnAboutKibana(r.Applications)
	c.warnAboutGlobal(r)
	slices.SortStableFunc(c.Problems, func(a, b diag.Problem) int { return strings.Compare(a.Path.String(), b.Path.String()) })
	return c.Problems
}

func (c *checker) warnAboutIndexEntry(path diag.Path, e IndexEntry) {
	c.warnAboutNames(path.Key("names"), e.Names, indexNames)
	if e.Clusters != nil && len(e.Clusters) == 0 {
		c.Add(path.Key("clusters"), noClusters)
	}
	c.warnAboutNames(path.Key("clusters"), e.Clusters, clusterAliases)
	if security := e.FieldSecurity; security != nil {
		c.warnAboutNames(path.Key("field_security").Key("grant"), security.Grant, grantedFields)
		c.warnAboutNames(path.Key("field_security").Key("except"), security.Except, exceptedFields)
	}
	c.warnAboutQuery(path.Key("query"), e.Query)
}

// isKnown is false of an item whose value is not known yet, which reads as "".
func isKnown(item string) bool { return item != "" }

// allKnown is for a list that may not be empty. One that is not known yet reads as empty.
func allKnown(list []string) bool { return len(list) > 0 && !slices.Contains(list, "") }
