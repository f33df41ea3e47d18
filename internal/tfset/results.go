package tfset

import (
	"slices"

	"terraform-provider-esroles/internal/item"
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

// Results gives the computed attributes of a plan, but for the review.
func (d Declared[B]) Results(planned plan.Plan[B]) Results {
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

// ResultsAtRest gives the computed attributes as a plan with nothing to do would, apart from the strays.
func (d Declared[B]) ResultsAtRest(strays []string) Results {
	nothing := plan.Plan[B]{IsComplete: true}
	for _, name := range d.Names {
		nothing.Changes = append(nothing.Changes, plan.Change[B]{Name: name, Verdict: plan.Noop})
	}
	r := d.Results(nothing)
	r.Strays = tfvalue.ListOf(strays, tfvalue.Known)
	return r
}

func (r Results) ShownVerdicts() plan.Verdicts {
	verdicts := make(plan.Verdicts, len(r.Changes.V))
	for name, verdict := range r.Changes.V {
		verdicts[name] = plan.Verdict(verdict.V)
	}
	return verdicts
}

func (r Results) ShownStrays() (names []string) {
	for _, name := range r.Strays.V {
		names = append(names, name.V)
	}
	return names
}

// Edit is how the arguments of a plan stand to those of its state.
type Edit struct {
	IsCreate, ChangesArguments bool
	// HasUnknownSettings is about every argument but the items.
	HasUnknownSettings bool
	Guards             []report.GuardChange
}

// Review is null when the plan is otherwise empty.
func Review[B item.Body[B]](kind report.Kind[B], planned plan.Plan[B], s Settings, edit Edit) tfvalue.Value[string] {
	isChange := func(c plan.Change[B]) bool { return c.Verdict != plan.Noop || len(c.Gains) > 0 || len(c.Lifts) > 0 }
	// Unknown settings may change the guards, or decide which approval the run passes by.
	needsSettings := !edit.IsCreate || len(s.ApproveOnce.V) > 0 || s.hasUnknownCodes()
	switch {
	case !planned.IsComplete || !planned.Changes.AreWhole(), needsSettings && edit.HasUnknownSettings:
		return tfvalue.Unknown[string]()
	case edit.IsCreate, edit.ChangesArguments, planned.IsServerAhead(), planned.MustClearCaches, len(planned.ApprovedFor) > 0,
		slices.ContainsFunc(planned.Changes, isChange):
		run := report.Run[B]{Plan: planned, Kind: kind, IsCreate: edit.IsCreate, Guards: edit.Guards}
		return tfvalue.Known(report.Text(run))
	default:
		return text{}
	}
}
