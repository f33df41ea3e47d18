package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-esroles/internal/role"
)

type mergeRoles struct{}

func (mergeRoles) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = "merge_roles"
}

func (mergeRoles) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = function.Definition{
		Summary: "Gives one role that allows what a user with several roles gets",
		MarkdownDescription: "Gives one role body that allows what a user who holds all the roles gets. That can " +
			"be more than any of them allows: an unrestricted `write` entry lifts the restrictions of " +
			"another role's `read` entry on the same names. Of `description` and of each `metadata` key, the " +
			"later wins.",
		Parameters: []function.Parameter{function.ListParameter{
			Name: "bodies", ElementType: types.StringType,
			MarkdownDescription: "The roles, each in the API's JSON. The list may be empty.",
		}},
		Return: function.StringReturn{},
	}
}

func (mergeRoles) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	var texts []*string
	if resp.Error = req.Arguments.Get(ctx, &texts); resp.Error != nil {
		return
	}
	roles := make([]role.Role, len(texts))
	for i, text := range texts {
		var err error
		if roles[i], err = parseBody(textOrNull(text)); err != nil {
			resp.Error = argumentError(0, fmt.Errorf("the role at index %d: %w", i, err))
			return
		}
	}
	merged, problems := role.Merge(roles)
	if len(problems) > 0 {
		resp.Error = argumentError(0, problems[0])
		return
	}
	resp.Error = resp.Result.Set(ctx, merged.Document().String())
}
