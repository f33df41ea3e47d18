package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/wildcard"
)

type roleMappingsDataSource struct{ clusterReader }

var _ datasource.DataSourceWithConfigure = (*roleMappingsDataSource)(nil)

type roleMappingsModel struct {
	listingModel
	MappingsJSON map[string]string `tfsdk:"mappings_json"`
}

func (*roleMappingsDataSource) Metadata(
	_ context.Context, req datasource.MetadataRequest, resp *datasource.MetadataResponse,
) {
	resp.TypeName = req.ProviderTypeName + "_role_mappings"
}

func (*roleMappingsDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Lists a cluster's role mappings with their bodies. Those of an operator's settings " +
			"file are left out, except on Elasticsearch 8.14, which does not mark them. " +
			"Those of `role_mapping.yml` cannot be seen.",
		Attributes: listingAttributes[mapping.Mapping]("esroles_role_mapping_set"),
	}
}

func (d *roleMappingsDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	var model roleMappingsModel
	resp.Diagnostics.Append(req.Config.Get(ctx, &model)...)
	if resp.Diagnostics.HasError() || !d.connected(&resp.Diagnostics) {
		return
	}
	list := func(patterns wildcard.List) (matching elastic.Mappings, isEmptyOnTrust bool, err error) {
		// A set that is declared from the answer deletes what is missing from it.
		cluster := d.client.Read(ctx, estate.Needs{Parts: []estate.Part{estate.Mappings}, Proof: true, Fresh: true})
		matching = elastic.Mappings{}
		for name, stored := range cluster.Mappings {
			if patterns.Matches(name) && !stored.Body.IsBuiltIn() {
				matching[name] = stored
			}
		}
		return matching, len(cluster.EmptyOnTrust) > 0, cluster.Unread[estate.Mappings]
	}
	if model.MappingsJSON = readListing(&model.listingModel, list, &resp.Diagnostics); !resp.Diagnostics.HasError() {
		resp.Diagnostics.Append(resp.State.Set(ctx, model)...)
	}
}
