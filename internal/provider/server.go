package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/providerserver"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-esroles/internal/roleset"
)

// server joins the two halves of the provider. Go picks the embedded method
// that is nested least, so the role set answers where it can, and the framework elsewhere.
type server struct {
	*roleset.Resource
	framework
}

type framework struct{ tfprotov6.ProviderServer }

// NewServer gives the whole provider.
func NewServer(version string) tfprotov6.ProviderServer {
	resource := &roleset.Resource{}
	rest := providerserver.NewProtocol6(&esroles{version: version, configureRoleSet: resource.Configure})
	return server{resource, framework{rest()}}
}

// Without PlanDestroy, a destroy would pass the guards unseen.
var capabilities = &tfprotov6.ServerCapabilities{PlanDestroy: true, GetProviderSchemaOptional: true}

func (s server) GetProviderSchema(ctx context.Context, req *tfprotov6.GetProviderSchemaRequest) (*tfprotov6.GetProviderSchemaResponse, error) {
	resp, err := s.framework.GetProviderSchema(ctx, req)
	if err == nil {
		resp.ResourceSchemas = map[string]*tfprotov6.Schema{roleset.TypeName: roleset.Schema}
		resp.ServerCapabilities = capabilities
	}
	return resp, err
}

func (s server) GetMetadata(ctx context.Context, req *tfprotov6.GetMetadataRequest) (*tfprotov6.GetMetadataResponse, error) {
	resp, err := s.framework.GetMetadata(ctx, req)
	if err == nil {
		resp.Resources = []tfprotov6.ResourceMetadata{{TypeName: roleset.TypeName}}
		resp.ServerCapabilities = capabilities
	}
	return resp, err
}
