package sets

import (
	"slices"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-esroles/internal/diag"
)

func (m *roleModel) locate(name string, inside diag.Path) *tftypes.AttributePath {
	root := tftypes.NewAttributePath()
	if _, isBlock := m.Role.V[name]; isBlock {
		return descend(root.WithAttributeName("role").WithElementKeyString(name), roleSchema, inside.Steps())
	}
	if _, isJSON := m.RolesJSON.V[name]; isJSON {
		return root.WithAttributeName("roles_json").WithElementKeyString(name)
	}
	return nil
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
