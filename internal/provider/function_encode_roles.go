package provider

import (
	"context"
	"errors"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/rolefile"
)

type encodeRoles struct{}

func (encodeRoles) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = "encode_roles"
}

func (encodeRoles) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = function.Definition{
		Summary: "Writes a map of roles as a roles.yml",
		MarkdownDescription: "The inverse of `decode_roles`: gives a `roles.yml`, sorted by name and without " +
			"defaults, that both `decode_roles` and Elasticsearch read with the same meaning. With `esroles_roles` " +
			"it [exports a cluster](../guides/migrating.md#from-a-cluster).\n\n" +
			"A built-in role, or one that is not valid, is an error that names it, since Elasticsearch would skip " +
			"it. What depends on the server, such as its version's privileges, is not checked.",
		Parameters: []function.Parameter{function.MapParameter{
			Name: "roles_json", ElementType: types.StringType,
			MarkdownDescription: "Roles by name, each in the API's JSON.",
		}},
		Return: function.StringReturn{},
	}
}

func (encodeRoles) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	var bodies map[string]*string
	if resp.Error = req.Arguments.Get(ctx, &bodies); resp.Error != nil {
		return
	}
	roles := make(map[string]role.Role, len(bodies))
	var invalid []error
	for _, name := range lists.SortedKeys(bodies) {
		body, problems := lint.ParseValid(textOrNull(bodies[name]))
		if problems = append(lint.Name(name), problems...); len(problems) > 0 {
			invalid = append(invalid, fmt.Errorf("role %q: %w", name, problems[0]))
		}
		roles[name] = body
	}
	if invalid != nil {
		resp.Error = argumentError(0, errors.Join(invalid...))
		return
	}
	file, err := rolefile.Encode(roles)
	if err != nil {
		resp.Error = argumentError(0, err)
		return
	}
	resp.Error = resp.Result.Set(ctx, file)
}
