// Package roleset serves the resource esroles_role_set. It sits directly on terraform-plugin-go,
// because the framework cannot declare labelled blocks and is too slow on large nested values.
package roleset

import (
	"cmp"
	"context"
	"fmt"
	"sync/atomic"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/reconcile"
)

// Resource answers Terraform's calls for every set of one provider configuration.
type Resource struct {
	configured atomic.Pointer[reconcile.Reconciler]
}

// Configure begins a run. The client is nil while the provider's configuration is unknown.
func (r *Resource) Configure(client *elastic.Client) { r.configured.Store(reconcile.New(client)) }

func (r *Resource) reconciler() *reconcile.Reconciler {
	if configured := r.configured.Load(); configured != nil {
		return configured
	}
	return reconcile.New(nil)
}

func (r *Resource) ValidateResourceConfig(_ context.Context, req *tfprotov6.ValidateResourceConfigRequest) (*tfprotov6.ValidateResourceConfigResponse, error) {
	// Terraform validates once before it configures the provider, and again just before each
	// plan. Leaving the second time to the plan shows these faults together with the server's.
	if r.configured.Load() != nil {
		return &tfprotov6.ValidateResourceConfigResponse{}, nil
	}
	config, err := decode(req.Config)
	if err != nil || config == nil {
		return &tfprotov6.ValidateResourceConfigResponse{}, err
	}
	_, report := config.propose()
	return &tfprotov6.ValidateResourceConfigResponse{Diagnostics: diagnostics(report, config)}, nil
}

// UpgradeResourceState is called on every load of state, before drift is looked for. That makes it the
// place to forget the last run's verdicts: a refresh that did so would be reported as drift.
func (r *Resource) UpgradeResourceState(_ context.Context, req *tfprotov6.UpgradeResourceStateRequest) (*tfprotov6.UpgradeResourceStateResponse, error) {
	state, err := decode(&tfprotov6.DynamicValue{JSON: req.RawState.JSON})
	if err != nil || state == nil || req.Version > Schema.Version {
		var report reconcile.Report
		report.Fail(reconcile.Place{}, "Cannot read the state of a role set", "It may have been written by a newer "+
			"release of this provider: upgrade the provider.\n\n%v", cmp.Or(err, fmt.Errorf("its format is version %d", req.Version)))
		return &tfprotov6.UpgradeResourceStateResponse{Diagnostics: diagnostics(report, nil)}, nil
	}
	state.showRest(state.shownStrays())
	upgraded, err := encode(state)
	return &tfprotov6.UpgradeResourceStateResponse{UpgradedState: upgraded}, err
}

func (r *Resource) ReadResource(ctx context.Context, req *tfprotov6.ReadResourceRequest) (*tfprotov6.ReadResourceResponse, error) {
	state, err := decode(req.CurrentState)
	if err != nil || state == nil {
		return &tfprotov6.ReadResourceResponse{NewState: req.CurrentState}, err
	}
	recorded := state.set()
	current, report := r.reconciler().Refresh(ctx, recorded)
	state.follow(recorded.Roles, current.Roles)
	state.showRest(current.Strays)
	refreshed, err := encode(state)
	return &tfprotov6.ReadResourceResponse{NewState: refreshed, Diagnostics: diagnostics(report, state)}, err
}

func (r *Resource) PlanResourceChange(ctx context.Context, req *tfprotov6.PlanResourceChangeRequest) (*tfprotov6.PlanResourceChangeResponse, error) {
	prior, config, err := decodePair(req.PriorState, req.Config)
	if err != nil {
		return nil, err
	}
	if config == nil {
		report := r.reconciler().PlanDestroy(ctx, prior.set())
		return &tfprotov6.PlanResourceChangeResponse{PlannedState: req.ProposedNewState, Diagnostics: diagnostics(report, nil)}, nil
	}

	proposal, report := config.propose()
	proposal.Prior, proposal.Earlier = prior.set(), reconcile.Ticket(req.PriorPrivate)
	plan, findings := r.reconciler().Plan(ctx, proposal)
	config.showPlan(plan)
	planned, err := encode(config)
	return &tfprotov6.PlanResourceChangeResponse{
		PlannedState:   planned,
		PlannedPrivate: []byte(plan.Ticket),
		Diagnostics:    diagnostics(append(report, findings...), config),
	}, err
}

func (r *Resource) ApplyResourceChange(ctx context.Context, req *tfprotov6.ApplyResourceChangeRequest) (*tfprotov6.ApplyResourceChangeResponse, error) {
	prior, planned, err := decodePair(req.PriorState, req.PlannedState)
	if err != nil {
		return nil, err
	}
	before, desired := prior.set(), planned.set()
	var outcome reconcile.Outcome
	var report reconcile.Report
	if planned == nil {
		outcome, report = r.reconciler().Destroy(ctx, before)
	} else {
		outcome, report = r.reconciler().Apply(ctx, before, desired, planned.shownPlan())
	}
	if !report.Failed() {
		return &tfprotov6.ApplyResourceChangeResponse{NewState: req.PlannedState, Diagnostics: diagnostics(report, planned)}, nil
	}

	// A failed create saves no state: Terraform would taint the set, and
	// the next apply would delete every role in it.
	if prior == nil {
		report.NoteUnsaved(outcome)
	} else {
		prior.record(outcome, before, planned, desired)
	}
	state, err := encode(prior)
	return &tfprotov6.ApplyResourceChangeResponse{NewState: state, Diagnostics: diagnostics(report, planned)}, err
}
