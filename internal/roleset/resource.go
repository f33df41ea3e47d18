// Package roleset serves the resource esroles_role_set. It sits directly on terraform-plugin-go,
// because the framework cannot declare labelled blocks and is too slow on large nested values.
package roleset

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/run"
	"terraform-provider-esroles/internal/tfset"
	"terraform-provider-esroles/internal/tfvalue"
)

// Resource answers Terraform's calls for every set of one provider configuration.
type Resource struct {
	configured atomic.Pointer[reconcile.Reconciler[role.Role]]
}

// Configure begins a run. The client is nil while the provider's configuration is unknown.
func (r *Resource) Configure(client *elastic.Client) {
	r.configured.Store(reconcile.New(newStore(client), run.New[role.Role](tfset.Patience)))
}

func (r *Resource) reconciler() *reconcile.Reconciler[role.Role] {
	if configured := r.configured.Load(); configured != nil {
		return configured
	}
	return reconcile.New(offline{}, run.New[role.Role](tfset.Patience))
}

func (r *Resource) ValidateResourceConfig(
	_ context.Context, req *tfprotov6.ValidateResourceConfigRequest,
) (*tfprotov6.ValidateResourceConfigResponse, error) {
	// Terraform validates once before it configures the provider, and again just before each
	// plan. Leaving the second time to the plan shows these problems together with the server's.
	if r.configured.Load() != nil {
		return &tfprotov6.ValidateResourceConfigResponse{}, nil
	}
	config, err := decode(req.Config)
	if err != nil || config == nil {
		return &tfprotov6.ValidateResourceConfigResponse{}, err
	}
	_, problems := config.propose()
	return &tfprotov6.ValidateResourceConfigResponse{Diagnostics: diagnostics(problems, config)}, nil
}

// UpgradeResourceState is called on every load of state, before drift is looked for. That makes it the
// place to forget the last run's verdicts: a refresh that did so would be reported as drift.
func (r *Resource) UpgradeResourceState(
	_ context.Context, req *tfprotov6.UpgradeResourceStateRequest,
) (*tfprotov6.UpgradeResourceStateResponse, error) {
	state, refusal := tfset.LoadState[model](req, Schema)
	if state == nil {
		return &tfprotov6.UpgradeResourceStateResponse{Diagnostics: refusal}, nil
	}
	if !state.ForbidAccess.IsKnown { // a state from before the block existed
		state.ForbidAccess = tfvalue.Known(map[string]tfvalue.Value[accessRuleBlock]{})
	}
	state.Results = state.declared().ResultsAtRest(state.ShownStrays())
	upgraded, err := tfvalue.Encode(state)
	return &tfprotov6.UpgradeResourceStateResponse{UpgradedState: upgraded}, err
}

func (r *Resource) ReadResource(
	ctx context.Context, req *tfprotov6.ReadResourceRequest,
) (*tfprotov6.ReadResourceResponse, error) {
	state, recorded, err := decodeState(req.CurrentState, req.Private)
	if err != nil || state == nil {
		return &tfprotov6.ReadResourceResponse{NewState: req.CurrentState}, err
	}
	current, problems := r.reconciler().Refresh(ctx, recorded)
	state.adoptServerRoles(recorded.Items, current.Items)
	state.Results = state.declared().ResultsAtRest(current.Strays)
	resp := &tfprotov6.ReadResourceResponse{Diagnostics: diagnostics(problems, state)}
	resp.NewState, resp.Private, err = tfset.Encode(state, current.Memory)
	return resp, err
}

func (r *Resource) PlanResourceChange(
	ctx context.Context, req *tfprotov6.PlanResourceChangeRequest,
) (*tfprotov6.PlanResourceChangeResponse, error) {
	state, prior, stateErr := decodeState(req.PriorState, req.PriorPrivate)
	config, configErr := decode(req.Config)
	err := errors.Join(stateErr, configErr)
	if err != nil {
		return nil, err
	}
	if config == nil {
		memory, problems := r.reconciler().PlanDestroy(ctx, prior)
		resp := &tfprotov6.PlanResourceChangeResponse{Diagnostics: diagnostics(problems, nil)}
		resp.PlannedState, resp.PlannedPrivate, err = tfset.Encode[model](nil, memory)
		return resp, err
	}

	proposal, configProblems := config.propose()
	proposal.Prior, proposal.IsCreate = prior, state == nil
	decided, planProblems := r.reconciler().Plan(ctx, proposal)
	spelled, madeUnknown := config.spelledLike(state)
	planned := &model{spelled, spelled.declared().Results(decided)}
	planned.Review = reviewOf(decided, spelled, state)

	problems := append(configProblems, planProblems...)
	resp := &tfprotov6.PlanResourceChangeResponse{Diagnostics: diagnostics(problems, config)}
	// Only with this does Terraform take an unknown value in place of a configured one.
	// It still compares its two plans.
	resp.UnsafeToUseLegacyTypeSystem = madeUnknown //nolint:staticcheck // the protocol has no other way
	resp.PlannedState, resp.PlannedPrivate, err = tfset.Encode(planned, decided.Memory)
	return resp, err
}

func (r *Resource) ApplyResourceChange(
	ctx context.Context, req *tfprotov6.ApplyResourceChangeRequest,
) (*tfprotov6.ApplyResourceChangeResponse, error) {
	state, prior, stateErr := decodeState(req.PriorState, req.PlannedPrivate)
	planned, plannedErr := decode(req.PlannedState)
	err := errors.Join(stateErr, plannedErr)
	if err != nil {
		return nil, err
	}
	proposal := plan.Proposal[role.Role]{Prior: prior, Desired: planned.set(), IsCreate: state == nil}
	var outcome reconcile.Outcome[role.Role]
	var problems diag.Problems
	if planned == nil {
		outcome, problems = r.reconciler().Destroy(ctx, prior)
	} else {
		outcome, problems = r.reconciler().Apply(ctx, proposal, planned.ShownVerdicts())
	}

	resp := &tfprotov6.ApplyResourceChangeResponse{}
	switch {
	case !problems.HasError():
		resp.NewState = req.PlannedState
		resp.Private, err = outcome.Memory.Encode()
	case state == nil:
		// A failed create saves no state. Terraform would taint it, and a tainted set's guards cannot be updated.
		problems = append(problems, outcome.Unsaved()...)
		resp.NewState, err = tfvalue.Encode[model](nil)
	default:
		state.record(outcome, prior, planned, proposal.Desired)
		resp.NewState, resp.Private, err = tfset.Encode(state, outcome.Memory)
	}
	resp.Diagnostics = diagnostics(problems, planned)
	return resp, err
}
