package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-esroles/internal/elastic"
)

type privilegesDataSource struct{ clusterReader }

var _ datasource.DataSourceWithConfigure = (*privilegesDataSource)(nil)

type privilegesModel struct {
	Cluster       []string `tfsdk:"cluster"`
	Index         []string `tfsdk:"index"`
	RemoteCluster []string `tfsdk:"remote_cluster"`
}

func (*privilegesDataSource) Metadata(
	_ context.Context, req datasource.MetadataRequest, resp *datasource.MetadataResponse,
) {
	resp.TypeName = req.ProviderTypeName + "_builtin_privileges"
}

func (*privilegesDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	names := func(description string) schema.Attribute {
		return schema.ListAttribute{Computed: true, ElementType: types.StringType, MarkdownDescription: description}
	}
	resp.Schema = schema.Schema{
		MarkdownDescription: "Lists the privilege names that a cluster knows.",
		Attributes: map[string]schema.Attribute{
			"cluster":        names("Cluster privileges, sorted."),
			"index":          names("Index privileges, sorted."),
			"remote_cluster": names("Remote cluster privileges, sorted. Empty before Elasticsearch 8.15."),
		},
	}
}

func (d *privilegesDataSource) Read(ctx context.Context, _ datasource.ReadRequest, resp *datasource.ReadResponse) {
	if !d.connected(&resp.Diagnostics) {
		return
	}
	known, err := d.client.BuiltinPrivileges(ctx)
	if err != nil {
		resp.Diagnostics.AddError("Cannot read privileges", elastic.Explain(err))
		return
	}
	resp.Diagnostics.Append(resp.State.Set(ctx, privilegesModel{
		Cluster:       sortedList(known.Cluster),
		Index:         sortedList(known.Index),
		RemoteCluster: sortedList(known.RemoteCluster),
	})...)
}
