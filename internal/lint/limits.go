package lint

import (
	"slices"
	"strings"
	"unicode"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/role"
)

// A role is a document in the security index, and has that index's limits.
const (
	maxTextBytes     = 32_766
	maxMetadataDepth = 20
)

const (
	textTooLong  = "it has %d bytes, and the server stores at most %d. Shorten it, or split it into several."
	queryTooLong = "it has %d bytes, and the server stores at most %d. " +
		"Split it over several entries for the same indices, or give the documents a field to filter on."
	metadataTooLong = "the value of %s has %d bytes with its keys, and the server stores at most %d. " +
		"Shorten it, or split it into a list."
	metadataTooDeep = "it is nested more than %d levels deep. Flatten it, or store a part as a string."
	badMetadataKey  = "the key %s is blank, or has a blank part before or after a dot. Rename it."
	nulInMetadata   = "the key %s has the character U+0000. Remove it."
)

func (s Server) checkLimits(d Draft) diag.Problems {
	c, r := checker{draft: d}, d.Role
	c.limitTexts(diag.At("cluster"), r.Cluster)
	c.limitTexts(diag.At("run_as"), r.RunAs)
	for path, e := range r.IndexEntries() {
		c.limitTexts(path.Key("privileges"), e.Privileges)
		if len(e.Query) > maxTextBytes {
			c.Add(path.Key("query"), queryTooLong, len(e.Query), maxTextBytes)
		}
		c.limitTexts(path.Key("names"), e.Names)
		c.limitTexts(path.Key("clusters"), e.Clusters)
		if e.FieldSecurity != nil {
			c.limitTexts(path.Key("field_security").Key("grant"), e.FieldSecurity.Grant)
			c.limitTexts(path.Key("field_security").Key("except"), e.FieldSecurity.Except)
		}
	}
	for i, e := range r.Applications {
		c.limitTexts(diag.At("applications").Index(i).Key("privileges"), e.Privileges)
		c.limitTexts(diag.At("applications").Index(i).Key("resources"), e.Resources)
	}
	for i, e := range r.RemoteCluster {
		c.limitTexts(diag.At("remote_cluster").Index(i).Key("clusters"), e.Clusters)
	}
	globals, _ := r.Globals()
	c.limitTexts(manageApplicationsPath, globals.ManageApplications)
	c.limitTexts(writeProfilesPath, globals.WriteProfiles)
	c.Problems = append(c.Problems, blankMetadata(r.Metadata)...)
	if s.indexesMetadata() {
		c.limitMetadata(nil, r.Metadata)
	}
	return c.found()
}

// blankMetadata finds the keys that the server cannot store, in a role or a mapping.
func blankMetadata(metadata jsontree.Value) (problems diag.Problems) {
	for _, m := range metadata.Members {
		if hasBlankPart(m.Key) {
			problems.Add(diag.At("metadata"), badMetadataKey, diag.Quoted(m.Key))
		}
	}
	return problems
}

// indexesMetadata is true from 8.15. Remote cluster privileges came with it, and show it to any account.
func (s Server) indexesMetadata() bool {
	return s.Version.AtLeast(role.Version{Major: 8, Minor: 15}) || len(s.Privileges.RemoteCluster) > 0 || s.Serverless
}

func (c *checker) limitTexts(path diag.Path, texts []string) {
	for i, text := range texts {
		if len(text) > maxTextBytes {
			c.Add(path.Index(i), textTooLong, len(text), maxTextBytes)
		}
	}
}

// hasBlankPart splits the key as the server does, which drops the dots at its end.
func hasBlankPart(key string) bool {
	return slices.ContainsFunc(strings.Split(strings.TrimRight(key, "."), "."), func(part string) bool {
		return strings.TrimFunc(part, isJavaSpace) == ""
	})
}

func isJavaSpace(r rune) bool {
	isSeparator := '\x1c' <= r && r <= '\x1f'
	return isSeparator || unicode.IsSpace(r) && !strings.ContainsRune("\u0085\u00a0\u2007\u202f", r)
}

// limitMetadata checks the value under these keys. The server indexes each leaf as its keys, a U+0000 and its text.
func (c *checker) limitMetadata(keys []string, value jsontree.Value) {
	path, key := diag.At("metadata"), strings.Join(keys, ".")
	switch {
	case value.Kind == jsontree.Object && len(keys) >= maxMetadataDepth:
		c.Add(path, metadataTooDeep, maxMetadataDepth)
	case !value.IsScalar():
		for _, item := range value.Items {
			c.limitMetadata(keys, item)
		}
		for _, m := range value.Members {
			c.limitMetadata(append(slices.Clip(keys), m.Key), m.Value)
		}
	case strings.Contains(key, "\x00"):
		c.Add(path, nulInMetadata, diag.Quoted(key))
	case len(key)+len(value.Text) >= maxTextBytes:
		c.Add(path, metadataTooLong, diag.Quoted(key), len(key)+len(value.Text), maxTextBytes-1)
	}
}
