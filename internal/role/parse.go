package role

import (
	"fmt"
	"regexp"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
)

var (
	roleKeys = []string{
		"description", "cluster", "run_as", "indices", "remote_indices",
		"applications", "remote_cluster", "metadata", "global",
	}
	indexKeys         = []string{"names", "privileges", "query", "field_security", "allow_restricted_indices"}
	remoteIndexKeys   = append([]string{"clusters"}, indexKeys...)
	fieldSecurityKeys = []string{"grant", "except"}
	applicationKeys   = []string{"application", "privileges", "resources"}
	remoteClusterKeys = []string{"clusters", "privileges"}

	// The server takes these too: other spellings of a role's keys, and keys that it drops.
	aliases         = map[string]string{"indices": "index", "applications": "application"}
	extraRoleKeys   = []string{"index", "application", "transient_metadata", "metadata_flattened", "type"}
	droppedIndexKey = "transient_metadata"
)

// Alias gives the other spelling that the server takes for a key of a role, or "".
func Alias(key string) string { return aliases[key] }

// ParseText reads a role from the API's JSON text. See Parse.
func ParseText(text string) (Role, diag.Problems) {
	document, err := jsontree.Parse(text)
	if err != nil {
		return Role{}, diag.Problems{InvalidJSON(diag.Path{}, text, err)}
	}
	return Parse(document)
}

var hasBareTag = regexp.MustCompile(`(?s)"source"\s*:\s*\{.*[:,\[]\s*\{\{`)

const invalidJSON = "not valid JSON (%v). Correct it, or build it with jsonencode()."

const bareTag = `not valid JSON (%v). A Mustache tag without quotes needs "source" to be a string: ` +
	`put the value of "source" in quotes, and write each " inside it as \".`

// InvalidJSON is the problem for text at path that jsontree.Parse refused.
func InvalidJSON(path diag.Path, text string, err error) diag.Problem {
	// jsonencode would put quotes around the tag, and the template would fail.
	if hasBareTag.MatchString(text) {
		return diag.Problem{Place: diag.Place{Path: path}, Message: fmt.Sprintf(bareTag, err)}
	}
	return diag.Problem{Place: diag.Place{Path: path}, Message: fmt.Sprintf(invalidJSON, err)}
}

// Parse reads a role from the API's JSON. It finds problems of shape, and gives as much of the
// role as it could read; package lint finds the others. A key that is null counts as absent.
func Parse(document jsontree.Value) (Role, diag.Problems) {
	var problems diag.Problems
	body := field{document, diag.Path{}, &problems}
	if document.Kind != jsontree.Object {
		body.mismatch(`an object such as {"cluster": ["monitor"]}`)
	}
	body.allowKeys(roleKeys, extraRoleKeys...)
	return Role{
		Description:   body.get("description").text(),
		Cluster:       body.get("cluster").list(),
		RunAs:         body.get("run_as").list(),
		Indices:       entries(body.getAliased("indices"), parseLocalIndexEntry),
		RemoteIndices: entries(body.get("remote_indices"), parseRemoteIndexEntry),
		Applications:  entries(body.getAliased("applications"), parseApplicationEntry),
		RemoteCluster: entries(body.get("remote_cluster"), parseRemoteClusterEntry),
		Metadata:      body.get("metadata").object(),
		Global:        withoutPadding(body.get("global").object()),
	}, problems
}

func parseLocalIndexEntry(entry field) IndexEntry {
	entry.allowKeys(indexKeys, droppedIndexKey)
	return parseIndexEntry(entry)
}

func parseRemoteIndexEntry(entry field) IndexEntry {
	entry.allowKeys(remoteIndexKeys, droppedIndexKey)
	clusters := entry.get("clusters")
	if !clusters.IsSet() {
		clusters.problem("missing. List the remote clusters that the entry is for.")
	}
	parsed := parseIndexEntry(entry)
	parsed.Clusters = append([]string{}, clusters.list()...)
	return parsed
}

func parseIndexEntry(entry field) IndexEntry {
	return IndexEntry{
		Names:                  entry.get("names").listOrOne(),
		Privileges:             entry.get("privileges").list(),
		Query:                  parseQuery(entry.get("query")),
		FieldSecurity:          parseFieldSecurity(entry.get("field_security")),
		AllowRestrictedIndices: entry.get("allow_restricted_indices").flag(),
	}
}

func parseQuery(query field) string {
	if query.Kind == jsontree.Object {
		return query.String()
	}
	if !query.is(jsontree.String, "an object, or its JSON as a string") {
		return ""
	}
	return query.Text
}

func parseFieldSecurity(security field) *FieldSecurity {
	if !security.is(jsontree.Object, `an object such as {"grant": ["title"]}`) {
		return nil
	}
	security.allowKeys(fieldSecurityKeys)
	grant := security.get("grant")
	if !grant.IsSet() {
		grant.problem(`missing. List the fields to show: ["*"] is all of them, [] is none.`)
	}
	return &FieldSecurity{Grant: grant.list(), Except: security.get("except").list()}
}

func parseApplicationEntry(entry field) ApplicationEntry {
	entry.allowKeys(applicationKeys)
	return ApplicationEntry{
		Application: entry.get("application").text(),
		Privileges:  entry.get("privileges").listOrOne(),
		Resources:   entry.get("resources").listOrOne(),
	}
}

func parseRemoteClusterEntry(entry field) RemoteClusterEntry {
	entry.allowKeys(remoteClusterKeys)
	return RemoteClusterEntry{Clusters: entry.get("clusters").list(), Privileges: entry.get("privileges").list()}
}
