package rolefile

import (
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
)

const (
	openSearchRoles = "this is for OpenSearch, whose roles differ from those of Elasticsearch. " +
		"Rewrite it with cluster and indices lists."
	searchGuardRoles = "this is for Search Guard, whose roles differ from those of Elasticsearch. " +
		"Rewrite it with cluster and indices lists."
	apiKeyRequest = "this is a request for an API key, whose role descriptors are not stored roles. " +
		"To make them roles, pass that map alone."
	shieldRoles = "a map of patterns is the old Shield form, which Elasticsearch no longer loads. " +
		`Write a list, such as [{"names": ["a-*"], "privileges": ["read"]}], and make cluster a list too.`
)

// refuseForeignFile names the files that are easily taken for role files. No valid one has their marks.
func refuseForeignFile(document node) Problems {
	switch {
	case document.get("_sg_meta").has("type"):
		return refuse(document.get("_sg_meta").line, searchGuardRoles)
	case document.get("_meta").get("type").text == "roles":
		return refuse(document.get("_meta").line, openSearchRoles)
	case isAPIKeyRequest(document):
		return refuse(document.get("role_descriptors").line, apiKeyRequest)
	}
	return nil
}

func isAPIKeyRequest(document node) bool {
	descriptors := document.get("role_descriptors")
	hasName := document.get("name").kind == jsontree.String
	return descriptors.isObject() && (hasName || slices.ContainsFunc(descriptors.children, isNamedBody))
}

// refuseForeignRole names the roles of other products.
func refuseForeignRole(body node) Problems {
	for _, key := range []string{"cluster_permissions", "index_permissions", "tenant_permissions", "reserved"} {
		if body.has(key) {
			return body.get(key).refuse(keyPath(key), openSearchRoles)
		}
	}
	indices := body.get("indices")
	if len(indices.members()) == 0 || indices.has("names") || indices.has("privileges") {
		return nil // at worst an entry that has lost its dash
	}
	if first := indices.children[0]; first.isObject() && !first.has("privileges") {
		return indices.refuse(diag.At("indices"), searchGuardRoles)
	}
	return indices.refuse(diag.At("indices"), shieldRoles)
}
