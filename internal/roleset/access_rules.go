package roleset

import (
	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/reconcile"
)

// accessRules reads the forbid_access blocks. What is unknown forbids nothing until the plan made during apply.
func (m *model) accessRules(report *reconcile.Report) (rules []reconcile.AccessRule) {
	for _, label := range lists.SortedKeys(m.ForbidAccess.v) {
		block := m.ForbidAccess.v[label].v
		m.checkPatterns(report, reconcile.AtRule(label, "except"), block.Except)
		if !block.Access.known {
			continue
		}
		var question *access.Question
		asked, problems := lint.ParseValid(block.Access.v)
		if len(problems) == 0 {
			question, problems = access.NewQuestion(asked)
		}
		for _, problem := range problems {
			report.Fail(reconcile.AtRule(label, "access"), "Invalid forbid_access",
				"forbid_access %q, access: %v", label, problem)
		}
		if len(problems) == 0 {
			except := knownPatterns(block.Except).Or(unknownPatterns(block.Except))
			rules = append(rules, reconcile.AccessRule{Label: label, Access: question, Except: except})
		}
	}
	return rules
}

func (m *model) hasUnknownRules() bool {
	for _, block := range m.ForbidAccess.v {
		if block.unknown || block.v.Access.unknown || len(unknownPatterns(block.v.Except)) > 0 {
			return true
		}
	}
	return m.ForbidAccess.unknown
}
