package roleset

import "terraform-provider-esroles/internal/reconcile"

// showPlan fills in the computed attributes.
func (m *model) showPlan(plan reconcile.Plan) {
	m.Names, m.Strays = unknown[[]text](), known([]text{})
	if !m.namesUnknown() {
		m.Names = listOf(m.declaredNames(), known)
	}
	// Terraform does not let a map's keys change between its two plans, so a map is whole or unknown.
	m.Changes, m.Widened = unknown[map[string]text](), unknown[map[string]textList]()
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
	if !plan.Changes.AreDecided() {
		return
	}
	m.Widened = known(map[string]textList{})
	for _, change := range plan.Changes {
		if len(change.Gains) > 0 {
			m.Widened.v[change.Name] = listOf(change.Gains.Sentences(), known)
		}
	}
}

// showNoRun fills in the computed attributes as a plan with nothing to do would, apart from the strays.
func (m *model) showNoRun(strays []string) {
	plan := reconcile.Plan{IsComplete: true}
	for _, name := range m.declaredNames() {
		plan.Changes = append(plan.Changes, reconcile.Change{Name: name, Verdict: reconcile.Noop})
	}
	m.showPlan(plan)
	m.Strays = listOf(strays, known)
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
