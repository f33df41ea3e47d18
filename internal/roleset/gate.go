package roleset

import (
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/wildcard"
)

// gate reads the guard against widening, and reports each malformed approval at its key.
func (m *model) gate(report *reconcile.Report) reconcile.Gate {
	gate := reconcile.Gate{
		ForbidWidening: knownPatterns(m.ForbidWidening),
		AllowRestoring: knownPatterns(m.AllowRestoring),
	}
	keys := lists.SortedKeys(m.AllowWidening.v)
	m.checkPatterns(report, reconcile.AtArgument("allow_widening"), listOf(keys, known))
	for _, key := range keys {
		if m.AllowWidening.v[key].unknown {
			continue
		}
		body, problems := lint.ParseValid(m.AllowWidening.v[key].v)
		for _, problem := range problems {
			report.Fail(reconcile.AtKey("allow_widening", key), "Invalid approval",
				"allow_widening[%q]: %v", key, problem)
		}
		if len(problems) == 0 {
			approval := reconcile.Approval{Pattern: wildcard.Parse(key), Body: body}
			gate.AllowWidening = append(gate.AllowWidening, approval)
		}
	}
	return gate
}

func (m *model) unknownApprovals() wildcard.List {
	if m.AllowWidening.unknown {
		return wildcard.Everything
	}
	patterns := unknownPatterns(m.AllowRestoring)
	for key, body := range m.AllowWidening.v {
		if body.unknown {
			patterns = append(patterns, wildcard.Parse(key))
		}
	}
	return patterns
}
