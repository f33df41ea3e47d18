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
	body = body.without(omissionKeys...)
	var found diag.Problems
	whole := role.NewField(body.value(), diag.Path{}, &found)
	checkObject(whole, kibanaRoleKeys)
	if body.has("elasticsearch") {
		checkObject(whole.Key("elasticsearch"), elasticsearchKeys)
	}
	applications, entryProblems := KibanaApplications(diag.At("kibana"), whole.Get("kibana"))
	if found = append(found, entryProblems...); found != nil {
		return role.Role{}, body.locate(found)
	}
	// In a file, "spaces:" without a value is a slip, and must not come to mean all spaces.
	if problems := refuseNull(body); problems != nil {
		return role.Role{}, problems
	}

	flattened := body.without("name", "elasticsearch", "kibana")
	flattened.children = append(flattened.children, body.get("elasticsearch").children...)
	parsed, problems := readAPIRole(flattened, false)
	parsed.Applications = applications
	return parsed, problems
}

// checkObject checks that a field is an object with none but the known keys.
func checkObject(object role.Field, known []string) {
	if object.Kind != jsontree.Object {
		object.Mismatch("an object; its keys are " + strings.Join(known, ", "))
	}
	object.AllowKeys(known)
}

const (
	notASpaceID     = `is not the ID of a space. Use lower-case letters, digits, _ and -, or "*" for all spaces.`
	useIDCharacters = "Use letters, digits, _ and -."
	reservedInSpace = `reserved privileges are for all spaces. Give them an entry whose spaces are ["*"].`
)

const allSpaces = "*"

// idKind is a kind of ID that Kibana accepts. Any other would make a privilege that grants nothing.
type idKind struct {
	pattern *regexp.Regexp
	problem string // follows the quoted name
}

var (
	kibanaEntryKeys = []string{"base", "feature", "spaces", "_reserved"}

	basePrivilege     = idKind{regexp.MustCompile(`^(all|read)$`), `is not a base privilege. Write "all" or "read".`}
	featureID         = idKind{plainKey, `is not the ID of a feature, such as "discover". ` + useIDCharacters}
	featurePrivilege  = idKind{plainKey, `is not a privilege of a feature, such as "read". ` + useIDCharacters}
	reservedPrivilege = idKind{plainKey, `is not a reserved privilege, such as "ml_user". ` + useIDCharacters}
	spaceID           = idKind{regexp.MustCompile(`^(\*|[a-z0-9_-]+)$`), notASpaceID}
)

// KibanaApplications turns Kibana's [{base, feature, spaces}], which is at the given path,
// into the entries that Kibana would store. A null counts as absent.
func KibanaApplications(at diag.Path, entries jsontree.Value) (stored []role.ApplicationEntry, problems diag.Problems) {
	list := role.NewField(entries, at, &problems)
	list.Is(jsontree.Array, "a list of objects with base, feature and spaces")
	for i := range list.Items {
		entry, before := list.Item(i), len(problems)
		if checkObject(entry, kibanaEntryKeys); len(problems) > before {
			continue
		}
		applications := kibanaEntry(entry)
		if applications == nil && len(problems) == before {
			entry.Refuse("the entry grants nothing. Give it a base or a feature privilege, or remove it.")
		}
		stored = append(stored, applications...)
	}
	return stored, problems
}

// kibanaEntry gives reserved privileges an entry of their own: Kibana reads them only under kibana-*, for all spaces.
func kibanaEntry(entry role.Field) (stored []role.ApplicationEntry) {
	add := func(application string, privileges, resources []string) {
		if len(privileges) > 0 {
			stored = append(stored,
				role.ApplicationEntry{Application: application, Privileges: privileges, Resources: resources})
		}
	}
	spaces, basePrefix := namedSpaces(entry.Key("spaces")), "space_"
	if spaces == nil {
		spaces, basePrefix = []string{allSpaces}, ""
	}
	base := basePrivilege.list(entry.Key("base"), basePrefix)
	add(role.KibanaApplication, append(base, featurePrivileges(entry.Key("feature"))...), spaces)

	reserved := reservedPrivilege.list(entry.Key("_reserved"), "reserved_")
	if len(reserved) > 0 && spaces[0] != allSpaces {
		entry.Key("_reserved").Refuse(reservedInSpace)
	}
	add("kibana-*", reserved, []string{allSpaces})
	return stored
}

// namedSpaces gives their resources, or nil for all spaces, which is also Kibana's default.
func namedSpaces(spaces role.Field) []string {
	resources := spaceID.list(spaces, "space:")
	switch {
	case spaces.Kind == jsontree.Array && spaces.IsEmpty():
		spaces.Refuse(`the list is empty. Name a space, write ["*"] for all of them, or remove the entry.`)
	case !slices.Contains(resources, "space:"+allSpaces):
		return resources
	case len(resources) > 1:
		spaces.Refuse(`"*" is mixed with other spaces. Write it alone, or name every space.`)
	}
	return nil
}

func featurePrivileges(features role.Field) (privileges []string) {
	features.Is(jsontree.Object, `an object such as {"discover": ["read"]}`)
	for _, m := range features.Members {
		if featureID.check(features, m.Key) {
			privileges = append(privileges, featurePrivilege.list(features.Key(m.Key), "feature_"+m.Key+".")...)
		}
	}
	return privileges
}

func (k idKind) check(place role.Field, name string) bool {
	valid := k.pattern.MatchString(name)
	if !valid {
		place.Refuse("%q %s", name, k.problem)
	}
	return valid
}

// list gives the valid names of a list, each after a prefix.
func (k idKind) list(list role.Field, prefix string) (names []string) {
	list.Is(jsontree.Array, "a list of strings")
	for i := range list.Items {
		if item := list.Item(i); item.Kind != jsontree.String {
			item.Mismatch("a string in quotes, or remove it")
		} else if k.check(item, item.Text) {
			names = append(names, prefix+item.Text)
		}
	}
	return names
}
