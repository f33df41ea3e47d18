package rolefile

import (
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

func readKibanaRole(body node) (role.Role, Problems) {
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
