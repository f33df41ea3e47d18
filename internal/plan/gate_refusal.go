package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

// wideningRefused is the one error of the gate. Scripts find it by its summary.
func wideningRefused(refusals []refusal, all Changes, gate Gate, actions access.Actions) (problems diag.Problems) {
	paragraphs := []string{
		"forbid_widening stops " + countRoles(refusals) + " from allowing more than before:",
		diag.Indented(refusalLines(refusals)),
	}
	// No review comes with a failed plan, so this is the only word of them.
	if lines := outsideChangeLines(all, actions); len(lines) > 0 {
		paragraphs = append(paragraphs, "Changes made outside Terraform:", diag.Indented(lines))
	}
	paragraphs = append(paragraphs, remedies(refusals, gate)...)
	problems.Fail(diag.AtArgument("forbid_widening"), "Roles may not be widened",
		"%s", strings.Join(paragraphs, "\n\n"))
	return problems
}

func refusalLines(refusals []refusal) (lines []string) {
	const mostNames = 5
	type group struct {
		reason access.Reason
		names  []string
	}
	var groups []*group
	byReason := map[string]*group{}
	for _, refused := range refusals {
		for _, reason := range refused.unapproved {
			if byReason[reason.String()] == nil {
				byReason[reason.String()] = &group{reason: reason}
				groups = append(groups, byReason[reason.String()])
			}
			byReason[reason.String()].names = append(byReason[reason.String()].names, refused.Name)
		}
	}
	slices.SortStableFunc(groups, func(a, b *group) int { return cmp.Compare(b.reason.Gravity, a.reason.Gravity) })
	for _, g := range groups {
		names := diag.Names(g.names, mostNames, " and ")
		lines = append(lines, fmt.Sprintf("%s: %s", names, g.reason.Phrase(len(g.names) > 1)))
	}
	return diag.AtMost(diag.MostLines, lines)
}

func outsideChangeLines(changes Changes, actions access.Actions) (lines []string) {
	for _, change := range changes {
		var before, now role.Role
		if change.Before != nil {
			now = change.Before.Role
		}
		switch {
		case change.IsStray():
			lines = append(lines, fmt.Sprintf("%s was created", diag.Name(change.Name)))
		case change.LastApplied == nil:
			continue
		case change.Before == nil:
			before, lines = *change.LastApplied, append(lines, fmt.Sprintf("%s was deleted", diag.Name(change.Name)))
		default:
			before, lines = *change.LastApplied, append(lines, fmt.Sprintf("%s was changed", diag.Name(change.Name)))
		}
		for _, reason := range slices.Concat(access.Gains(before, now, actions), access.Losses(before, now, actions)) {
			lines = append(lines, "  "+reason.AsPast())
		}
	}
	return diag.AtMost(4*diag.MostLines, lines)
}

func remedies(refusals []refusal, gate Gate) (paragraphs []string) {
	restoring := gate.AllowRestoring
	var entries []string
	for _, refused := range refusals {
		name := wildcard.Literal(refused.Name)
		if refused.isRestore {
			restoring = restoring.Or(wildcard.List{name})
		} else {
			entry := jsontree.HCLString(name.String()) + " = " + refused.approval.Document().HCL()
			if refused.isPartial() {
				entry += " # its values are not known until apply: fill in what it may have"
			}
			entries = append(entries, entry)
		}
	}
	if len(restoring) > len(gate.AllowRestoring) {
		patterns := make([]string, len(restoring))
		for i, pattern := range restoring {
			patterns[i] = jsontree.HCLString(pattern.String())
		}
		paragraphs = append(paragraphs, "To put roles back as the set last applied them, set:",
			"  allow_restoring = ["+strings.Join(patterns, ", ")+"]")
	}
	switch {
	case len(entries) == 0:
	case len(gate.AllowWidening) == 0:
		paragraphs = append(paragraphs, "If the widening is meant, approve it:",
			"  allow_widening = {\n    "+strings.Join(entries, "\n    ")+"\n  }")
	default:
		paragraphs = append(paragraphs,
			"If the widening is meant, add this to allow_widening, in place of any entry with the same key:",
			diag.Indented(entries))
	}
	return paragraphs
}
