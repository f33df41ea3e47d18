package roleset

import (
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/work"
)

// set reads a state or a plan. A resource that does not exist is the empty set.
func (m *model) set() reconcile.Set {
	if m == nil {
		return reconcile.Set{}
	}
	set := m.settings()
	set.Roles, set.Strays = m.roles(), m.shownStrays()
	return set
}

// propose reads a configuration, and reports every problem that needs no server to find.
func (m *model) propose() (reconcile.Proposal, reconcile.Report) {
	var report reconcile.Report
	proposal := reconcile.Proposal{Desired: m.settings(), Unknown: m.unknownSettings()}
	m.checkSettings(&report)
	proposal.Desired.Gate = m.gate(&report)

	names := m.declaredNames()
	proposal.Desired.Roles = make(reconcile.Roles, len(names))
	proposal.Drafts = make(map[string]lint.Draft, len(names))
	warnings := map[string]diag.Problems{}
	for i, checked := range work.Map(names, m.check) {
		name := names[i]
		report.AddProblems("Invalid role", name, checked.problems)
		proposal.Desired.Roles[name], warnings[name] = checked.Role, checked.warnings
		proposal.Drafts[name] = checked.Draft
		proposal.Unknown.Bodies[name] = len(checked.Unknown) > 0 || len(checked.problems) > 0
	}
	report.AddWarnings(warnings)
	rules := m.accessRules(&report)
	report = append(report, reconcile.GuardAccess(proposal, rules)...)
	return proposal, report
}

type checkedRole struct {
	lint.Draft
	problems, warnings diag.Problems
}

func (m *model) check(name string) checkedRole {
	parsed := m.parse(name)
	checked := checkedRole{Draft: lint.Draft{
		Name: name, Role: parsed.Role, Unknown: parsed.unknown, Malformed: parsed.problems,
	}}
	checked.problems, checked.warnings = lint.Check(checked.Draft)
	_, isBlock := m.Role.v[name]
	if _, isJSON := m.RolesJSON.v[name]; isBlock && isJSON {
		checked.problems.Add(diag.Path{}, "declared both as a role block and in roles_json. Keep one of the two.")
	}
	return checked
}
