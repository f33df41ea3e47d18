package provider

import (
	"context"
	"errors"
	"math/big"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/rolefile"
	"terraform-provider-esroles/internal/work"
)

var kibanaApplicationsFunction = providerFunction{
	name: "kibana_applications",
	run:  kibanaApplications,
	definition: function.Definition{
		Summary: "Turns Kibana's base, feature and spaces into application privileges",
		MarkdownDescription: "Turns privileges as Kibana's role API takes them into the `applications` entries " +
			"that Kibana stores for them, one for each. The result is a list of objects with `application` " +
			"(`kibana-.kibana`, or `kibana-*` for `_reserved`), `privileges` and `resources`, for `jsonencode()` " +
			"or a `dynamic \"applications\"` block.\n\n" +
			"The function builds two shapes that a role set then warns about, since Kibana cannot show or edit " +
			"such a role: `base` beside `feature` in one entry, and one space in two entries.",
		// An object type would need every key in every entry, and would drop a misspelt one in silence.
		// Null is not allowed, since OpenTofu answers a bare null with a value that stays unknown.
		Parameters: []function.Parameter{function.DynamicParameter{
			Name: "entries",
			MarkdownDescription: "A list of objects with `base` (`[\"all\"]` or `[\"read\"]`), `feature` (a map " +
				"from a feature's ID to its privileges) and `spaces` (a list of IDs, or `[\"*\"]`), or " +
				"`_reserved` as an export has it. Any key may be missing or null, but an entry must grant " +
				"something. As in Kibana, an entry without `spaces` is for **all spaces**. The list may be empty, " +
				"but not null.",
		}},
		Return: function.ListReturn{ElementType: applicationType},
	},
}

type applicationModel struct {
	Application string   `tfsdk:"application"`
	Privileges  []string `tfsdk:"privileges"`
	Resources   []string `tfsdk:"resources"`
}

var applicationType = types.ObjectType{AttrTypes: map[string]attr.Type{
	"application": types.StringType,
	"privileges":  types.ListType{ElemType: types.StringType},
	"resources":   types.ListType{ElemType: types.StringType},
}}

func kibanaApplications(ctx context.Context, req function.RunRequest, result *function.ResultData) *function.FuncError {
	var argument types.Dynamic
	if err := req.Arguments.Get(ctx, &argument); err != nil {
		return err
	}
	value, err := argument.ToTerraformValue(ctx)
	if err != nil {
		return argumentError(0, err)
	}
	if !value.IsFullyKnown() {
		return result.Set(ctx, types.ListUnknown(applicationType))
	}
	entries, problems := rolefile.KibanaApplications(diag.At("entries"), asJSON(value))
	if problems != nil {
		return argumentError(0, errors.New(diag.Paragraphs(work.Map(problems, diag.Problem.Error))))
	}
	models := make([]applicationModel, len(entries))
	for i, entry := range entries {
		models[i] = applicationModel(entry)
	}
	return result.Set(ctx, models)
}

// asJSON converts a known value as jsonencode() would: lists, sets and tuples are alike, and so are maps and objects.
func asJSON(value tftypes.Value) jsontree.Value {
	var (
		text    string
		flag    bool
		number  big.Float
		items   []tftypes.Value
		members map[string]tftypes.Value
	)
	switch {
	case value.IsNull():
		return jsontree.Value{Kind: jsontree.Null}
	case value.As(&text) == nil:
		return jsontree.NewString(text)
	case value.As(&flag) == nil:
		return jsontree.NewBool(flag)
	case value.As(&number) == nil:
		return jsontree.Value{Kind: jsontree.Number, Text: number.Text('g', -1)}
	case value.As(&items) == nil:
		return jsontree.ArrayOf(items, asJSON)
	case value.As(&members) == nil:
		object := jsontree.NewObject()
		for _, key := range lists.SortedKeys(members) {
			object.Members = append(object.Members, jsontree.Member{Key: key, Value: asJSON(members[key])})
		}
		return object
	default:
		return jsontree.Value{}
	}
}
