package reconcile

import (
	"fmt"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/phrase"
	"terraform-provider-esroles/internal/wildcard"
)

// wideningRefused is the one error of the gate. Scripts find it by its summary.
func (r *Report) wideningRefused(refusals []refusal, all Changes, gate Gate, actions access.Actions) {
	paragraphs := []string{
		"forbid_widening stops " + countRoles(len(refusals)) + " from allowing more than before:",
		indented(refusalLines(refusals)),
	}
	// No review comes with a failed plan, so this is the only word of them.
	if lines := outsideChangeLines(all, actions); len(lines) > 0 {
		paragraphs = append(paragraphs, "Changes made outside Terraform:", indented(lines))
	}
	paragraphs = append(paragraphs, remedies(refusals, gate)...)
	r.Fail(AtArgument("forbid_widening"), "Roles may not be widened", "%s", strings.Join(paragraphs, "\n\n"))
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
	for _, g := range groups {
		lines = append(lines, fmt.Sprintf("%s: %s", phrase.Names(g.names, mostNames, " and "), g.reason.Phrase(len(g.names) > 1)))
	}
	return atMost(mostLines, lines)
}

func outsideChangeLines(changes Changes, actions access.Actions) (lines []string) {
	for _, change := range changes {
		name := phrase.Name(change.Name)
		switch {
		case change.IsStray():
			lines = append(lines, fmt.Sprintf("%s was made", name))
			for _, part := range access.Describe(change.Before.Role) {
				lines = append(lines, fmt.Sprintf("  granted: %s", part.What))
			}
		case change.LastApplied == nil:
		case change.Before == nil:
			lines = append(lines, fmt.Sprintf("%s was deleted", name))
		default:
			lines = append(lines, fmt.Sprintf("%s was changed", name))
			for _, reason := range access.Gains(*change.LastApplied, change.Before.Role, actions) {
				lines = append(lines, "  "+reason.AsPast())
			}
			for _, reason := range access.Losses(*change.LastApplied, change.Before.Role, actions) {
				lines = append(lines, "  "+reason.AsPast())
			}
		}
	}
	return atMost(4*mostLines, lines)
}

func remedies(refusals []refusal, gate Gate) (paragraphs []string) {
	restoring := gate.AllowRestoring
	var entries []string
	for _, refused := range refusals {
		name := wildcard.Literal(refused.Name)
		if refused.isRestore {
			restoring = restoring.Or(wildcard.List{name})
		} else {
			entries = append(entries, jsontree.HCLString(name.String())+" = "+refused.approval.Document().HCL())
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
			"If the widening is meant, add this to allow_widening, in place of any entry with the same key:", indented(entries))
	}
	return paragraphs
}
