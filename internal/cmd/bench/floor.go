package main

import (
	"context"
	"errors"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6/tf6server"
	"github.com/vmihailenco/msgpack/v5"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/provider"
	"terraform-provider-esroles/internal/testing/workspace"
	"terraform-provider-esroles/internal/tfvalue"
)

// floor has this provider's schema, reads no body and asks no server. Of the computed attributes it fills in
// only names and changes, which every plan has, and which cost the CLI time for each item.
type floor struct{ tfprotov6.ProviderServer }

func serveFloor() error {
	newFloor := func() tfprotov6.ProviderServer { return floor{provider.NewServer("floor")} }
	return tf6server.Serve(workspace.Source, newFloor)
}

func (floor) ConfigureProvider(
	context.Context, *tfprotov6.ConfigureProviderRequest,
) (*tfprotov6.ConfigureProviderResponse, error) {
	return &tfprotov6.ConfigureProviderResponse{}, nil
}

func (floor) ValidateResourceConfig(
	context.Context, *tfprotov6.ValidateResourceConfigRequest,
) (*tfprotov6.ValidateResourceConfigResponse, error) {
	return &tfprotov6.ValidateResourceConfigResponse{}, nil
}

// UpgradeResourceState answers in MessagePack, which the CLI reads faster than JSON.
func (floor) UpgradeResourceState(
	_ context.Context, req *tfprotov6.UpgradeResourceStateRequest,
) (*tfprotov6.UpgradeResourceStateResponse, error) {
	state, err := tfvalue.Decode[map[string]any](&tfprotov6.DynamicValue{JSON: req.RawState.JSON})
	if err != nil {
		return nil, err
	}
	wire, err := tfvalue.Encode(state)
	return &tfprotov6.UpgradeResourceStateResponse{UpgradedState: wire}, err
}

func (floor) ReadResource(
	_ context.Context, req *tfprotov6.ReadResourceRequest,
) (*tfprotov6.ReadResourceResponse, error) {
	return &tfprotov6.ReadResourceResponse{NewState: req.CurrentState}, nil
}

func (floor) PlanResourceChange(
	_ context.Context, req *tfprotov6.PlanResourceChangeRequest,
) (*tfprotov6.PlanResourceChangeResponse, error) {
	var planned map[string]msgpack.RawMessage
	proposed, err := tfvalue.Decode[declared](req.ProposedNewState)
	if err := errors.Join(err, msgpack.Unmarshal(req.ProposedNewState.MsgPack, &planned)); err != nil {
		return nil, err
	}
	changes := map[string]string{}
	for _, items := range []unread{proposed.Role, proposed.RolesJSON, proposed.MappingsJSON} {
		for name := range items {
			changes[name] = "noop"
		}
	}
	var namesErr, changesErr error
	planned["names"], namesErr = msgpack.Marshal(lists.SortedKeys(changes))
	planned["changes"], changesErr = msgpack.Marshal(changes)
	wire, err := tfvalue.Encode(&planned)
	return &tfprotov6.PlanResourceChangeResponse{PlannedState: wire}, errors.Join(namesErr, changesErr, err)
}

// declared has the items of either kind of set.
type declared struct {
	Role         unread `json:"role"`
	RolesJSON    unread `json:"roles_json"`
	MappingsJSON unread `json:"mappings_json"`
}

type unread = map[string]msgpack.RawMessage

func (floor) ApplyResourceChange(
	_ context.Context, req *tfprotov6.ApplyResourceChangeRequest,
) (*tfprotov6.ApplyResourceChangeResponse, error) {
	return &tfprotov6.ApplyResourceChangeResponse{NewState: req.PlannedState}, nil
}
