package lint

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/role"
)

const (
	noneComesFirst = `"none" comes first in the only entry, so the server ignores the rest. Remove "none".`
	noClusters     = "the list is empty, so the entry grants nothing. Name a cluster, or remove the entry."
)

// likelyMistakes finds what the server accepts but people rarely mean.
func likelyMistakes(d Draft) diag.Problems {
	c, r := checker{draft: d}, d.Role
	c.warnAboutNames(diag.At("run_as"), r.RunAs, freeNames)
	for path, e := range r.IndexEntries() {
		c.warnAboutIndexEntry(path, e)
	}
	for key, entries := range map[string][]role.IndexEntry{"indices": r.Indices, "remote_indices": r.RemoteIndices} {
		if role.VoidsGrants(entries) {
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
	warnings := c.found()
	slices.SortStableFunc(warnings, func(a, b diag.Problem) int {
		return strings.Compare(a.Path.String(), b.Path.String())
	})
	return warnings
}

func (c *checker) warnAboutIndexEntry(path diag.Path, e role.IndexEntry) {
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
