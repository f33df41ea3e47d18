package roleset

import (
	"fmt"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/tfset"
	"terraform-provider-esroles/internal/tfvalue"
	"terraform-provider-esroles/internal/wildcard"
)

// approvals reads allow_widening, and reports each malformed one at its key.
func (m *model) approvals(problems *diag.Problems) (approvals []plan.Approval) {
	keys := lists.SortedKeys(m.AllowWidening.V)
	m.declared().CheckPatterns(problems, diag.AtArgument("allow_widening"), tfvalue.ListOf(keys, tfvalue.Known))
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
			approvals = append(approvals, plan.NewApproval(wildcard.Parse(key), body))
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

func (m arguments) unknownApprovals() wildcard.List {
	if m.AllowWidening.IsUnknown {
		return wildcard.Everything
	}
	patterns := tfset.UnknownPatterns(m.AllowRestoring)
	for key, body := range m.AllowWidening.V {
		if body.IsUnknown {
			patterns = append(patterns, wildcard.Parse(key))
		}
	}
	return patterns
}

// accessRules reads the forbid_access blocks. What is unknown forbids nothing until the plan made during apply.
func (m *model) accessRules(problems *diag.Problems) (rules []plan.AccessRule) {
	var slips []string
	for _, label := range lists.SortedKeys(m.ForbidAccess.V) {
		block := m.ForbidAccess.V[label]
		m.declared().CheckPatterns(problems, diag.AtArgument("forbid_access", label, "except"), block.V.Except)
		if block.IsUnknown || block.V.Access.IsUnknown {
			continue
		}
		asked, question, mistakes := block.V.question()
		for _, problem := range mistakes {
			problems.Fail(diag.AtArgument("forbid_access", label, "access"), "Invalid forbid_access",
				"forbid_access %q, access: %v", label, problem)
		}
		if tfset.KnownPatterns(block.V.Except).ContainsAll(wildcard.Everything) {
			problems.Fail(diag.AtArgument("forbid_access", label, "except"), "Invalid forbid_access",
				"forbid_access %q, except: it matches every role, so the rule forbids nothing. "+
					"List the roles that may have the access, or remove the rule.", label)
		}
		if len(mistakes) == 0 {
			except := tfset.KnownPatterns(block.V.Except).Or(tfset.UnknownPatterns(block.V.Except))
			rules = append(rules, plan.AccessRule{Label: label, Access: question, Except: except})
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

func (m arguments) hasUnknownRules() bool {
	for _, block := range m.ForbidAccess.V {
		if block.IsUnknown || block.V.Access.IsUnknown || len(tfset.UnknownPatterns(block.V.Except)) > 0 {
			return true
		}
	}
	return m.ForbidAccess.IsUnknown
}
