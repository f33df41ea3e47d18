package sets

import (
	"fmt"
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/tfvalue"
	"terraform-provider-esroles/internal/wildcard"
	"terraform-provider-esroles/internal/work"
)

// approvalParser reads a value of allow_widening. Slips are what is accepted, but rarely meant.
type approvalParser[B item.Body[B]] func(text string) (parts []B, mistakes, slips diag.Problems)

// approvals reads allow_widening, and reports each malformed one at its key.
func (d Declared[B]) approvals(
	problems *diag.Problems, bodies textMap, parse approvalParser[B],
) (all []gate.Approval[B]) {
	keys := lists.SortedKeys(bodies.V)
	d.checkPatterns(problems, diag.AtArgument("allow_widening"), tfvalue.ListOf(keys, tfvalue.Known))

	allSlips := map[string][]string{}
	for _, key := range keys {
		if bodies.V[key].IsUnknown {
			continue
		}
		parts, mistakes, slips := parse(bodies.V[key].V)
		for _, problem := range mistakes {
			problems.Fail(diag.AtArgument("allow_widening", key), "Invalid approval",
				"allow_widening[%q]: %v", key, problem)
		}
		if len(mistakes) == 0 {
			all = append(all, gate.Approval[B]{Pattern: wildcard.Parse(key), Parts: parts})
			allSlips[key] = placed(fmt.Sprintf("allow_widening[%q]", key), slips)
		}
	}
	warnOfSlips(problems, "allow_widening", allSlips)
	return all
}

func placed(place string, slips diag.Problems) []string {
	return work.Map(slips, func(slip diag.Problem) string { return fmt.Sprintf("%s, %v", place, slip) })
}

func warnOfSlips(problems *diag.Problems, argument string, byKey map[string][]string) {
	keys := lists.Filter(lists.SortedKeys(byKey), func(key string) bool { return len(byKey[key]) > 0 })
	if slips := slices.Concat(work.Map(keys, func(key string) []string { return byKey[key] })...); len(slips) > 0 {
		summary := diag.About("Names in "+argument+" that look unintended", keys)
		problems.Warn(fmt.Sprintf("%s (%d)", summary, len(slips)), "%s", diag.Paragraphs(slips))
	}
}

func (s Settings) unknownApprovals() wildcard.List {
	if s.AllowWidening.IsUnknown {
		return wildcard.Everything
	}
	patterns := unknownPatterns(s.AllowRestoring)
	for key, body := range s.AllowWidening.V {
		if body.IsUnknown {
			patterns = append(patterns, wildcard.Parse(key))
		}
	}
	return patterns
}
