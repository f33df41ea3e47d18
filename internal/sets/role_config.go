package sets

import (
	"cmp"
	"slices"
	"sync"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

func (m *roleModel) set() plan.Set[role.Role] {
	set := knownSet[role.Role](&m.shared)
	set.RefreshPolicy = cmp.Or(m.RefreshPolicy.V, string(elastic.RefreshNow))
	for _, draft := range work.Map(m.declaredNames(), m.draft) {
		set.Items[draft.Name] = draft.Role
	}
	return set
}

func (m *roleModel) hasUnknownSettings() bool {
	return m.Settings.hasUnknownSettings() || m.RefreshPolicy.IsUnknown || m.hasUnknownRules()
}

func (m *roleModel) propose() (p proposal[role.Role], problems diag.Problems) {
	policies := []elastic.Refresh{elastic.RefreshNow, elastic.RefreshWait, elastic.RefreshLater}
	if m.RefreshPolicy.IsKnown && !slices.Contains(policies, elastic.Refresh(m.RefreshPolicy.V)) {
		problems.Fail(diag.AtArgument("refresh_policy"), "Invalid refresh_policy",
			"%q is not a refresh policy. Use one of %q.", m.RefreshPolicy.V, policies)
	}
	declared := m.declared()
	p = newProposal(&problems, &m.shared, declared, parseRoleApproval)

	warnings := map[string]diag.Problems{}
	for _, checked := range work.Map(declared.Names, m.check) {
		name := checked.Name
		problems.FailEach("Invalid role", "role", name, checked.errors)
		p.Desired.Items[name], warnings[name] = checked.Role, checked.warnings
		for _, invalid := range checked.errors {
			checked.Unknown = append(checked.Unknown, invalid.Path)
		}
		p.Unknown.Values[name] = checked.Unknown
		p.hasInvalidItems = p.hasInvalidItems || len(checked.errors) > 0
	}
	problems.WarnOfAll("Role settings that look unintended", "role", warnings)

	rules := m.accessRules(&problems)
	forbidden := gate.FindForbiddenAccess(p.Proposal, rules, nil)
	if len(forbidden) == 0 { // or the plan would say it all again
		p.gate.ForbidAccess = rules
	}
	p.hasInvalidItems = p.hasInvalidItems || len(forbidden) > 0
	return p, append(problems, report.ForbiddenAccess(forbidden)...)
}

type checkedRole struct {
	lint.Draft
	errors, warnings diag.Problems
}

func (m *roleModel) check(name string) checkedRole {
	checked := checkedRole{Draft: m.draft(name)}
	checked.errors, checked.warnings = lint.Check(checked.Draft)
	_, isBlock := m.Role.V[name]
	if _, isJSON := m.RolesJSON.V[name]; isBlock && isJSON {
		checked.errors.Add(diag.Path{}, "declared both as a role block and in roles_json. Keep one of the two.")
	}
	return checked
}

// draftsByText holds the elements of roles_json that this process has read. An unchanged role comes as state,
// configuration and plan, and reading it each time adds over 5% to a plan of 1,000.
var draftsByText sync.Map

// draft reads one role, in either form.
func (m *roleModel) draft(name string) lint.Draft {
	element := m.RolesJSON.V[name]
	if _, isBlock := m.Role.V[name]; isBlock || !element.IsKnown {
		return m.parse(name)
	}
	cached, _ := draftsByText.Load(element.V)
	draft, isCached := cached.(lint.Draft)
	if !isCached {
		draft = m.parse(name)
		draftsByText.Store(element.V, draft)
	}
	draft.Name = name
	return draft
}

func (m *roleModel) parse(name string) lint.Draft {
	declared := m.declaration(name)
	draft := lint.Draft{Name: name, Unknown: declared.unknown, Malformed: declared.problems}
	isUnreadable := slices.ContainsFunc(declared.unknown, diag.Path.IsRoot) || declared.document.Kind == jsontree.Absent
	if !isUnreadable {
		var ofShape diag.Problems
		draft.Role, ofShape = role.Parse(declared.document)
		draft.Malformed = slices.Clip(append(draft.Malformed, ofShape...))
	}
	return draft
}

// declaration is one role as it is written, in either form.
type declaration struct {
	document jsontree.Value
	problems diag.Problems // of its JSON text
	unknown  []diag.Path
}

func (m *roleModel) declaration(name string) declaration {
	var reader blockReader
	var document jsontree.Value
	if block, isBlock := m.Role.V[name]; isBlock {
		document = read(place{&reader, diag.Path{}}, block, roleBlock.document)
	} else {
		document = read(place{&reader, diag.Path{}}, m.RolesJSON.V[name], asJSON)
	}
	return declaration{document, reader.problems, reader.unknown}
}
