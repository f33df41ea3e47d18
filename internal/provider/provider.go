// Package provider is the provider's configuration, data sources and
// functions, on terraform-plugin-framework, joined with the two resources.
package provider

import (
	"context"
	"os"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-esroles/internal/connection"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
)

type esroles struct {
	version       string
	configureSets func(*estate.Reader)
}

var _ provider.Provider = (*esroles)(nil)

func (p *esroles) Metadata(_ context.Context, _ provider.MetadataRequest, resp *provider.MetadataResponse) {
	resp.TypeName, resp.Version = "esroles", p.version
}

func (p *esroles) Schema(_ context.Context, _ provider.SchemaRequest, resp *provider.SchemaResponse) {
	resp.Schema = connectionSchema()
}

func (p *esroles) Configure(ctx context.Context, req provider.ConfigureRequest, resp *provider.ConfigureResponse) {
	// An unknown argument never falls back to the environment, which may name another cluster.
	if !req.Config.Raw.IsFullyKnown() {
		p.configureSets(nil)
		return
	}
	config, problems := connection.Resolve(readArguments(req.Config.Raw), os.LookupEnv)
	for _, problem := range problems {
		resp.Diagnostics.Append(connectionDiagnostic(problem))
	}
	if resp.Diagnostics.HasError() {
		return
	}
	if config.Header.Get("User-Agent") == "" {
		config.Header.Set("User-Agent", "terraform-provider-esroles/"+p.version)
	}
	reader := estate.NewReader(elastic.New(config))
	p.configureSets(reader)
	resp.DataSourceData = reader
}

// Resources is empty: the resources are served beside the framework.
func (p *esroles) Resources(context.Context) []func() resource.Resource { return nil }

func (p *esroles) DataSources(context.Context) []func() datasource.DataSource {
	return []func() datasource.DataSource{
		func() datasource.DataSource { return &rolesDataSource{} },
		func() datasource.DataSource { return &privilegesDataSource{} },
		func() datasource.DataSource { return &holdersDataSource{} },
		func() datasource.DataSource { return &accessDataSource{} },
	}
}
