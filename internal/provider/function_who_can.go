package provider

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/report"
)

var whoCanFunction = providerFunction{
	name: "who_can",
	run:  ofTwoArguments(whoCan),
	definition: function.Definition{
		Summary: "Lists the roles that may allow any part of some access",
		MarkdownDescription: "Gives each role that may allow **any part** of some access, and how. A role that is " +
			"left out allows no part of it. One that can grant itself anything is always listed, and so is what " +
			"cannot be decided. Reading includes [less obvious ways in](../guides/ways-in.md#less-obvious-ways-in), " +
			"such as `write` through `_update`.",
		Parameters: []function.Parameter{
			function.MapParameter{
				Name: "roles_json", ElementType: types.StringType,
				MarkdownDescription: "Roles by name, each in the API's JSON.",
			},
			function.StringParameter{
				Name: "access_json",
				MarkdownDescription: "The access in question, as a role body in the API's JSON. " +
					"`field_security` picks the fields that matter to a reader, with their sub-fields. " +
					"A `query` is an error.",
			},
		},
		Return: function.MapReturn{ElementType: types.ListType{ElemType: types.StringType}},
	},
}

func whoCan(bodies map[string]*string, accessText string) (map[string][]string, *function.FuncError) {
	// A question that matches no name has a problem too, but can be asked: nobody has that access.
	_, question, problems := lint.ParseQuestion(accessText)
	if question == nil {
		return nil, argumentError(1, problems[0])
	}
	answer := map[string][]string{}
	waysByBody := map[string][]string{} // many users have the same roles
	for _, name := range lists.SortedKeys(bodies) {
		text := textOrNull(bodies[name])
		ways, isKnown := waysByBody[text]
		if !isKnown {
			body, err := parseBody(text)
			if err != nil {
				return nil, argumentError(0, fmt.Errorf("role %q: %w", name, err))
			}
			ways = report.WayTexts(access.Prepare(body).Ways(question))
			waysByBody[text] = ways
		}
		if len(ways) > 0 {
			answer[name] = ways
		}
	}
	return answer, nil
}
