// Package sets serves the two resources, with one body of protocol methods. It sits directly on terraform-plugin-go,
// because the framework cannot declare labelled blocks and is too slow on large nested values.
//
// The files named role_ and mapping_ have all that differs between the two.
package sets

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/tfvalue"
)

// model is a pointer to a configuration, a plan or a state of one of the resources. T mirrors its schema.
type model[B item.Body[B], T any] interface {
	*T
	modelMethods[B, T]
}

var (
	_ modelMethods[role.Role, roleModel]          = (*roleModel)(nil)
	_ modelMethods[mapping.Mapping, mappingModel] = (*mappingModel)(nil)
)

type modelMethods[B item.Body[B], T any] interface {
	common() *shared
	declared() Declared[B]

	// propose reads a configuration, and reports every problem that needs no server to find.
	propose() (proposal[B], diag.Problems)
	// set reads a state or a plan, whose problems were reported when it was a configuration.
	set() plan.Set[B]
	// spelledLike gives what to plan for a configuration, and whether a configured value had to be made unknown.
	spelledLike(state *T) (planned *T, madeUnknown bool)
	hasUnknownSettings() bool
	guardChangesSince(state *T) []report.GuardChange

	// adoptServerItems changes the items from what the model says, was, to what the
	// server has, now. It keeps the spelling of everything that means the same.
	adoptServerItems(was, now item.Bodies[B])
	// copyItem gives the model an item exactly as another has it.
	copyItem(name string, from *T)
	putImported(items item.Bodies[B], asJSON bool) diag.Problems
	// fillInNewArguments gives a state from an earlier release what its configuration has had since.
	fillInNewArguments()
	// locate finds a place inside an item. It gives nil for an item that the model lacks.
	locate(name string, inside diag.Path) *tftypes.AttributePath
}

// shared is the part that both models have.
type shared struct {
	Settings
	Results
}

func (s *shared) common() *shared { return s }

// Resource answers Terraform's calls for every set of one kind and one provider configuration.
type Resource[B item.Body[B], T any, M model[B, T]] struct {
	TypeName string
	Schema   *tfprotov6.Schema

	words      report.Kind[B]
	newKind    func(*Provider) kind[B]
	configured atomic.Pointer[session[B]]
}

// Configure begins a run.
func (r *Resource[B, T, M]) Configure(provider *Provider) {
	r.configured.Store(newSession(r.newKind(provider), provider))
}

func (r *Resource[B, T, M]) session() *session[B] {
	if configured := r.configured.Load(); configured != nil {
		return configured
	}
	offline := &Provider{}
	return newSession(r.newKind(offline), offline)
}

func (r *Resource[B, T, M]) ValidateResourceConfig(
	_ context.Context, req *tfprotov6.ValidateResourceConfigRequest,
) (*tfprotov6.ValidateResourceConfigResponse, error) {
	// Terraform validates once before it configures the provider, and again just before each
	// plan. Leaving the second time to the plan shows these problems together with the server's.
	if r.configured.Load() != nil {
		return &tfprotov6.ValidateResourceConfigResponse{}, nil
	}
	config, err := tfvalue.Decode[T](req.Config)
	if err != nil || config == nil {
		return &tfprotov6.ValidateResourceConfigResponse{}, err
	}
	_, problems := M(config).propose()
	return &tfprotov6.ValidateResourceConfigResponse{Diagnostics: r.diagnostics(problems, config)}, nil
}

// UpgradeResourceState is called on every load of state, before drift is looked for. That makes it the
// place to forget the last run's verdicts: a refresh that did so would be reported as drift.
func (r *Resource[B, T, M]) UpgradeResourceState(
	_ context.Context, req *tfprotov6.UpgradeResourceStateRequest,
) (*tfprotov6.UpgradeResourceStateResponse, error) {
	state, err := tfvalue.Decode[T](&tfprotov6.DynamicValue{JSON: req.RawState.JSON})
	if err != nil || state == nil || req.Version > r.Schema.Version {
		var problems diag.Problems
		problems.Fail(diag.Place{}, "Cannot read the state of a set", "It may have been written by a newer "+
			"release of this provider: upgrade the provider.\n\n%v",
			cmp.Or(err, fmt.Errorf("its format is version %d", req.Version)))
		return &tfprotov6.UpgradeResourceStateResponse{Diagnostics: r.diagnostics(problems, nil)}, nil
	}

	M(state).fillInNewArguments()
	r.putAtRest(state, M(state).common().shownStrays())
	upgraded, err := tfvalue.Encode(state)
	return &tfprotov6.UpgradeResourceStateResponse{UpgradedState: upgraded}, err
}

func (r *Resource[B, T, M]) ReadResource(
	ctx context.Context, req *tfprotov6.ReadResourceRequest,
) (*tfprotov6.ReadResourceResponse, error) {
	state, recorded, err := r.decodeSet(req.CurrentState, req.Private)
	if err != nil || state == nil {
		return &tfprotov6.ReadResourceResponse{NewState: req.CurrentState}, err
	}

	current, problems := r.session().Refresh(ctx, recorded)
	state.adoptServerItems(recorded.Items, current.Items)
	r.putAtRest(state, current.Strays)
	resp := &tfprotov6.ReadResourceResponse{Diagnostics: r.diagnostics(problems, state)}
	resp.NewState, resp.Private, err = encode(state, current.Memory)
	return resp, err
}

func (r *Resource[B, T, M]) ApplyResourceChange(
	ctx context.Context, req *tfprotov6.ApplyResourceChangeRequest,
) (*tfprotov6.ApplyResourceChangeResponse, error) {
	state, prior, stateErr := r.decodeSet(req.PriorState, req.PlannedPrivate)
	planned, desired, plannedErr := r.decodeSet(req.PlannedState, nil)
	err := errors.Join(stateErr, plannedErr)
	if err != nil {
		return nil, err
	}

	var outcome reconcile.Outcome[B]
	var problems diag.Problems
	s := r.session()
	if planned == nil {
		outcome, problems = s.Destroy(ctx, prior, s.guardDestroy)
	} else {
		proposal := plan.Proposal[B]{Prior: prior, Desired: desired, IsCreate: state == nil}
		outcome, problems = s.Apply(ctx, proposal, planned.common().shownVerdicts())
	}
	if s.provider.Reader != nil {
		s.provider.Reader.NoteWrite()
	}

	resp := &tfprotov6.ApplyResourceChangeResponse{}
	switch {
	case !problems.HasError():
		resp.NewState = req.PlannedState
		resp.Private, err = outcome.Memory.Encode()
	case state == nil:
		// A failed create saves no state. Terraform would taint it, and a tainted set's guards cannot be updated.
		problems = append(problems, outcome.Unsaved()...)
		resp.NewState, err = tfvalue.Encode[T](nil)
	default:
		r.record(state, planned, prior, desired, outcome)
		resp.NewState, resp.Private, err = encode(state, outcome.Memory)
	}
	resp.Diagnostics = r.diagnostics(problems, planned)
	return resp, err
}

// record moves a state as far towards the plan as a failed apply came.
func (r *Resource[B, T, M]) record(state, planned M, prior, desired plan.Set[B], outcome reconcile.Outcome[B]) {
	reached, recorded := outcome.Reached(prior, desired)
	for _, name := range reached {
		state.copyItem(name, planned)
	}
	state.adoptServerItems(recorded, outcome.Held)
	r.putAtRest(state, outcome.Strays)
	// The state may now hold items that only the new guards were written for.
	state.common().setProtection(prior.And(desired.Protection))
}

func (r *Resource[B, T, M]) ImportResourceState(
	ctx context.Context, req *tfprotov6.ImportResourceStateRequest,
) (*tfprotov6.ImportResourceStateResponse, error) {
	items, problems := importItems(ctx, r.session().Reconciler, req.ID)
	if problems.HasError() {
		return &tfprotov6.ImportResourceStateResponse{Diagnostics: r.diagnostics(problems, nil)}, nil
	}

	state := M(new(T))
	state.fillInNewArguments()
	problems = append(problems, state.putImported(items, strings.HasPrefix(req.ID, jsonPrefix))...)
	r.putAtRest(state, nil)
	wire, private, err := encode(state, plan.Memory[B]{IsImported: true})
	return &tfprotov6.ImportResourceStateResponse{
		ImportedResources: []*tfprotov6.ImportedResource{{TypeName: r.TypeName, State: wire, Private: private}},
		Diagnostics:       r.diagnostics(problems, nil),
	}, err
}

// putAtRest gives a state the computed attributes of a plan with nothing to do, apart from the strays.
func (r *Resource[B, T, M]) putAtRest(state M, strays []string) {
	state.common().Results = state.declared().resultsAtRest(strays)
}
