package roleset

import (
	"slices"
	"sync"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// set reads a state or a plan. A resource that does not exist is the empty set.
func (m *model) set() plan.Set[role.Role] {
	if m == nil {
		return plan.Set[role.Role]{}
	}
	set := m.settings()
	set.Items, set.Strays = m.roles(), m.ShownStrays()
	return set
}

// roles reads a state or a plan, whose problems were reported when it was a configuration.
func (m *model) roles() item.Bodies[role.Role] {
	roles := item.Bodies[role.Role]{}
	for _, draft := range work.Map(m.declaredNames(), m.draft) {
		roles[draft.Name] = draft.Role
	}
	return roles
}

// propose reads a configuration, and reports every problem that needs no server to find.
func (m *model) propose() (plan.Proposal[role.Role], diag.Problems) {
	var problems diag.Problems
	proposal := plan.Proposal[role.Role]{Desired: m.settings(), Unknown: m.unknownSettings()}
	m.checkSettings(&problems)
	proposal.Desired.AllowWidening = m.approvals(&problems)

	warnings := map[string]diag.Problems{}
	for _, checked := range work.Map(m.declaredNames(), m.check) {
		name := checked.Name
		problems.FailEach("Invalid role", "role", name, checked.errors)
		proposal.Desired.Items[name], warnings[name] = checked.Role, checked.warnings
		for _, invalid := range checked.errors {
			checked.Unknown = append(checked.Unknown, invalid.Path)
		}
		proposal.Unknown.Values[name] = checked.Unknown
		proposal.HasInvalidItems = proposal.HasInvalidItems || len(checked.errors) > 0
	}
	problems.WarnOfAll("Role settings that look unintended", "role", warnings)
	rules := m.accessRules(&problems)
	return proposal, append(problems, plan.GuardAccess(proposal, rules)...)
}

type checkedRole struct {
	lint.Draft
	errors, warnings diag.Problems
}

func (m *model) check(name string) checkedRole {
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
func (m *model) draft(name string) lint.Draft {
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

func (m *model) parse(name string) lint.Draft {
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

func (m *model) declaration(name string) declaration {
	var reader blockReader
	var document jsontree.Value
	if block, isBlock := m.Role.V[name]; isBlock {
		document = read(place{&reader, diag.Path{}}, block, roleBlock.document)
	} else {
		document = read(place{&reader, diag.Path{}}, m.RolesJSON.V[name], asJSON)
	}
	return declaration{document, reader.problems, reader.unknown}
}
