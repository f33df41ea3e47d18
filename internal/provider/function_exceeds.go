package provider

import (
	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/report"
)

var exceedsFunction = providerFunction{
	name: "exceeds",
	run:  ofTwoArguments(exceeds),
	definition: function.Definition{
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
	},
}

func exceeds(roleText, limitText string) ([]string, *function.FuncError) {
	body, err := parseBody(roleText)
	if err != nil {
		return nil, argumentError(0, err)
	}
	limit, err := parseBody(limitText)
	if err != nil {
		return nil, argumentError(1, err)
	}
	return sortedList(report.Sentences(access.Exceeds(body, limit))), nil
}
