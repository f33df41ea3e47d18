package sets

import (
	"context"
	"errors"
	"slices"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/tfvalue"
	"terraform-provider-esroles/internal/wildcard"
)

// proposal is a configuration to plan.
type proposal[B item.Body[B]] struct {
	plan.Proposal[B]
	gate gate.Gate[B]
	// wasGated is the state's forbid_widening.
	wasGated     wildcard.List
	guardChanges []report.GuardChange
	// hasInvalidItems means that the plan fails whatever the gate says.
	hasInvalidItems bool
}

// PlanResourceChange is one whole plan. It writes nothing.
func (r *Resource[B, T, M]) PlanResourceChange(
	ctx context.Context, req *tfprotov6.PlanResourceChangeRequest,
) (*tfprotov6.PlanResourceChangeResponse, error) {
	// Decode.
	state, prior, stateErr := r.decodeSet(req.PriorState, req.PriorPrivate)
	config, configErr := tfvalue.Decode[T](req.Config)
	if err := errors.Join(stateErr, configErr); err != nil {
		return nil, err
	}
	if config == nil {
		return r.planDestroy(ctx, prior)
	}

	// Lint.
	p, problems := M(config).propose()
	p.Prior, p.IsCreate, p.Prior.Memory = prior, state == nil, prior.Memory.WithID()
	if state != nil {
		p.wasGated, p.guardChanges = knownPatterns(state.common().ForbidWidening), M(config).guardChangesSince(state)
	}

	// Observe the server, and decide on each item.
	s := r.session()
	seen, err := s.Observe(ctx, p.Proposal)
	if err != nil {
		return r.refuse(append(problems, reconcile.CannotRead[B](err)...), config)
	}
	decided := plan.Decide(p.Proposal, seen)

	// Weigh the effect, with the items that a replacement drops.
	weighed, err := s.weigh(ctx, p, seen.Predecessor.AddDropped(decided.Changes, p.Proposal))
	if err != nil {
		return r.refuse(append(problems, reconcile.CannotRead[B](err)...), config)
	}

	// Guard what exists.
	standing, ofGuards := s.Guard(ctx, p.Proposal, seen, decided.Changes, weighed.mayNeedCode())
	if problems = append(problems, ofGuards...); standing.IsRefusedThere {
		return r.refuse(problems, config) // all else that could be said would be about the wrong cluster
	}

	// Gate what is new, and name who gains and who loses.
	decision, ofGate := s.putToGate(ctx, p, weighed, decided.IsComplete, standing)
	decided.Memory.Approved = decision.Approved

	// Report, and encode.
	planned, madeUnknown := M(config).spelledLike(state)
	r.putResults(planned, state, report.Run[B]{
		Plan: decided, Kind: r.words, IsCreate: p.IsCreate, Guards: p.guardChanges,
		ApprovedFor: decision.ApprovedFor, MayBeApprovedLater: weighed.awaitsHolders && len(p.Desired.Codes) > 0,
		Effects: weighed.changes.Where(func(c effect.Change[B]) bool { return decided.Changes.Has(c.Name) }),
	})
	return r.answer(planned, madeUnknown, decided.Memory, r.diagnostics(append(problems, ofGate...), config))
}

func (r *Resource[B, T, M]) planDestroy(
	ctx context.Context, prior plan.Set[B],
) (*tfprotov6.PlanResourceChangeResponse, error) {
	s := r.session()
	changes, memory, problems := s.PlanDestroy(ctx, prior)
	weighed, err := s.weigh(ctx, proposal[B]{Proposal: plan.Proposal[B]{Prior: prior}}, changes)
	if err != nil {
		return r.refuse(reconcile.CannotRead[B](err), nil)
	}
	problems = slices.Concat(problems, weighed.problems, s.judgePeople(ctx, memory.ID, weighed))
	return r.answer(nil, false, memory, r.diagnostics(problems, nil))
}

func (r *Resource[B, T, M]) refuse(problems diag.Problems, config M) (*tfprotov6.PlanResourceChangeResponse, error) {
	return &tfprotov6.PlanResourceChangeResponse{Diagnostics: r.diagnostics(problems, config)}, nil
}

func (r *Resource[B, T, M]) answer(
	planned *T, madeUnknown bool, memory plan.Memory[B], diagnostics []*tfprotov6.Diagnostic,
) (resp *tfprotov6.PlanResourceChangeResponse, err error) {
	resp = &tfprotov6.PlanResourceChangeResponse{Diagnostics: diagnostics}
	// Only with this does Terraform take an unknown value in place of a configured one.
	// It still compares its two plans.
	resp.UnsafeToUseLegacyTypeSystem = madeUnknown //nolint:staticcheck // the protocol has no other way
	resp.PlannedState, resp.PlannedPrivate, err = encode(planned, memory)
	return resp, err
}
