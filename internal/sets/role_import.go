package sets

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/tfvalue"
)

func (m *roleModel) putImported(roles item.Bodies[role.Role], asJSON bool) (problems diag.Problems) {
	m.Role = tfvalue.Known(map[string]tfvalue.Value[roleBlock]{})
	for name, imported := range roles {
		if asJSON || !m.putGeneratedBlock(name, imported) {
			m.remove(name)
			tfvalue.SetKey(&m.RolesJSON, name, tfvalue.Known(likeJSONEncode(imported.Document())))
		}
	}
	if !asJSON && len(m.RolesJSON.V) > 0 {
		problems.Warn("Some roles are imported into roles_json",
			"A generated role block would not hold these exactly: %s.", diag.Some(lists.SortedKeys(m.RolesJSON.V)))
	}
	return problems
}

// reencode respells an attribute that holds JSON, and reports whether jsonencode can give it.
func reencode(attribute *text) bool {
	parsed, err := jsontree.Parse(attribute.V)
	if err != nil {
		return true
	}
	attribute.V = likeJSONEncode(parsed)
	return parsed.SurvivesJSONEncode()
}

// breaksGeneratedHCL finds what the CLIs do not quote: the opening of a template
// in a label, and the key "for" in JSON, which then reads as a loop.
func breaksGeneratedHCL(name string, document jsontree.Value) bool {
	text := document.String()
	opensTemplate := strings.Contains(name, "${") || strings.Contains(name, "%{")
	hasKeyFor := strings.Contains(text, `"for":`) || strings.Contains(text, `\"for\"`)
	return opensTemplate || hasKeyFor
}

// isAllNFC reports whether HCL can spell a document's text, all of which Terraform rewrites to Unicode form NFC.
func isAllNFC(v jsontree.Value) bool {
	memberIsNot := func(m jsontree.Member) bool { return !norm.NFC.IsNormalString(m.Key) || !isAllNFC(m.Value) }
	itemIsNot := func(item jsontree.Value) bool { return !isAllNFC(item) }
	return norm.NFC.IsNormalString(v.Text) &&
		!slices.ContainsFunc(v.Items, itemIsNot) && !slices.ContainsFunc(v.Members, memberIsNot)
}

// putGeneratedBlock adds a role as a block, and reports whether a generated configuration will keep its meaning.
func (m *roleModel) putGeneratedBlock(name string, imported role.Role) bool {
	document := imported.Document()
	if !isAllNFC(document) || breaksGeneratedHCL(name, document) {
		return false
	}
	block := blockFrom(document, roleBlock{})
	attributes := []*text{&block.Description, &block.Metadata, &block.Global}
	for i := range block.Indices.V {
		attributes = append(attributes, &block.Indices.V[i].V.Query)
	}
	for i := range block.RemoteIndices.V {
		attributes = append(attributes, &block.RemoteIndices.V[i].V.Query)
	}
	for _, attribute := range attributes {
		if !reencode(attribute) {
			return false
		}
	}
	tfvalue.SetKey(&m.Role, name, tfvalue.Known(block))
	generated, _ := role.Parse(m.declaration(name).document)
	return generated.Same(imported)
}
