package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

const (
	// These keep a refusal on one screen. Past mostToOffer roles, standing approvals would fill it.
	mostToOffer     = 5
	mostNamesInLine = 5
)

// refuseWidening is the one error of the gate. Scripts find it by its summary.
func refuseWidening(refusals []refusal, code string, all Changes, gate Gate, actions access.Actions) diag.Problem {
	paragraphs := []string{
		"forbid_widening stops " + countRoles(refusals) + " from allowing more than before:",
		diag.Indented(diag.AtMost(diag.MostLines, slices.Concat(gainLines(refusals), liftLines(refusals)))),
	}
	// No review comes with a failed plan, so this is the only word of the rest.
	if lines := outsideChangeLines(all, actions); len(lines) > 0 {
		paragraphs = append(paragraphs, "Changes made outside Terraform:", diag.Indented(lines))
	}
	if lines := otherChangeLines(all, refusals); len(lines) > 0 {
		paragraphs = append(paragraphs, "The same run also:", diag.Indented(lines))
	}
	if len(refusals) <= mostToOffer {
		paragraphs = append(paragraphs, standingRemedies(refusals, gate, actions)...)
	}
	once := "To approve exactly this change, once, add this line to approve_once, with your reason as its key:"
	if !all.AreWhole() {
		once = "Some values are not known until apply, which may refuse again with another code. " + once
	}
	paragraphs = append(paragraphs, once, fmt.Sprintf(`  "REASON" = %q`, code))
	return diag.Problem{
		Place:   diag.AtArgument("forbid_widening"),
		Summary: "Roles may not be widened", Message: strings.Join(paragraphs, "\n\n"),
	}
}

// gainLines gives a line for each reason, with all the roles that it holds for, the gravest first.
func gainLines(refusals []refusal) (lines []string) {
	type gain struct {
		access.Reason
		role string
	}
	var gains []gain
	for _, refused := range refusals {
		for _, reason := range refused.unapproved {
			gains = append(gains, gain{reason, refused.Name})
		}
	}
	slices.SortStableFunc(gains, func(a, b gain) int { return cmp.Compare(b.Weight(), a.Weight()) })
	for _, same := range lists.GroupBy(gains, gain.String) {
		var roles []string
		for _, g := range same {
			roles = append(roles, g.role)
		}
		lines = append(lines, fmt.Sprintf("%s: %s", listNames(roles), same[0].Phrase(len(roles) > 1)))
	}
	return lines
}

func liftLines(refusals []refusal) (lines []string) {
	for _, refused := range refusals {
		for _, lift := range refused.lifts {
			holders := diag.AtMost(mostNamesInLine, lists.SortedSet(lift.holders))
			lines = append(lines, fmt.Sprintf("%s, %s, for %s",
				diag.Name(refused.Name), lift.Phrase(), strings.Join(holders, ", ")))
		}
	}
	return lines
}

func listNames(roles []string) diag.Phrase { return diag.Names(roles, mostNamesInLine, " and ") }

func outsideChangeLines(changes Changes, actions access.Actions) (lines []string) {
	for _, change := range changes {
		var before, now role.Role
		if change.Before != nil {
			now = change.Before.Body
		}
		switch {
		case change.IsStray(), change.IsJudgedAsNew:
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

func otherChangeLines(changes Changes, refusals []refusal) (lines []string) {
	isRefused := map[string]bool{}
	for _, refused := range refusals {
		isRefused[refused.Name] = true
	}
	others := lists.Filter(changes, func(c Change) bool { return !isRefused[c.Name] })
	for _, does := range []struct {
		verb    string
		verdict Verdict
	}{{"deletes", Deleted}, {"releases", Released}, {"creates", Created}, {"updates", Updated}} {
		if roles := others.With(does.verdict).Names(); len(roles) > 0 {
			lines = append(lines, fmt.Sprintf("%s %s", does.verb, listNames(roles)))
		}
	}
	return lines
}

// standingRemedies offers allow_restoring and allow_widening, if they would let every role through.
func standingRemedies(refusals []refusal, gate Gate, actions access.Actions) (paragraphs []string) {
	restoring := gate.AllowRestoring
	var entries []string
	for _, refused := range refusals {
		name := wildcard.Literal(refused.Name)
		if len(refused.lifts) > 0 {
			return nil
		}
		if refused.onlyRestores(gate, actions) {
			restoring = restoring.Or(wildcard.List{name})
			continue
		}
		approval, exists := refused.proposeApproval(gate, actions)
		if !exists {
			return nil
		}
		entries = append(entries, jsontree.HCLString(name.String())+" = "+approval)
	}
	if len(restoring) > len(gate.AllowRestoring) {
		patterns := make([]string, len(restoring))
		for i, pattern := range restoring {
			patterns[i] = jsontree.HCLString(pattern.String())
		}
		paragraphs = append(paragraphs, "To put roles back as the set last applied them, now and from now on, set:",
			"  allow_restoring = ["+strings.Join(patterns, ", ")+"]")
	}
	switch {
	case len(entries) == 0:
	case len(gate.AllowWidening) == 0:
		paragraphs = append(paragraphs, "To allow this access from now on, approve it:",
			"  allow_widening = {\n    "+strings.Join(entries, "\n    ")+"\n  }")
	default:
		paragraphs = append(paragraphs,
			"To allow this access from now on, add this to allow_widening, in place of any entry with the same key:",
			diag.Indented(entries))
	}
	return paragraphs
}

func (r refusal) onlyRestores(gate Gate, actions access.Actions) bool {
	if r.LastApplied == nil {
		return false
	}
	return r.isPartial() || len(r.Change.unapproved(append(gate.approvalsFor(r.Change), *r.LastApplied), actions)) == 0
}

// proposeApproval gives the value of an entry of allow_widening, as HCL.
func (r refusal) proposeApproval(gate Gate, actions access.Actions) (value string, exists bool) {
	if r.isPartial() {
		return "jsonencode({}) # its values are not known until apply: fill in what it may have", true
	}
	approval, exists := r.findApproval(gate, actions)
	return approval.Document().HCL(), exists
}

// findApproval gives the smallest body that would let the role through.
func (r refusal) findApproval(gate Gate, actions access.Actions) (body role.Role, exists bool) {
	// A pasted entry replaces the one whose key is just this name.
	hasOtherKey := func(a Approval) bool { return !slices.Equal(a.Pattern, wildcard.Literal(r.Name)) }
	gate.AllowWidening = lists.Filter(gate.AllowWidening, hasOtherKey)
	others := gate.approvalsFor(r.Change)
	for _, baseline := range append(r.baselines(), role.Role{}) {
		for approval := range access.ProposeApprovals(baseline, *r.After, actions) {
			if len(r.Change.unapproved(slices.Concat(others, access.EntryByEntry(approval)), actions)) == 0 {
				return approval, true
			}
		}
	}
	return role.Role{}, false
}
