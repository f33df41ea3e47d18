package sets

import (
	"reflect"

	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/tfvalue"
)

// Results are the computed attributes.
type Results struct {
	Narrowed tfvalue.Value[map[string]textList] `json:"narrowed"`
	Review   text                               `json:"review"`
	Widened  tfvalue.Value[map[string]textList] `json:"widened"`
	Strays   textList                           `json:"strays"`
	Names    textList                           `json:"names"`
	Changes  textMap                            `json:"changes"`
}

// results gives the computed attributes of a plan, but for the review.
func (d Declared[B]) results(planned report.Run[B]) Results {
	// Terraform does not let a map's keys change between its two plans, so a map is whole or unknown.
	r := Results{
		Names: tfvalue.Unknown[[]text](), Strays: tfvalue.Known([]text{}), Changes: tfvalue.Unknown[map[string]text](),
		Widened: tfvalue.Unknown[map[string]textList](), Narrowed: tfvalue.Unknown[map[string]textList](),
	}
	if !d.MayHaveMore {
		r.Names = tfvalue.ListOf(d.Names, tfvalue.Known)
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
	for name, verdict := range planned.Gone {
		r.Changes.V[name] = tfvalue.Known(string(verdict))
	}
	if !planned.Effects.AreCompared() {
		return r
	}
	r.Widened, r.Narrowed = tfvalue.Known(map[string]textList{}), tfvalue.Known(map[string]textList{})
	for _, change := range planned.Effects {
		if len(change.Gains) > 0 {
			r.Widened.V[change.Name] = tfvalue.ListOf(report.Sentences(change.Gains), tfvalue.Known)
		}
		if len(change.Losses) > 0 {
			r.Narrowed.V[change.Name] = tfvalue.ListOf(report.Sentences(change.Losses), tfvalue.Known)
		}
	}
	return r
}

// resultsAtRest gives the computed attributes as a plan with nothing to do would, apart from the strays.
func (d Declared[B]) resultsAtRest(strays []string) Results {
	nothing := plan.Plan[B]{IsComplete: true}
	for _, name := range d.Names {
		nothing.Changes = append(nothing.Changes, plan.Change[B]{Name: name, Verdict: plan.Noop})
	}
	r := d.results(report.Run[B]{Plan: nothing})
	r.Strays = tfvalue.ListOf(strays, tfvalue.Known)
	return r
}

func (r Results) shownVerdicts() plan.Verdicts {
	verdicts := make(plan.Verdicts, len(r.Changes.V))
	for name, verdict := range r.Changes.V {
		verdicts[name] = plan.Verdict(verdict.V)
	}
	return verdicts
}

func (r Results) shownStrays() (names []string) {
	for _, name := range r.Strays.V {
		names = append(names, name.V)
	}
	return names
}

// putResults gives a plan its computed attributes. The state is nil for a create.
func (r *Resource[B, T, M]) putResults(planned, state M, run report.Run[B]) {
	common, changesArguments := planned.common(), false
	if state != nil {
		common.Results = state.common().Results // so that only the arguments can differ
		changesArguments = !reflect.DeepEqual(planned, state)
	}
	common.Results = planned.declared().results(run)

	// Unknown settings may change the guards, or decide which approval the run passes by.
	needsSettings := !run.IsCreate || len(common.ApproveOnce.V) > 0 || common.hasUnknownCodes()
	isWhole := run.IsComplete && run.Effects.AreWhole() && !run.MayBeApprovedLater
	switch {
	case !isWhole, needsSettings && planned.hasUnknownSettings():
		common.Review = tfvalue.Unknown[string]()
	case changesArguments, run.NeedsApply():
		common.Review = tfvalue.Known(report.Review(run))
	}
}
