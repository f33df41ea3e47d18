// Package provider is the provider's configuration, data sources and
// functions, on terraform-plugin-framework, joined with the two resources.
package provider

import (
	"context"
	"maps"
	"os"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-esroles/internal/connection"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/sets"
)

type esroles struct {
	version       string
	configureSets func(*sets.Provider)
}

var _ provider.ProviderWithValidateConfig = (*esroles)(nil)

func (p *esroles) Metadata(_ context.Context, _ provider.MetadataRequest, resp *provider.MetadataResponse) {
	resp.TypeName, resp.Version = "esroles", p.version
}

func (p *esroles) Schema(_ context.Context, _ provider.SchemaRequest, resp *provider.SchemaResponse) {
	resp.Schema = connectionSchema()
	resp.Schema.Attributes[protectArgument] = protectAttribute
}

// splitBlock gives the rules of the provider block, and the arguments of its connection.
func splitBlock(block tftypes.Value) (protect tftypes.Value, connection map[string]tftypes.Value) {
	_ = block.As(&connection) // a block is an object
	connection = maps.Clone(connection)
	protect = connection[protectArgument]
	delete(connection, protectArgument)
	return protect, connection
}

func (p *esroles) ValidateConfig(
	_ context.Context, req provider.ValidateConfigRequest, resp *provider.ValidateConfigResponse,
) {
	protect, _ := splitBlock(req.Config.Raw)
	_, resp.Diagnostics = readProtect(protect)
}

func (p *esroles) Configure(_ context.Context, req provider.ConfigureRequest, resp *provider.ConfigureResponse) {
	protect, arguments := splitBlock(req.Config.Raw)
	rules, diagnostics := readProtect(protect)
	resp.Diagnostics = diagnostics.Errors() // validation has given the warnings
	for _, argument := range arguments {
		// An unknown argument never falls back to the environment, which may name another cluster.
		if !argument.IsFullyKnown() {
			p.configureSets(&sets.Provider{})
			return
		}
	}

	config, problems := connection.Resolve(readArguments(arguments), os.LookupEnv)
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
	p.configureSets(&sets.Provider{Reader: reader, Protect: rules})
	resp.DataSourceData = reader
}

// Resources is empty: the resources are served beside the framework.
func (p *esroles) Resources(context.Context) []func() resource.Resource { return nil }

func (p *esroles) DataSources(context.Context) []func() datasource.DataSource {
	return []func() datasource.DataSource{
		func() datasource.DataSource { return &rolesDataSource{} },
		func() datasource.DataSource { return &roleMappingsDataSource{} },
		func() datasource.DataSource { return &privilegesDataSource{} },
		func() datasource.DataSource { return &holdersDataSource{} },
		func() datasource.DataSource { return &accessDataSource{} },
		func() datasource.DataSource { return &personDataSource{} },
	}
}
