package roleset

import "terraform-provider-esroles/internal/reconcile"

// showPlan fills in the computed attributes.
func (m *model) showPlan(plan reconcile.Plan) {
	m.Names, m.Changes = unknown[[]text](), unknown[map[string]text]()
	m.Strays = known([]text{})
	if !m.namesUnknown() {
		m.Names = listOf(m.declaredNames(), known)
	}
	m.Widened = unknown[map[string]textList]()
	if plan.Widened != nil {
		m.Widened = known(make(map[string]textList, len(plan.Widened)))
	}
	for name, reasons := range plan.Widened {
		m.Widened.v[name] = listOf(reasons, known)
	}
	if plan.Verdicts != nil {
		m.Changes = known(make(map[string]text, len(plan.Verdicts)))
	}
	for name, verdict := range plan.Verdicts {
		if verdict == reconcile.Undecided {
			m.Changes.v[name] = unknown[string]()
		} else {
			m.Changes.v[name] = known(string(verdict))
		}
	}
}

// shownPlan reads back the part of a plan that apply needs.
func (m *model) shownPlan() reconcile.Plan {
	plan := reconcile.Plan{Verdicts: make(map[string]reconcile.Verdict, len(m.Changes.v))}
	for name, verdict := range m.Changes.v {
		plan.Verdicts[name] = reconcile.Verdict(verdict.v)
	}
	return plan
}

// showRest fills in the computed attributes as a plan with nothing to do would, apart from the strays.
func (m *model) showRest(strays []string) {
	plan := reconcile.Plan{Verdicts: map[string]reconcile.Verdict{}, Widened: map[string][]string{}}
	for _, name := range m.declaredNames() {
		plan.Verdicts[name] = reconcile.Noop
	}
	m.showPlan(plan)
	m.Strays = listOf(strays, known)
}

func (m *model) shownStrays() (names []string) {
	for _, name := range m.Strays.v {
		names = append(names, name.v)
	}
	return names
}
