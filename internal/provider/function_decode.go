package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/rolefile"
)

var roleFileLimits = fmt.Sprintf("At most %d MiB, nested at most %d levels deep.",
	rolefile.MaxSize>>20, jsontree.MaxDepth)

type decodeRoles struct{}

func (decodeRoles) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = "decode_roles"
}

func (decodeRoles) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = function.Definition{
		Summary: "Reads a file of named roles into a map for roles_json",
		MarkdownDescription: "Reads a `roles.yml`, a saved answer of the get or query roles API, a bulk request " +
			"body, a Kibana export or console requests, and gives a map from each role's name to its body in the " +
			"API's JSON, ready for `roles_json`. The built-in roles of a dump are left out. A file that cannot be " +
			"read exactly is refused with line, role, key and cause, and never read in part. So is " +
			"blank text: `{}` means no roles.",
		Parameters: []function.Parameter{function.StringParameter{
			Name: "text",
			MarkdownDescription: "The content of the file, usually from `file()`. The form is told from the content. " +
				roleFileLimits,
		}},
		Return: function.MapReturn{ElementType: types.StringType},
	}
}

func (decodeRoles) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	var text string
	if resp.Error = req.Arguments.Get(ctx, &text); resp.Error != nil {
		return
	}
	roles, err := rolefile.Decode(text)
	if err != nil {
		resp.Error = argumentError(0, err)
		return
	}
	resp.Error = resp.Result.Set(ctx, item.Texts(roles))
}

type decodeRole struct{}

func (decodeRole) Metadata(_ context.Context, _ function.MetadataRequest, resp *function.MetadataResponse) {
	resp.Name = "decode_role"
}

func (decodeRole) Definition(_ context.Context, _ function.DefinitionRequest, resp *function.DefinitionResponse) {
	resp.Definition = function.Definition{
		Summary: "Reads the body of one role into a value for roles_json",
		MarkdownDescription: "Reads the body of one role, in the form of Elasticsearch or of Kibana, and gives it " +
			"in the API's JSON, ready to be one value of `roles_json`. You choose the name, often from the " +
			"file's. A body that cannot be read exactly is refused with line, key and cause.",
		Parameters: []function.Parameter{function.StringParameter{
			Name: "text",
			MarkdownDescription: "The body as YAML or JSON, which may have comments and triple-quoted strings. " +
				roleFileLimits,
		}},
		Return: function.StringReturn{},
	}
}

func (decodeRole) Run(ctx context.Context, req function.RunRequest, resp *function.RunResponse) {
	var text string
	if resp.Error = req.Arguments.Get(ctx, &text); resp.Error != nil {
		return
	}
	decoded, err := rolefile.DecodeOne(text)
	if err != nil {
		resp.Error = argumentError(0, err)
		return
	}
	resp.Error = resp.Result.Set(ctx, decoded.Document().String())
}
