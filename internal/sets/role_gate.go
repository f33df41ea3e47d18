package sets

import (
	"fmt"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/tfvalue"
	"terraform-provider-esroles/internal/wildcard"
)

// approvals reads allow_widening, and reports each malformed one at its key.
func (m *roleModel) approvals(problems *diag.Problems) (approvals []gate.Approval[role.Role]) {
	keys := lists.SortedKeys(m.AllowWidening.V)
	m.declared().checkPatterns(problems, diag.AtArgument("allow_widening"), tfvalue.ListOf(keys, tfvalue.Known))
	var slips []string
	for _, key := range keys {
		if m.AllowWidening.V[key].IsUnknown {
			continue
		}
		body, mistakes := lint.ParseValid(m.AllowWidening.V[key].V)
		for _, problem := range mistakes {
			problems.Fail(diag.AtArgument("allow_widening", key), "Invalid approval",
				"allow_widening[%q]: %v", key, problem)
		}
		if len(mistakes) == 0 {
			approval := gate.Approval[role.Role]{Pattern: wildcard.Parse(key), Parts: access.EntryByEntry(body)}
			approvals = append(approvals, approval)
			slips = append(slips, slipsInNames(fmt.Sprintf("allow_widening[%q]", key), body)...)
		}
	}
	warnOfSlips(problems, "allow_widening", slips)
	return approvals
}

func slipsInNames(place string, body role.Role) (slips []string) {
	for _, warning := range lint.NameWarnings(body) {
		slips = append(slips, fmt.Sprintf("%s, %v", place, warning))
	}
	return slips
}

func warnOfSlips(problems *diag.Problems, argument string, slips []string) {
	if len(slips) > 0 {
		problems.Warn(fmt.Sprintf("Names in %s that look unintended (%d)", argument, len(slips)),
			"%s", strings.Join(diag.AtMost(diag.MostLines, slips), "\n\n"))
	}
}

func (m *roleModel) unknownApprovals() wildcard.List {
	if m.AllowWidening.IsUnknown {
		return wildcard.Everything
	}
	patterns := unknownPatterns(m.AllowRestoring)
	for key, body := range m.AllowWidening.V {
		if body.IsUnknown {
			patterns = append(patterns, wildcard.Parse(key))
		}
	}
	return patterns
}

// accessRules reads the forbid_access blocks. What is unknown forbids nothing until the plan made during apply.
func (m *roleModel) accessRules(problems *diag.Problems) (rules []gate.AccessRule) {
	var slips []string
	for _, label := range lists.SortedKeys(m.ForbidAccess.V) {
		block := m.ForbidAccess.V[label]
		m.declared().checkPatterns(problems, diag.AtArgument("forbid_access", label, "except"), block.V.Except)
		if block.IsUnknown || block.V.Access.IsUnknown {
			continue
		}
		asked, question, mistakes := block.V.question()
		for _, problem := range mistakes {
			problems.Fail(diag.AtArgument("forbid_access", label, "access"), "Invalid forbid_access",
				"forbid_access %q, access: %v", label, problem)
		}
		if knownPatterns(block.V.Except).ContainsAll(wildcard.Everything) {
			problems.Fail(diag.AtArgument("forbid_access", label, "except"), "Invalid forbid_access",
				"forbid_access %q, except: it matches every role, so the rule forbids nothing. "+
					"List the roles that may have the access, or remove the rule.", label)
		}
		if len(mistakes) == 0 {
			except := knownPatterns(block.V.Except).Or(unknownPatterns(block.V.Except))
			rules = append(rules, gate.AccessRule{Label: label, Access: question, Except: except})
			slips = append(slips, slipsInNames(fmt.Sprintf("forbid_access %q", label), asked)...)
		}
	}
	warnOfSlips(problems, "forbid_access", slips)
	return rules
}

func (b accessRuleBlock) question() (asked role.Role, question *access.Question, mistakes diag.Problems) {
	if !b.Access.IsKnown {
		mistakes.Add(diag.Path{}, "it is null, so the rule forbids nothing. Describe the access, or remove the rule.")
		return asked, nil, mistakes
	}
	return lint.ParseQuestion(b.Access.V)
}

func (m *roleModel) hasUnknownRules() bool {
	for _, block := range m.ForbidAccess.V {
		if block.IsUnknown || block.V.Access.IsUnknown || len(unknownPatterns(block.V.Except)) > 0 {
			return true
		}
	}
	return m.ForbidAccess.IsUnknown
}
