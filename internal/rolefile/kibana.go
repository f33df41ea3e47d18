package rolefile

import (
	"regexp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/role"
)

const incompleteExport = "Kibana has left some of the role's privileges out of this export. " +
	"Take the role from GET _security/role instead."

var (
	kibanaRoleKeys    = []string{"name", "description", "metadata", "elasticsearch", "kibana", "transient_metadata"}
	elasticsearchKeys = []string{"cluster", "indices", "remote_indices", "remote_cluster", "run_as"}

	// Under these keys Kibana reports what it left out of an export.
	omissionKeys = []string{"_transform_error", "_unrecognized_applications"}
)

func isKibanaRole(body node) bool { return body.has("elasticsearch") || body.has("kibana") }

func readKibanaRole(body node) (role.Role, Refusal) {
	for _, key := range omissionKeys {
		if omitted := body.get(key); !omitted.value().IsEmpty() {
			return role.Role{}, omitted.refuse(diag.At(key), incompleteExport)
		}
	}
	var found diag.Problems
	elasticsearch := body.get("elasticsearch")
	checkObject(&found, diag.Path{}, body.without(omissionKeys...).value(), kibanaRoleKeys)
	if body.has("elasticsearch") {
		checkObject(&found, diag.At("elasticsearch"), elasticsearch.value(), elasticsearchKeys)
	}
	applications, entryProblems := KibanaApplications(diag.At("kibana"), body.get("kibana").value())
	if found = append(found, entryProblems...); found != nil {
		return role.Role{}, body.locate(found)
	}
	// In a file, "spaces:" without a value is a slip, and must not come to mean all spaces.
	if problems := refuseNull(body.without(omissionKeys...)); problems != nil {
		return role.Role{}, problems
	}

	lifted := body.without(omissionKeys...).without("name", "elasticsearch", "kibana")
	lifted.children = append(lifted.children, elasticsearch.children...)
	parsed, problems := readAPIRole(lifted, false)
	parsed.Applications = applications
	return parsed, problems
}

// checkObject checks that v is an object with none but the known keys.
func checkObject(problems *diag.Problems, path diag.Path, v jsontree.Value, known []string) bool {
	before := len(*problems)
	if v.Kind != jsontree.Object {
		problems.Add(path, "found %s. Write an object; its keys are %s.", v.Kind, strings.Join(known, ", "))
	}
	role.RefuseUnknownKeys(problems, path, v, known)
	return len(*problems) == before
}

const (
	notASpaceID     = `is not the ID of a space. Use lower-case letters, digits, _ and -, or "*" for all spaces.`
	reservedInSpace = `reserved privileges are for all spaces. Give them an entry whose spaces are ["*"].`
)

const allSpaces = "*"

// word is a kind of name that Kibana accepts. Any other would make a privilege that grants nothing.
type word struct {
	pattern *regexp.Regexp
	problem string // follows the quoted name
}

var (
	kibanaEntryKeys = []string{"base", "feature", "spaces", "_reserved"}

	basePrivilege     = word{regexp.MustCompile(`^(all|read)$`), `is not a base privilege. Write "all" or "read".`}
	featureID         = word{plainKey, `is not the ID of a feature, such as "discover". Use letters, digits, _ and -.`}
	featurePrivilege  = word{plainKey, `is not a privilege of a feature, such as "read". Use letters, digits, _ and -.`}
	reservedPrivilege = word{plainKey, `is not a reserved privilege, such as "ml_user". Use letters, digits, _ and -.`}
	spaceID           = word{regexp.MustCompile(`^(\*|[a-z0-9_-]+)$`), notASpaceID}
)

// KibanaApplications turns Kibana's [{base, feature, spaces}], which is at path,
// into the entries that Kibana would store. A null counts as absent.
func KibanaApplications(path diag.Path, entries jsontree.Value) ([]role.ApplicationEntry, diag.Problems) {
	var problems diag.Problems
	if entries.IsSet() && entries.Kind != jsontree.Array {
		problems.Add(path, "found %s. Write a list of objects with base, feature and spaces.", entries.Kind)
	}
	var applications []role.ApplicationEntry
	for i, entry := range entries.Items {
		if checkObject(&problems, path.Index(i), entry, kibanaEntryKeys) {
			applications = append(applications, kibanaEntry(&problems, path.Index(i), entry)...)
		}
	}
	return applications, problems
}

// kibanaEntry gives reserved privileges an entry of their own: Kibana reads them only under kibana-*, for all spaces.
func kibanaEntry(problems *diag.Problems, path diag.Path, entry jsontree.Value) (stored []role.ApplicationEntry) {
	before := len(*problems)
	application := kibanaApplication(problems, path, entry)
	if len(application.Privileges) > 0 {
		stored = append(stored, application)
	}
	if reserved := reservedPrivilege.list(problems, path.Key("_reserved"), entry.Get("_reserved")); len(reserved) > 0 {
		if application.Resources[0] != allSpaces {
			problems.Add(path.Key("_reserved"), reservedInSpace)
		}
		stored = append(stored, role.ApplicationEntry{
			Application: "kibana-*", Privileges: prefixed("reserved_", reserved), Resources: []string{allSpaces},
		})
	}
	if stored == nil && len(*problems) == before {
		problems.Add(path, "the entry grants nothing. Give it a base or a feature privilege, or remove it.")
	}
	return stored
}

func kibanaApplication(problems *diag.Problems, path diag.Path, entry jsontree.Value) role.ApplicationEntry {
	application := role.ApplicationEntry{Application: role.KibanaApplication, Resources: []string{allSpaces}}
	basePrefix := ""
	if spaces := namedSpaces(problems, path.Key("spaces"), entry.Get("spaces")); spaces != nil {
		application.Resources, basePrefix = prefixed("space:", spaces), "space_"
	}
	application.Privileges = slices.Concat(
		prefixed(basePrefix, basePrivilege.list(problems, path.Key("base"), entry.Get("base"))),
		featurePrivileges(problems, path.Key("feature"), entry.Get("feature")),
	)
	return application
}

// namedSpaces gives nil for all spaces, which is also Kibana's default.
func namedSpaces(problems *diag.Problems, path diag.Path, spaces jsontree.Value) []string {
	ids := spaceID.list(problems, path, spaces)
	switch {
	case spaces.Kind == jsontree.Array && spaces.IsEmpty():
		problems.Add(path, `the list is empty. Name a space, write ["*"] for all of them, or remove the entry.`)
	case !slices.Contains(ids, allSpaces):
		return ids
	case len(ids) > 1:
		problems.Add(path, `"*" is mixed with other spaces. Write it alone, or name every space.`)
	}
	return nil
}

func featurePrivileges(problems *diag.Problems, path diag.Path, features jsontree.Value) (privileges []string) {
	if features.IsSet() && features.Kind != jsontree.Object {
		problems.Add(path, `found %s. Write an object such as {"discover": ["read"]}.`, features.Kind)
	}
	for _, m := range features.Members {
		if featureID.check(problems, path, m.Key) {
			granted := featurePrivilege.list(problems, path.Key(m.Key), m.Value)
			privileges = append(privileges, prefixed("feature_"+m.Key+".", granted)...)
		}
	}
	return privileges
}

func (w word) check(problems *diag.Problems, path diag.Path, text string) bool {
	valid := w.pattern.MatchString(text)
	if !valid {
		problems.Add(path, "%q %s", text, w.problem)
	}
	return valid
}

func (w word) list(problems *diag.Problems, path diag.Path, v jsontree.Value) (words []string) {
	if v.IsSet() && v.Kind != jsontree.Array {
		problems.Add(path, "found %s. Write a list of strings.", v.Kind)
	}
	for i, item := range v.Items {
		if item.Kind != jsontree.String {
			problems.Add(path.Index(i), "found %s. Write a string in quotes, or remove it.", item.Kind)
		} else if w.check(problems, path.Index(i), item.Text) {
			words = append(words, item.Text)
		}
	}
	return words
}

func prefixed(prefix string, words []string) []string {
	all := make([]string, len(words))
	for i, w := range words {
		all[i] = prefix + w
	}
	return all
}
