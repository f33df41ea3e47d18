package roleset

import (
	"reflect"
	"slices"

	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/review"
	"terraform-provider-esroles/internal/tfvalue"

	"terraform-provider-esroles/internal/role"
)

// resultsOf gives the computed attributes of a plan, but for the review.
func resultsOf(planned plan.Plan[role.Role], a arguments) results {
	// Terraform does not let a map's keys change between its two plans, so a map is whole or unknown.
	r := results{
		Names: tfvalue.Unknown[[]text](), Strays: tfvalue.Known([]text{}), Changes: tfvalue.Unknown[map[string]text](),
		Widened: tfvalue.Unknown[map[string]textList](), Narrowed: tfvalue.Unknown[map[string]textList](),
	}
	if !a.namesUnknown() {
		r.Names = tfvalue.ListOf(a.declaredNames(), tfvalue.Known)
	}
	if !planned.IsComplete {
		return r
	}
	r.Changes = tfvalue.Known(make(map[string]text, len(planned.Changes)))
	for _, change := range planned.Changes {
		r.Changes.V[change.Name] = tfvalue.Known(string(change.Verdict))
		if change.Verdict == plan.Undecided {
			r.Changes.V[change.Name] = tfvalue.Unknown[string]()
		}
	}
	if !planned.Changes.AreCompared() {
		return r
	}
	r.Widened, r.Narrowed = tfvalue.Known(map[string]textList{}), tfvalue.Known(map[string]textList{})
	for _, change := range planned.Changes {
		if len(change.Gains) > 0 {
			r.Widened.V[change.Name] = tfvalue.ListOf(change.Gains.Sentences(), tfvalue.Known)
		}
		if len(change.Losses) > 0 {
			r.Narrowed.V[change.Name] = tfvalue.ListOf(change.Losses.Sentences(), tfvalue.Known)
		}
	}
	return r
}

// reviewOf is null when the plan is otherwise empty. The state is nil for a create.
func reviewOf(planned plan.Plan[role.Role], a arguments, state *model) text {
	isChange := func(c plan.Change[role.Role]) bool {
		return c.Verdict != plan.Noop || len(c.Gains) > 0 || len(c.Lifts) > 0
	}
	// Unknown settings may change the guards, or decide which approval the run passes by.
	needsSettings := state != nil || len(a.ApproveOnce.V) > 0 || a.hasUnknownCodes()
	switch {
	case !planned.IsComplete || !planned.Changes.AreWhole(), needsSettings && a.hasUnknownSettings():
		return tfvalue.Unknown[string]()
	case state == nil:
		return tfvalue.Known(review.Text(review.Run[role.Role]{Plan: planned, Kind: review.Roles, IsCreate: true}))
	case slices.ContainsFunc(planned.Changes, isChange), planned.MustApply, len(planned.ApprovedFor) > 0,
		!reflect.DeepEqual(a, state.arguments):
		return tfvalue.Known(review.Text(review.Run[role.Role]{Plan: planned, Kind: review.Roles, Guards: guardChanges(state.arguments, a)}))
	default:
		return text{}
	}
}

// resultsAtRest gives the computed attributes as a plan with nothing to do would, apart from the strays.
func resultsAtRest(a arguments, strays []string) results {
	nothing := plan.Plan[role.Role]{IsComplete: true}
	for _, name := range a.declaredNames() {
		nothing.Changes = append(nothing.Changes, plan.Change[role.Role]{Name: name, Verdict: plan.Noop})
	}
	r := resultsOf(nothing, a)
	r.Strays = tfvalue.ListOf(strays, tfvalue.Known)
	return r
}

func (r results) shownVerdicts() plan.Verdicts {
	verdicts := make(plan.Verdicts, len(r.Changes.V))
	for name, verdict := range r.Changes.V {
		verdicts[name] = plan.Verdict(verdict.V)
	}
	return verdicts
}

func (r results) shownStrays() (names []string) {
	for _, name := range r.Strays.V {
		names = append(names, name.V)
	}
	return names
}
