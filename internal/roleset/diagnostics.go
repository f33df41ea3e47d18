package roleset

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-esroles/internal/diag"
)

// diagnostics points each problem at its place in the model, which may be nil.
func diagnostics(problems diag.Problems, m *model) []*tfprotov6.Diagnostic {
	var all []*tfprotov6.Diagnostic
	for _, problem := range problems {
		diagnostic := &tfprotov6.Diagnostic{
			Severity: tfprotov6.DiagnosticSeverityError, Summary: problem.Summary, Detail: problem.Message,
		}
		if problem.IsWarning {
			diagnostic.Severity = tfprotov6.DiagnosticSeverityWarning
		}
		if m != nil {
			diagnostic.Attribute = m.locate(problem.Place)
		}
		all = append(all, diagnostic)
	}
	return all
}

func (m *model) locate(at diag.Place) *tftypes.AttributePath {
	root := tftypes.NewAttributePath()
	if !at.Argument.IsRoot() {
		return argumentPath(at.Argument)
	}
	if at.Item == nil {
		return nil
	}
	if _, isBlock := m.Role.V[*at.Item]; isBlock {
		return descend(root.WithAttributeName("role").WithElementKeyString(*at.Item), roleSchema, at.Path.Steps())
	}
	if _, isJSON := m.RolesJSON.V[*at.Item]; isJSON {
		return root.WithAttributeName("roles_json").WithElementKeyString(*at.Item)
	}
	return nil
}

// argumentPath takes an argument, then perhaps a key of it, and then perhaps an argument of the block at that key.
func argumentPath(argument diag.Path) *tftypes.AttributePath {
	path := tftypes.NewAttributePath()
	for i, step := range argument.Steps() {
		if isKey := i == 1; isKey {
			path = path.WithElementKeyString(step.Key)
		} else {
			path = path.WithAttributeName(step.Key)
		}
	}
	return path
}

// descend follows steps through nested blocks as far as an attribute.
// For a path that ends at a block, older CLIs would point at the wrong line.
func descend(path *tftypes.AttributePath, block *tfprotov6.SchemaBlock, steps []diag.Step) *tftypes.AttributePath {
	if len(steps) == 0 {
		return path.WithAttributeName(block.Attributes[0].Name)
	}
	path = path.WithAttributeName(steps[0].Key)
	isNext := func(b *tfprotov6.SchemaNestedBlock) bool { return b.TypeName == steps[0].Key }
	nested := slices.IndexFunc(block.BlockTypes, isNext)
	if nested < 0 {
		return path
	}
	steps = steps[1:]
	if block.BlockTypes[nested].Nesting == tfprotov6.SchemaNestedBlockNestingModeList {
		index := 0
		if len(steps) > 0 {
			index = steps[0].Index
			steps = steps[1:]
		}
		path = path.WithElementKeyInt(index)
	}
	return descend(path, block.BlockTypes[nested].Block, steps)
}
