package provider

import (
	"bytes"
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/vmihailenco/msgpack/v5"
)

// largeStateKey leads, in the context of a read, to the buffer that setLargeState fills.
type largeStateKey struct{}

// setLargeState is resp.State.Set for thousands of nested values, each of which the framework would walk and log
// several times. It writes Terraform's wire format itself.
func setLargeState(ctx context.Context, resp *datasource.ReadResponse, model any) {
	state, _ := ctx.Value(largeStateKey{}).(*bytes.Buffer) // ReadDataSource always sets it
	encoder := msgpack.NewEncoder(state)
	encoder.SetCustomStructTag("tfsdk")
	if err := encoder.Encode(model); err != nil {
		resp.Diagnostics.AddError("Cannot encode the answer", err.Error())
	}
}

func (s server) ReadDataSource(
	ctx context.Context, req *tfprotov6.ReadDataSourceRequest,
) (*tfprotov6.ReadDataSourceResponse, error) {
	var state bytes.Buffer
	resp, err := s.ProviderServer.ReadDataSource(context.WithValue(ctx, largeStateKey{}, &state), req)
	if err == nil && state.Len() > 0 {
		resp.State = &tfprotov6.DynamicValue{MsgPack: state.Bytes()}
	}
	return resp, err
}
