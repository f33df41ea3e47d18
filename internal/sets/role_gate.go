package sets

import (
	"fmt"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

func parseRoleApproval(text string) (parts []role.Role, mistakes, slips diag.Problems) {
	body, mistakes := lint.ParseValid(text)
	return access.EntryByEntry(body), mistakes, lint.NameWarnings(body)
}

// accessRules reads the forbid_access blocks. What is unknown forbids nothing until the plan made during apply.
func (m *roleModel) accessRules(problems *diag.Problems) (rules []gate.AccessRule) {
	slips := map[string][]string{}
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
			rules = append(rules, gate.AccessRule{
				Label: label, Access: question, Except: except, IsOnIndices: len(asked.Indices) > 0,
			})
			slips[label] = placed(fmt.Sprintf("forbid_access %q", label), lint.NameWarnings(asked))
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
