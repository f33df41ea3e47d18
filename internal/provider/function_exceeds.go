package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/role"
)

type exceeds struct{}

func (exceeds) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = "exceeds"
}

func (exceeds) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = function.Definition{
		Summary: "Gives the reasons why one role may allow more than another",
		MarkdownDescription: "Gives the reasons why a role may allow something that a limit does not, by the same " +
			"rules as `widened`. The list is empty only if it cannot. Use it in a variable's validation to keep " +
			"roles within a boundary.",
		Parameters: []function.Parameter{
			function.StringParameter{
				Name:                "role_json",
				MarkdownDescription: "The role to check, in the API's JSON.",
			},
			function.StringParameter{
				Name:                "limit_json",
				MarkdownDescription: "The role that allows the most that is acceptable, in the API's JSON.",
			},
		},
		Return: function.ListReturn{ElementType: types.StringType},
	}
}

func (exceeds) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	var texts [2]string
	if resp.Error = req.Arguments.Get(ctx, &texts[0], &texts[1]); resp.Error != nil {
		return
	}
	var roles [2]role.Role
	for i, text := range texts {
		var err error
		if roles[i], err = parseBody(text); err != nil {
			resp.Error = argumentError(int64(i), err)
			return
		}
	}
	resp.Error = resp.Result.Set(ctx, sortedList(access.Exceeds(roles[0], roles[1])))
}
