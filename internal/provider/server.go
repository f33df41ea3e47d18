package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/sets"
)

// server joins the two halves of the provider. A request about a resource goes
// to the half that serves its type name, and every other request to the framework.
type server struct {
	tfprotov6.ProviderServer                        // the framework
	sets                     map[string]setResource // by type name
}

// setResource is a resource that is served beside the framework.
type setResource struct {
	resourceServer
	schema *tfprotov6.Schema
}

// NewServer gives the whole provider.
func NewServer(version string) tfprotov6.ProviderServer {
	roleSet, mappingSet := sets.NewRoleSet(), sets.NewMappingSet()
	configureSets := func(provider *sets.Provider) {
		roleSet.Configure(provider)
		mappingSet.Configure(provider)
	}
	newFramework := providerserver.NewProtocol6(&esroles{version: version, configureSets: configureSets})
	return server{newFramework(), map[string]setResource{
		roleSet.TypeName:    {roleSet, roleSet.Schema},
		mappingSet.TypeName: {mappingSet, mappingSet.Schema},
	}}
}

// resourceServer is the part of the protocol that both halves speak.
type resourceServer interface {
	ValidateResourceConfig(
		context.Context, *tfprotov6.ValidateResourceConfigRequest,
	) (*tfprotov6.ValidateResourceConfigResponse, error)
	UpgradeResourceState(
		context.Context, *tfprotov6.UpgradeResourceStateRequest,
	) (*tfprotov6.UpgradeResourceStateResponse, error)
	ReadResource(
		context.Context, *tfprotov6.ReadResourceRequest,
	) (*tfprotov6.ReadResourceResponse, error)
	PlanResourceChange(
		context.Context, *tfprotov6.PlanResourceChangeRequest,
	) (*tfprotov6.PlanResourceChangeResponse, error)
	ApplyResourceChange(
		context.Context, *tfprotov6.ApplyResourceChangeRequest,
	) (*tfprotov6.ApplyResourceChangeResponse, error)
	ImportResourceState(
		context.Context, *tfprotov6.ImportResourceStateRequest,
	) (*tfprotov6.ImportResourceStateResponse, error)
}

func (s server) serverFor(typeName string) resourceServer {
	if set, isSet := s.sets[typeName]; isSet {
		return set
	}
	return s.ProviderServer
}

func (s server) ValidateResourceConfig(
	ctx context.Context, req *tfprotov6.ValidateResourceConfigRequest,
) (*tfprotov6.ValidateResourceConfigResponse, error) {
	return s.serverFor(req.TypeName).ValidateResourceConfig(ctx, req)
}

func (s server) UpgradeResourceState(
	ctx context.Context, req *tfprotov6.UpgradeResourceStateRequest,
) (*tfprotov6.UpgradeResourceStateResponse, error) {
	return s.serverFor(req.TypeName).UpgradeResourceState(ctx, req)
}

func (s server) ReadResource(
	ctx context.Context, req *tfprotov6.ReadResourceRequest,
) (*tfprotov6.ReadResourceResponse, error) {
	return s.serverFor(req.TypeName).ReadResource(ctx, req)
}

func (s server) PlanResourceChange(
	ctx context.Context, req *tfprotov6.PlanResourceChangeRequest,
) (*tfprotov6.PlanResourceChangeResponse, error) {
	return s.serverFor(req.TypeName).PlanResourceChange(ctx, req)
}

func (s server) ApplyResourceChange(
	ctx context.Context, req *tfprotov6.ApplyResourceChangeRequest,
) (*tfprotov6.ApplyResourceChangeResponse, error) {
	return s.serverFor(req.TypeName).ApplyResourceChange(ctx, req)
}

func (s server) ImportResourceState(
	ctx context.Context, req *tfprotov6.ImportResourceStateRequest,
) (*tfprotov6.ImportResourceStateResponse, error) {
	return s.serverFor(req.TypeName).ImportResourceState(ctx, req)
}

// Without PlanDestroy, a destroy would pass the guards unseen.
var capabilities = &tfprotov6.ServerCapabilities{PlanDestroy: true, GetProviderSchemaOptional: true}

func (s server) GetProviderSchema(
	ctx context.Context, req *tfprotov6.GetProviderSchemaRequest,
) (*tfprotov6.GetProviderSchemaResponse, error) {
	resp, err := s.ProviderServer.GetProviderSchema(ctx, req)
	if err == nil {
		for name, set := range s.sets {
			resp.ResourceSchemas[name] = set.schema
		}
		resp.ServerCapabilities = capabilities
	}
	return resp, err
}

func (s server) GetMetadata(
	ctx context.Context, req *tfprotov6.GetMetadataRequest,
) (*tfprotov6.GetMetadataResponse, error) {
	resp, err := s.ProviderServer.GetMetadata(ctx, req)
	if err == nil {
		for _, name := range lists.SortedKeys(s.sets) {
			resp.Resources = append(resp.Resources, tfprotov6.ResourceMetadata{TypeName: name})
		}
		resp.ServerCapabilities = capabilities
	}
	return resp, err
}
