package rolefile

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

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
	roleMapping = "this is a role mapping, which gives roles to users, and not a role. " +
		"Read it with decode_mappings."
	roleMappingYML = "this is the shape of role_mapping.yml, which gives roles to users. " +
		`Read it with decode_mappings and the name of its realm, as in decode_mappings(text, "ldap1").`
	shieldRoles = "a map of patterns is the old Shield form, which Elasticsearch no longer loads. " +
		`Write a list, such as [{"names": ["a-*"], "privileges": ["read"]}], and make cluster a list too.`
)

// refuseForeignFile names the files that are easily taken for role files. No valid one has their marks.
func refuseForeignFile(document node) Refusal {
	switch {
	case document.get("_sg_meta").has("type"):
		return refuse(document.get("_sg_meta").line, searchGuardRoles)
	case document.get("_meta").get("type").text == "roles":
		return refuse(document.get("_meta").line, openSearchRoles)
	case isRoleMapping(document):
		return refuse(document.get("rules").line, roleMapping)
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

// isRoleMapping goes by lists, since "rules" and "roles" may also be the names of two roles.
func isRoleMapping(n node) bool {
	givesRoles := n.get("roles").kind == jsontree.Array || n.get("role_templates").kind == jsontree.Array
	return givesRoles && n.has("rules")
}

func listsDistinguishedNames(n node) bool {
	return slices.ContainsFunc(n.items(), func(name node) bool { return partOfDN.MatchString(name.text) })
}

func hasMappingKey(n node) bool { return n.has("rules") || n.has("roles") || n.has("role_templates") }

// hasRoles is true of a role, and of any form of a file of roles. It is false of anything with the keys of a mapping.
func hasRoles(n node) bool {
	isQueryAnswer := n.has("total") && n.get("roles").kind == jsontree.Array
	if hasMappingKey(n) {
		return isQueryAnswer
	}
	return isBody(n) || isKibanaRole(n) || holdsNamedRoles(n)
}

// refuseForeignRole names a role mapping, and the roles of other products.
func refuseForeignRole(body node) Refusal {
	if isRoleMapping(body) {
		return refuse(body.line, roleMapping)
	}
	if listsDistinguishedNames(body) {
		return refuse(body.line, roleMappingYML)
	}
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

// refuseWrapper names a file that has roles inside something else, and gives the expression that takes them out.
func (s source) refuseWrapper(documents []node) Refusal {
	const remedy = "Write decode_roles(%s), where TEXT is what you pass now."
	for _, document := range documents {
		decoded := s.decodeExpression(document, len(documents))
		if inner, found := ansibleRoles(document, decoded); found {
			return refuse(document.get("es_roles").line, "these are Ansible variables. "+remedy, inner)
		}
		if inner, found := kubernetesRoles(document, decoded); found {
			return refuse(document.get("kind").line, "this is a Kubernetes resource. "+remedy, inner)
		}
	}
	if i := slices.IndexFunc(documents, isKubernetesResource); i >= 0 {
		return refuse(documents[i].get("kind").line, "this is a Kubernetes resource with no roles.yml in it. "+
			"Take each role's body out with yamldecode(), and put it into roles_json with jsonencode().")
	}
	return nil
}

// decodeExpression gives Terraform's way to one document, since yamldecode takes only one.
func (s source) decodeExpression(document node, documents int) string {
	if documents == 1 {
		return "yamldecode(TEXT)"
	}
	separators, number := 0, 0
	for line := range strings.Lines(s.text) {
		if number++; number > document.line {
			break
		}
		if number > 1 && strings.HasPrefix(line, "---") {
			separators++
		}
	}
	return fmt.Sprintf(`yamldecode(split("\n---", TEXT)[%d])`, separators)
}

func ansibleRoles(document node, decoded string) (expression string, found bool) {
	var maps []string
	// A file role wins over a native one, as the later does in merge.
	for _, key := range []string{"native", "file"} {
		if document.get("es_roles").has(key) {
			maps = append(maps, decoded+".es_roles."+key)
		}
	}
	if len(maps) > 1 {
		return "yamlencode(merge(" + strings.Join(maps, ", ") + "))", true
	}
	return "yamlencode(" + strings.Join(maps, "") + ")", maps != nil
}

func isKubernetesResource(document node) bool { return document.get("kind").kind == jsontree.String }

func kubernetesRoles(document node, decoded string) (expression string, found bool) {
	if !isKubernetesResource(document) {
		return "", false
	}
	for _, section := range []string{"stringData", "data"} {
		for _, file := range document.get(section).members() {
			if !strings.HasSuffix(file.key, "roles.yml") && !strings.HasSuffix(file.key, "roles.yaml") {
				continue
			}
			expression = fmt.Sprintf("%s.%s[%s]", decoded, section, hclString(file.key))
			if isEncoded := section == "data" && document.get("kind").text == "Secret"; isEncoded {
				expression = "base64decode(" + expression + ")"
			}
			return expression, true
		}
	}
	return "", false
}

// hclString gives text as a printable Terraform string, in which nothing is a template.
func hclString(text string) string {
	var quoted strings.Builder
	for i, r := range text {
		opensTemplate := strings.HasPrefix(text[i:], "${") || strings.HasPrefix(text[i:], "%{")
		switch {
		case r == '"' || r == '\\':
			quoted.WriteString(`\` + string(r))
		case r > 0xFFFF && !unicode.IsPrint(r):
			fmt.Fprintf(&quoted, `\U%08x`, r)
		case opensTemplate || !unicode.IsPrint(r):
			fmt.Fprintf(&quoted, `\u%04x`, r)
		default:
			quoted.WriteRune(r)
		}
	}
	return `"` + quoted.String() + `"`
}
