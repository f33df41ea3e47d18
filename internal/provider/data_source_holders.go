package provider

import (
	"cmp"
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-esroles/internal/audit"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
)

type holdersDataSource struct{ clusterReader }

var _ datasource.DataSourceWithConfigure = (*holdersDataSource)(nil)

type holdersModel struct {
	Users             map[string][]string `tfsdk:"users"`
	RoleMappings      map[string][]string `tfsdk:"role_mappings"`
	TemplatedMappings []string            `tfsdk:"templated_mappings"`
	Unused            []string            `tfsdk:"unused"`
	MaybeTemplated    []string            `tfsdk:"maybe_templated"`
	Missing           []string            `tfsdk:"missing"`
}

func (*holdersDataSource) Metadata(
	_ context.Context, req datasource.MetadataRequest, resp *datasource.MetadataResponse,
) {
	resp.TypeName = req.ProviderTypeName + "_holders"
}

func (*holdersDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	names := types.ListType{ElemType: types.StringType}
	resp.Schema = schema.Schema{
		MarkdownDescription: "Lists who holds which roles: the enabled native users and role mappings, however " +
			"many there are. It needs only `read_security`. Where they cannot all be read, as on Serverless, it " +
			"is an error. It does not see users of other realms, or mappings in files. For built-in users " +
			"and API keys, use `esroles_access`.",
		Attributes: map[string]schema.Attribute{
			"users": schema.MapAttribute{Computed: true, ElementType: names,
				MarkdownDescription: "The sorted role names of each enabled native user."},
			"role_mappings": schema.MapAttribute{Computed: true, ElementType: names,
				MarkdownDescription: "The sorted role names of each enabled role mapping that names its roles."},
			"templated_mappings": schema.ListAttribute{Computed: true, ElementType: types.StringType,
				MarkdownDescription: "The enabled role mappings with `role_templates`, sorted. " +
					"The roles in `unused` that they could give are in `maybe_templated`."},
			"unused": schema.ListAttribute{Computed: true, ElementType: types.StringType,
				MarkdownDescription: "The native roles that nothing in `users` or `role_mappings` names, " +
					"and that anonymous access does not give, sorted. " +
					"That includes a role whose only holders are disabled."},
			"maybe_templated": schema.ListAttribute{Computed: true, ElementType: types.StringType,
				MarkdownDescription: "The roles in `unused` whose names one of the `templated_mappings` could " +
					"produce, sorted. They may well be in use."},
			"missing": schema.ListAttribute{Computed: true, ElementType: types.StringType,
				MarkdownDescription: "The names in `users` and `role_mappings` that no native or built-in role has, " +
					"sorted. A role from `roles.yml` is among them, since no API shows it."},
		},
	}
}

func (d *holdersDataSource) Read(ctx context.Context, _ datasource.ReadRequest, resp *datasource.ReadResponse) {
	if !d.connected(&resp.Diagnostics) {
		return
	}
	// A holder that is overlooked makes a role look unused, and someone may then delete it.
	parts := []estate.Part{estate.Users, estate.Mappings, estate.Roles}
	cluster := d.client.Read(ctx, estate.Needs{Parts: parts, Proof: true, Fresh: true}.And(estate.HiddenMappings))
	if err := cmp.Or(cluster.Incomplete(parts...), cluster.Failure()); err != nil {
		resp.Diagnostics.AddError("Cannot tell who holds the roles", elastic.Explain(err))
		return
	}

	holders := audit.UsageOf(cluster)
	resp.Diagnostics.Append(resp.State.Set(ctx, holdersModel{
		Users:             sortedLists(holders.Users),
		RoleMappings:      sortedLists(holders.Mappings),
		TemplatedMappings: sortedList(holders.TemplatedMappings),
		Unused:            sortedList(holders.Unused),
		MaybeTemplated:    sortedList(holders.MaybeTemplated),
		Missing:           sortedList(holders.Missing),
	})...)
}

func sortedLists(byName map[string][]string) map[string][]string {
	sorted := make(map[string][]string, len(byName))
	for key, items := range byName {
		sorted[key] = sortedList(items)
	}
	return sorted
}
