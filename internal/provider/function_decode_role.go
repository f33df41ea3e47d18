package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/function"

	"terraform-provider-esroles/internal/rolefile"
)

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
