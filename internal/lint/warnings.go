package lint

import (
	"regexp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/role"
)

const (
	noneComesFirst = `"none" comes first in the only entry, so the server ignores the rest. Remove "none".`
	noClusters     = "the list is empty, so the entry grants nothing. Name a cluster, or remove the entry."
	systemIndex    = "%s is for system indices, which this entry does not reach, even by name. " +
		"Set allow_restricted_indices if holders need them, or remove the name."
)

// likelyMistakes finds what the server accepts but people rarely mean.
func likelyMistakes(d Draft) diag.Problems {
	c, r := checker{draft: d}, d.Role
	c.warnAboutAllNames(r)
	c.warnAboutActions(diag.At("cluster"), r.Cluster, false)
	for path, e := range r.IndexEntries() {
		c.warnAboutActions(path.Key("privileges"), e.Privileges, true)
		c.warnAboutWrites(path, e)
		c.warnAboutQuery(path.Key("query"), e.Query)
	}
	for key, entries := range map[string][]role.IndexEntry{"indices": r.Indices, "remote_indices": r.RemoteIndices} {
		if role.VoidsGrants(entries) {
			c.Add(diag.At(key).Index(0).Key("privileges"), noneComesFirst)
		}
	}
	c.warnAboutKibana(r.Applications)
	c.warnAboutGlobal(r)
	warnings := c.found()
	slices.SortStableFunc(warnings, func(a, b diag.Problem) int {
		return strings.Compare(a.Path.String(), b.Path.String())
	})
	return warnings
}

// NameWarnings gives the warnings that a role gets for its names. They hold for a rule and an approval too.
func NameWarnings(body role.Role) diag.Problems {
	c := checker{draft: Draft{Role: body}}
	c.warnAboutAllNames(body)
	return c.found()
}

func (c *checker) warnAboutAllNames(r role.Role) {
	c.warnAboutNames(diag.At("run_as"), r.RunAs, freeNames)
	for path, e := range r.IndexEntries() {
		c.warnAboutNamesOfEntry(path, e)
	}
	for i, e := range r.RemoteCluster {
		c.warnAboutNames(diag.At("remote_cluster").Index(i).Key("clusters"), e.Clusters, clusterAliases)
	}
	for i, e := range r.Applications {
		path := diag.At("applications").Index(i)
		c.warnAboutNames(path.Key("resources"), e.Resources, freeNames)
		c.warnAboutNames(path.Key("privileges"), e.Privileges, freeNames)
	}
}

func (c *checker) warnAboutNamesOfEntry(path diag.Path, e role.IndexEntry) {
	c.warnAboutNames(path.Key("names"), e.Names, indexNames)
	c.warnAboutSystemIndices(path, e)
	if e.Clusters != nil && len(e.Clusters) == 0 {
		c.Add(path.Key("clusters"), noClusters)
	}
	c.warnAboutNames(path.Key("clusters"), e.Clusters, clusterAliases)
	if security := e.FieldSecurity; security != nil {
		c.warnAboutNames(path.Key("field_security").Key("grant"), security.Grant, grantedFields)
		c.warnAboutNames(path.Key("field_security").Key("except"), security.Except, exceptedFields)
	}
}

// systemIndexName is for those that every cluster has. Modules add more, and a leading dot alone restricts nothing.
var systemIndexName = regexp.MustCompile(`^\.(tasks.*|(security(-tokens|-profile)?|synonyms)(-\d+|-?\d*\*)?)$`)

func (c *checker) warnAboutSystemIndices(entry diag.Path, e role.IndexEntry) {
	if e.AllowRestrictedIndices {
		return
	}
	for i, name := range e.Names {
		if systemIndexName.MatchString(name) && c.draft.isKnown(entry.Key("allow_restricted_indices")) {
			c.Add(entry.Key("names").Index(i), systemIndex, diag.Quoted(name))
		}
	}
}
