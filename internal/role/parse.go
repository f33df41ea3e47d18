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
	message := invalidJSON
	if hasBareTag.MatchString(text) { // jsonencode would put quotes around the tag, and the template would fail
		message = bareTag
	}
	return diag.Problem{Place: diag.Place{Path: path}, Message: fmt.Sprintf(message, err)}
}

// Parse reads a role from the API's JSON. It finds problems of shape, and gives as much of the
// role as it could read; package lint finds the others. A key that is null counts as absent.
func Parse(document jsontree.Value) (Role, diag.Problems) {
	var problems diag.Problems
	body := NewField(document, diag.Path{}, &problems)
	if document.Kind != jsontree.Object {
		body.Mismatch(`an object such as {"cluster": ["monitor"]}`)
	}
	body.AllowKeys(roleKeys, extraRoleKeys...)
	return Role{
		Description:   body.Key("description").text(),
		Cluster:       body.Key("cluster").list(),
		RunAs:         body.Key("run_as").list(),
		Indices:       entries(body.getAliased("indices"), parseLocalIndexEntry),
		RemoteIndices: entries(body.Key("remote_indices"), parseRemoteIndexEntry),
		Applications:  entries(body.getAliased("applications"), parseApplicationEntry),
		RemoteCluster: entries(body.Key("remote_cluster"), parseRemoteClusterEntry),
		Metadata:      body.Key("metadata").Object(),
		Global:        withoutPadding(body.Key("global").Object()),
	}, problems
}

func parseLocalIndexEntry(entry Field) IndexEntry {
	entry.AllowKeys(indexKeys, droppedIndexKey)
	return parseIndexEntry(entry)
}

func parseRemoteIndexEntry(entry Field) IndexEntry {
	entry.AllowKeys(remoteIndexKeys, droppedIndexKey)
	clusters := entry.Key("clusters")
	if !clusters.IsSet() {
		clusters.Refuse("missing. List the remote clusters that the entry is for.")
	}
	parsed := parseIndexEntry(entry)
	parsed.Clusters = append([]string{}, clusters.list()...)
	return parsed
}

func parseIndexEntry(entry Field) IndexEntry {
	return IndexEntry{
		Names:                  entry.Key("names").listOrOne(),
		Privileges:             entry.Key("privileges").list(),
		Query:                  parseQuery(entry.Key("query")),
		FieldSecurity:          parseFieldSecurity(entry.Key("field_security")),
		AllowRestrictedIndices: entry.Key("allow_restricted_indices").flag(),
	}
}

func parseQuery(query Field) string {
	if query.Kind == jsontree.Object {
		return query.String()
	}
	if !query.Is(jsontree.String, "an object, or its JSON as a string") {
		return ""
	}
	return query.Text
}

func parseFieldSecurity(security Field) *FieldSecurity {
	if !security.Is(jsontree.Object, `an object such as {"grant": ["title"]}`) {
		return nil
	}
	security.AllowKeys(fieldSecurityKeys)
	grant := security.Key("grant")
	if !grant.IsSet() {
		grant.Refuse(`missing. List the fields to show: ["*"] is all of them, [] is none.`)
	}
	return &FieldSecurity{Grant: grant.list(), Except: security.Key("except").list()}
}

func parseApplicationEntry(entry Field) ApplicationEntry {
	entry.AllowKeys(applicationKeys)
	return ApplicationEntry{
		Application: entry.Key("application").text(),
		Privileges:  entry.Key("privileges").listOrOne(),
		Resources:   entry.Key("resources").listOrOne(),
	}
}

func parseRemoteClusterEntry(entry Field) RemoteClusterEntry {
	entry.AllowKeys(remoteClusterKeys)
	return RemoteClusterEntry{Clusters: entry.Key("clusters").list(), Privileges: entry.Key("privileges").list()}
}
