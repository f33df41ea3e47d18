package roleset

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/role"
)

// -generate-config-out rewrites every attribute that holds JSON as a call of jsonencode. For the
// plan of that configuration to be empty, an import must spell JSON as that function does.

func likeJSONEncode(v jsontree.Value) string { return v.Rewrite(role.NumberByValue).LikeJSONEncode() }

// reencode respells an attribute that holds JSON, and reports whether jsonencode can give it.
func reencode(attribute *text) bool {
	parsed, err := jsontree.Parse(attribute.v)
	if err != nil {
		return true
	}
	attribute.v = likeJSONEncode(parsed)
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
func (m *model) putGeneratedBlock(name string, imported role.Role) bool {
	document := imported.Document()
	if !isAllNFC(document) || breaksGeneratedHCL(name, document) {
		return false
	}
	block := blockFrom(document, roleBlock{})
	attributes := []*text{&block.Description, &block.Metadata, &block.Global}
	for i := range block.Indices.v {
		attributes = append(attributes, &block.Indices.v[i].v.Query)
	}
	for i := range block.RemoteIndices.v {
		attributes = append(attributes, &block.RemoteIndices.v[i].v.Query)
	}
	for _, attribute := range attributes {
		if !reencode(attribute) {
			return false
		}
	}
	setKey(&m.Role, name, known(block))
	generated, _ := role.Parse(m.declaration(name).document)
	return role.Same(generated, imported)
}
