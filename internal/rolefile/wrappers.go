package rolefile

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/jsontree"
)

// refuseWrapper names a file that has roles inside something else, and gives the expression that takes them out.
func (s source) refuseWrapper(documents []node) Problems {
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
			expression = fmt.Sprintf("%s.%s[%s]", decoded, section, jsontree.HCLString(file.key))
			if isEncoded := section == "data" && document.get("kind").text == "Secret"; isEncoded {
				expression = "base64decode(" + expression + ")"
			}
			return expression, true
		}
	}
	return "", false
}
