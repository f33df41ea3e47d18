package provider

import (
	"context"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/wildcard"
)

const emptyPattern = `An element is null or empty. Write a pattern such as "team_*", or remove it.`

const unknownKeysLeftOut = "These roles have keys that this version of the provider does not know, " +
	"and roles_json lacks them: %q. Upgrade the provider."

const unconfirmedListing = "The server listed no native role that matches. A node that is restarting says the same, " +
	"and this server offers no way to tell the two apart: it is Serverless, or GET /_security/settings is not open " +
	"to this account. If you expected roles, run again before you apply."

type rolesDataSource struct{ clusterReader }

var _ datasource.DataSourceWithConfigure = (*rolesDataSource)(nil)

type rolesModel struct {
	Patterns        []types.String    `tfsdk:"patterns"`
	IncludeReserved types.Bool        `tfsdk:"include_reserved"`
	Names           []string          `tfsdk:"names"`
	RolesJSON       map[string]string `tfsdk:"roles_json"`
	Owners          map[string]string `tfsdk:"owners"`
}

func (*rolesDataSource) Metadata(_ context.Context, req datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = req.ProviderTypeName + "_roles"
}

func (*rolesDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Lists a cluster's roles with their bodies, however many there are. Roles from " +
			"`roles.yml` cannot be seen.",
		Attributes: map[string]schema.Attribute{
			"patterns": schema.ListAttribute{Optional: true, ElementType: types.StringType,
				MarkdownDescription: "Role names with `*` and `?`, and `\\` to escape. The default is all roles; " +
					"`[]` is none."},
			"include_reserved": schema.BoolAttribute{Optional: true,
				MarkdownDescription: "Whether to list built-in roles too. A set cannot declare those. The default " +
					"is `false`."},
			"names": schema.ListAttribute{Computed: true, ElementType: types.StringType,
				MarkdownDescription: "The names of the roles, sorted."},
			"roles_json": schema.MapAttribute{Computed: true, ElementType: types.StringType,
				MarkdownDescription: "The roles by name, in the form that `roles_json` of `esroles_role_set` takes."},
			"owners": schema.MapAttribute{Computed: true, ElementType: types.StringType,
				MarkdownDescription: "The `owner` of each role that a set has marked as its own, by the role's name."},
		},
	}
}

func (d *rolesDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	var model rolesModel
	resp.Diagnostics.Append(req.Config.Get(ctx, &model)...)
	if resp.Diagnostics.HasError() || !d.connected(&resp.Diagnostics) {
		return
	}
	if slices.ContainsFunc(model.Patterns, func(pattern types.String) bool { return pattern.ValueString() == "" }) {
		resp.Diagnostics.AddAttributeError(path.Root("patterns"), "Invalid patterns", emptyPattern)
		return
	}
	roles, err := model.list(ctx, d.client.Client)
	if err != nil {
		resp.Diagnostics.AddError("Cannot read roles", elastic.Explain(err))
		return
	}
	if d.client.TrustedAnEmptyAnswer() && !elastic.HasNative(roles) {
		resp.Diagnostics.AddWarning("Empty listing not confirmed", unconfirmedListing)
	}

	model.Names = sortedList(lists.SortedKeys(roles))
	model.RolesJSON = make(map[string]string, len(roles))
	model.Owners = plan.OwnersOf(roles).Except("")
	var incomplete []string
	for _, name := range model.Names {
		model.RolesJSON[name] = roles[name].Body.Document().Sorted().String()
		if len(roles[name].UnknownKeys) > 0 {
			incomplete = append(incomplete, name)
		}
	}
	if len(incomplete) > 0 {
		resp.Diagnostics.AddWarning("Unknown keys left out", fmt.Sprintf(unknownKeysLeftOut, incomplete))
	}
	resp.Diagnostics.Append(resp.State.Set(ctx, model)...)
}

func (m rolesModel) list(ctx context.Context, client *elastic.Client) (elastic.Roles, error) {
	var patterns wildcard.List
	for _, pattern := range m.Patterns {
		patterns = append(patterns, wildcard.Parse(pattern.ValueString()))
	}
	if m.Patterns == nil {
		patterns = wildcard.Everything
	}
	if m.IncludeReserved.ValueBool() {
		return client.ListRolesWithBuiltIn(ctx, patterns)
	}
	return client.ListRoles(ctx, patterns, nil)
}
