package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

const (
	// These keep a refusal on one screen. Past mostToOffer roles, standing approvals would fill it.
	mostToOffer     = 5
	mostNamesInLine = 5
)

// refuseWidening is the one error of the gate. Scripts find it by its summary.
func refuseWidening(refusals []refusal, code string, all Changes, judge judge) diag.Problem {
	paragraphs := []string{
		"forbid_widening stops " + countRoles(refusals) + " from allowing more than before:",
		diag.Indented(diag.AtMost(diag.MostLines, slices.Concat(gainLines(refusals), liftLines(refusals)))),
	}
	// No review comes with a failed plan, so this is the only word of the rest.
	if lines := outsideChangeLines(all, judge); len(lines) > 0 {
		paragraphs = append(paragraphs, "Changes made outside Terraform:", diag.Indented(lines))
	}
	if lines := otherChangeLines(all, refusals); len(lines) > 0 {
		paragraphs = append(paragraphs, "The same run also:", diag.Indented(lines))
	}
	if len(refusals) <= mostToOffer {
		paragraphs = append(paragraphs, judge.standingRemedies(refusals)...)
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

func outsideChangeLines(changes Changes, judge judge) (lines []string) {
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
		for _, reason := range slices.Concat(judge.compare(role.Stored{Body: before}, now)) {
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
