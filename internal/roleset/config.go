package roleset

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/role"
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
	warnings := map[string]diag.Problems{}
	for i, checked := range work.Map(names, m.check) {
		name := names[i]
		report.AddProblems("Invalid role", name, checked.problems)
		proposal.Desired.Roles[name], warnings[name] = checked.Role, checked.warnings
		proposal.Unknown.Bodies[name] = len(checked.unknown) > 0 || len(checked.problems) > 0
	}
	report.AddWarnings(warnings)
	rules := m.accessRules(&report)
	report = append(report, reconcile.GuardAccess(proposal, rules)...)
	return proposal, report
}

func (m *model) checkName(name string) diag.Problems {
	problems := role.ValidateName(name)
	_, isBlock := m.Role.v[name]
	if _, isJSON := m.RolesJSON.v[name]; isBlock && isJSON {
		problems.Add(diag.Path{}, "declared both as a role block and in roles_json. Keep one of the two.")
	}
	return problems
}

// checkedRole has all the problems in what is known of a role, one for each place.
type checkedRole struct {
	parsedRole
	warnings diag.Problems
}

func (m *model) check(name string) checkedRole {
	checked := checkedRole{parsedRole: m.parse(name)}
	if !checked.isUnreadable {
		checked.problems = checked.aboutKnown(slices.Concat(checked.problems, checked.brokenRules()))
		checked.warnings = slices.Concat(
			checked.aboutKnown(checked.Warnings()),
			access.Cancellations(checked.Role, checked.unknown),
		)
	}
	checked.problems = append(m.checkName(name), checked.problems...)
	return checked
}

// brokenRules passes over the values that could not be read, which would also seem to be missing or empty.
func (p parsedRole) brokenRules() (problems diag.Problems) {
	for _, problem := range p.Validate() {
		causesIt := func(shape diag.Problem) bool { return shape.UnknownKey == "" && problem.Path.Within(shape.Path) }
		if !slices.ContainsFunc(p.problems, causesIt) {
			problems = append(problems, problem)
		}
	}
	return problems
}

// aboutKnown drops the problems that may only be an effect of unknown values.
func (p parsedRole) aboutKnown(problems diag.Problems) diag.Problems {
	return slices.DeleteFunc(problems, p.mayComeFromUnknown)
}

func (p parsedRole) mayComeFromUnknown(problem diag.Problem) bool {
	if slices.ContainsFunc(p.unknown, problem.Path.Within) {
		return true
	}
	// Whether an exception is right depends on the whole of its grant.
	security, isException := problem.Path.Before("except")
	isInGrant := func(path diag.Path) bool { return path.Within(security.Key("grant")) }
	return isException && slices.ContainsFunc(p.unknown, isInGrant)
}
