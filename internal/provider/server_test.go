package provider

import (
	"context"
	"slices"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-esroles/internal/lists"
)

// withWidget is the provider with one more resource, which the framework serves.
type withWidget struct{ *esroles }

func (withWidget) Resources(context.Context) []func() resource.Resource {
	return []func() resource.Resource{func() resource.Resource { return widget{} }}
}

type widget struct{ resource.Resource }

func (widget) Metadata(_ context.Context, _ resource.MetadataRequest, resp *resource.MetadataResponse) {
	resp.TypeName = "esroles_widget"
}

func (widget) Schema(context.Context, resource.SchemaRequest, *resource.SchemaResponse) {}

func TestRoleSetJoinsTheResourcesOfTheFramework(t *testing.T) {
	joined, isServer := NewServer("test").(server)
	if !isServer {
		t.Fatal("the provider is not served by a server")
	}
	joined.ProviderServer = providerserver.NewProtocol6(withWidget{&esroles{}})()
	schema, err := joined.GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{})
	if err != nil {
		t.Fatal(err)
	}
	metadata, err := joined.GetMetadata(t.Context(), &tfprotov6.GetMetadataRequest{})
	if err != nil {
		t.Fatal(err)
	}
	listed := map[string][]string{"schema": lists.SortedKeys(schema.ResourceSchemas), "metadata": nil}
	for _, served := range metadata.Resources {
		listed["metadata"] = append(listed["metadata"], served.TypeName)
	}
	for list, names := range listed {
		if !slices.Contains(names, "esroles_role_set") || !slices.Contains(names, "esroles_widget") {
			t.Errorf("the %s lists %q", list, names)
		}
	}
	if !schema.ServerCapabilities.PlanDestroy || !metadata.ServerCapabilities.PlanDestroy {
		t.Error("a destroy would not be planned, and so not guarded")
	}
}
