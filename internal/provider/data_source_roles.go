package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

type rolesDataSource struct{ clusterReader }

var _ datasource.DataSourceWithConfigure = (*rolesDataSource)(nil)

type rolesModel struct {
	listingModel
	IncludeReserved types.Bool        `tfsdk:"include_reserved"`
	RolesJSON       map[string]string `tfsdk:"roles_json"`
}

func (*rolesDataSource) Metadata(_ context.Context, req datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = req.ProviderTypeName + "_roles"
}

func (*rolesDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	attributes := listingAttributes[role.Role]("esroles_role_set")
	attributes["include_reserved"] = schema.BoolAttribute{Optional: true,
		MarkdownDescription: "Whether to list built-in roles too. A set cannot declare those. The default is `false`."}
	resp.Schema = schema.Schema{
		MarkdownDescription: "Lists a cluster's roles with their bodies, however many there are. Roles from " +
			"`roles.yml` cannot be seen.",
		Attributes: attributes,
	}
}

func (d *rolesDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	var model rolesModel
	resp.Diagnostics.Append(req.Config.Get(ctx, &model)...)
	if resp.Diagnostics.HasError() || !d.connected(&resp.Diagnostics) {
		return
	}
	list := func(patterns wildcard.List) (roles elastic.Roles, isEmptyOnTrust bool, err error) {
		if model.IncludeReserved.ValueBool() {
			roles, err = d.client.ListRolesWithBuiltIn(ctx, patterns)
		} else {
			roles, err = d.client.ListRoles(ctx, patterns, nil)
		}
		return roles, d.client.TrustedAnEmptyAnswer() && !elastic.HasNative(roles), err
	}
	if model.RolesJSON = readListing(&model.listingModel, list, &resp.Diagnostics); !resp.Diagnostics.HasError() {
		resp.Diagnostics.Append(resp.State.Set(ctx, model)...)
	}
}
