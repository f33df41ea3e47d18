package provider

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-esroles/internal/role"
)

var mergeRolesFunction = providerFunction{
	name: "merge_roles",
	run:  ofOneArgument(mergeRoles),
	definition: function.Definition{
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
	},
}

func mergeRoles(texts []*string) (string, error) {
	roles := make([]role.Role, len(texts))
	for i, text := range texts {
		var err error
		if roles[i], err = parseBody(textOrNull(text)); err != nil {
			return "", fmt.Errorf("the role at index %d: %w", i, err)
		}
	}
	merged, problems := role.Merge(roles)
	if len(problems) > 0 {
		return "", problems[0]
	}
	return merged.Document().String(), nil
}
