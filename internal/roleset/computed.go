package roleset

import (
	"reflect"
	"slices"

	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/review"
)

// showPlan fills in the computed attributes, but for the review.
func (m *model) showPlan(plan reconcile.Plan) {
	m.Names, m.Strays = unknown[[]text](), known([]text{})
	if !m.namesUnknown() {
		m.Names = listOf(m.declaredNames(), known)
	}
	// Terraform does not let a map's keys change between its two plans, so a map is whole or unknown.
	m.Changes = unknown[map[string]text]()
	m.Widened, m.Narrowed = unknown[map[string]textList](), unknown[map[string]textList]()
	if !plan.IsComplete {
		return
	}
	m.Changes = known(make(map[string]text, len(plan.Changes)))
	for _, change := range plan.Changes {
		m.Changes.v[change.Name] = known(string(change.Verdict))
		if change.Verdict == reconcile.Undecided {
			m.Changes.v[change.Name] = unknown[string]()
		}
	}
	if !plan.Changes.AreCompared() {
		return
	}
	m.Widened, m.Narrowed = known(map[string]textList{}), known(map[string]textList{})
	for _, change := range plan.Changes {
		if len(change.Gains) > 0 {
			m.Widened.v[change.Name] = listOf(change.Gains.Sentences(), known)
		}
		if len(change.Losses) > 0 {
			m.Narrowed.v[change.Name] = listOf(change.Losses.Sentences(), known)
		}
	}
}

// showReview comes after showPlan. The state is nil for a create.
func (m *model) showReview(plan reconcile.Plan, state *model) {
	isChange := func(c reconcile.Change) bool { return c.Verdict != reconcile.Noop }
	isSureToApply := state == nil || slices.ContainsFunc(plan.Changes, isChange) || plan.MustApply
	switch {
	case !plan.IsComplete || !plan.Changes.AreWhole():
		m.Review = unknown[string]()
	case !isSureToApply && m.hasUnknownSettings(): // they may turn out as they were
		m.Review = unknown[string]()
	case !isSureToApply && reflect.DeepEqual(m.arguments(), state.arguments()):
		m.Review = text{}
	default:
		m.Review = known(review.Text(plan.Changes, state == nil))
	}
}

// arguments gives the model without its computed attributes.
func (m model) arguments() model {
	m.Names, m.Strays, m.Changes, m.Review = textList{}, textList{}, textMap{}, text{}
	m.Widened, m.Narrowed = value[map[string]textList]{}, value[map[string]textList]{}
	return m
}

// showNoRun fills in the computed attributes as a plan with nothing to do would, apart from the strays.
func (m *model) showNoRun(strays []string) {
	plan := reconcile.Plan{IsComplete: true}
	for _, name := range m.declaredNames() {
		plan.Changes = append(plan.Changes, reconcile.Change{Name: name, Verdict: reconcile.Noop})
	}
	m.showPlan(plan)
	m.Strays, m.Review = listOf(strays, known), text{}
}

func (m *model) shownVerdicts() reconcile.Verdicts {
	verdicts := make(reconcile.Verdicts, len(m.Changes.v))
	for name, verdict := range m.Changes.v {
		verdicts[name] = reconcile.Verdict(verdict.v)
	}
	return verdicts
}

func (m *model) shownStrays() (names []string) {
	for _, name := range m.Strays.v {
		names = append(names, name.v)
	}
	return names
}
