package roleset

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"golang.org/x/text/unicode/norm"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/tfvalue"
	"terraform-provider-esroles/internal/wildcard"
)

func (r *Resource) ImportResourceState(
	ctx context.Context, req *tfprotov6.ImportResourceStateRequest,
) (*tfprotov6.ImportResourceStateResponse, error) {
	id, asJSON := strings.CutPrefix(req.ID, "json:")
	var roles plan.Bodies[role.Role]
	var problems diag.Problems
	if names, patterns, err := parseImportID(id); err != nil {
		problems.Fail(diag.Place{}, "Invalid import ID",
			`In %q, %v. Write patterns joined by commas, such as team_*,ops, `+
				`or a JSON array of names, such as ["a","b"]. Start with json: to import into roles_json.`,
			req.ID, err)
	} else {
		roles, problems = r.reconciler().Import(ctx, names, patterns)
		warnAboutSyntax(&problems, id, lists.SortedKeys(roles))
	}
	if problems.HasError() {
		return &tfprotov6.ImportResourceStateResponse{Diagnostics: diagnostics(problems, nil)}, nil
	}

	state := &model{}
	state.Role = tfvalue.Known(map[string]tfvalue.Value[roleBlock]{})
	state.ForbidAccess = tfvalue.Known(map[string]tfvalue.Value[accessRuleBlock]{})
	for name, imported := range roles {
		if asJSON || !state.putGeneratedBlock(name, imported) {
			state.remove(name)
			setKey(&state.RolesJSON, name, tfvalue.Known(likeJSONEncode(imported.Document())))
		}
	}
	if !asJSON && len(state.RolesJSON.V) > 0 {
		problems.Warn("Some roles are imported into roles_json",
			"A generated role block would not hold these exactly: %q.", lists.SortedKeys(state.RolesJSON.V))
	}
	state.results = resultsAtRest(state.arguments, nil)
	wire, private, err := encodeWithMemory(state, plan.Memory[role.Role]{IsImported: true})
	return &tfprotov6.ImportResourceStateResponse{
		ImportedResources: []*tfprotov6.ImportedResource{{TypeName: TypeName, State: wire, Private: private}},
		Diagnostics:       diagnostics(problems, nil),
	}, err
}

// importPattern is one pattern of an ID, with the comma before it. An escaped comma is part of a name.
var importPattern = regexp.MustCompile(`(?s),(?:\\.|[^,])*`)

func splitImportID(id string) (patterns []string) {
	for _, match := range importPattern.FindAllString(","+id, -1) {
		patterns = append(patterns, strings.TrimSpace(match[1:]))
	}
	return patterns
}

func isArrayOfNames(id string) bool { return strings.HasPrefix(strings.TrimSpace(id), "[") }

func warnAboutSyntax(problems *diag.Problems, id string, imported []string) {
	if isArrayOfNames(id) {
		return
	}
	for _, pattern := range splitImportID(id) {
		mistake := mistakenSyntax(pattern)
		if mistake != "" && !slices.ContainsFunc(imported, wildcard.Parse(pattern).Matches) {
			problems.Warn("A pattern in the import ID does not do what it seems to", "%q %s\n\n"+
				"To choose roles by any rule, filter esroles_roles with a for expression, "+
				"and export the result with provider::esroles::encode_roles.", pattern, mistake)
		}
	}
}

func parseImportID(id string) (names []string, patterns wildcard.List, err error) {
	if isArrayOfNames(id) {
		if json.Unmarshal([]byte(id), &names) != nil {
			return nil, nil, errors.New("the array is not valid JSON of strings")
		}
		return names, patterns, nil
	}
	for _, written := range splitImportID(id) {
		pattern := wildcard.Parse(written)
		switch name, isName := pattern.Literal(); {
		case len(pattern) == 0:
			return nil, nil, errors.New("a pattern is empty")
		case isName:
			names = append(names, name)
		default:
			patterns = append(patterns, pattern)
		}
	}
	return names, patterns, nil
}

// -generate-config-out rewrites every attribute that holds JSON as a call of jsonencode. For the
// plan of that configuration to be empty, an import must spell JSON as that function does.

func likeJSONEncode(v jsontree.Value) string { return v.Rewrite(role.NumberByValue).LikeJSONEncode() }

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
func (m *model) putGeneratedBlock(name string, imported role.Role) bool {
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
	setKey(&m.Role, name, tfvalue.Known(block))
	generated, _ := role.Parse(m.declaration(name).document)
	return generated.Same(imported)
}
