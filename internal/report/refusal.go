package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/work"
)

// Refusal is the one error of the gate, if it refuses anything. Scripts find it by its summary.
func Refusal[B item.Body[B]](
	decision gate.Decision[B], all effect.Changes[B], comparer effect.Comparer[B],
) diag.Problems {
	refusals := decision.Refusals
	if len(refusals) == 0 {
		return nil
	}
	gains, lifts := gainLines(refusals), liftLines(refusals)
	// No review comes with a failed plan, so this is the only word of the rest.
	outside, losses := outsideChangeLines(all, comparer), lossLines(all, comparer)
	others := otherChangeLines(all, refusals)
	const rows = diag.MostRows - 8 // this message has more sentences than most
	isCut := diag.Rows(slices.Concat(gains, lifts, outside, losses, others)...) > rows
	diag.Share(rows, &gains, &lifts, &outside, &losses, &others)

	paragraphs := []string{
		"forbid_widening stops " + item.Count[B](refusals) + " from allowing more than before:",
		diag.Indented(slices.Concat(gains, lifts)),
	}
	if len(outside) > 0 {
		paragraphs = append(paragraphs, "Changes made outside Terraform:", diag.Indented(outside))
	}
	if slices.ContainsFunc(refusals, func(r gate.Refusal[B]) bool { return r.UndoesRevocation }) {
		paragraphs = append(paragraphs, "A standing approval does not give back what was taken away "+
			"outside Terraform. Only a code or allow_restoring does.")
	}
	if len(losses) > 0 {
		paragraphs = append(paragraphs, "The same run takes away:", diag.Indented(losses))
	}
	if len(others) > 0 {
		paragraphs = append(paragraphs, "The same run also:", diag.Indented(others))
	}
	if isCut {
		paragraphs = append(paragraphs, "Not all fits here. Once approved, a plan has every gain in widened.")
	}
	once := "To approve exactly this change, once, add this line to approve_once, with your reason as its key:"
	if !all.AreWhole() {
		once = "Some values are not known until apply, which may refuse again with another code. " + once
	}
	paragraphs = append(paragraphs, once, fmt.Sprintf(`  "REASON" = %q`, decision.Codes))
	return diag.Problems{{
		Place:   diag.AtArgument("forbid_widening"),
		Summary: item.Say[B]("{Item}s may not be widened"),
		Message: strings.Join(paragraphs, "\n\n"),
	}}
}

// itemReason is one reason of one item.
type itemReason struct {
	access.Reason
	item string
}

func reasonsOf(item string, reasons access.Reasons) (all []itemReason) {
	for _, reason := range inOrder(reasons) {
		all = append(all, itemReason{reason, item})
	}
	return all
}

// reasonLines gives a line for each reason, with all the items that it holds for, the gravest first.
func reasonLines(reasons []itemReason) (lines []string) {
	slices.SortStableFunc(reasons, func(a, b itemReason) int { return cmp.Compare(b.Weight(), a.Weight()) })
	for _, same := range lists.GroupBy(reasons, func(r itemReason) string { return sentence(r.Reason) }) {
		items := work.Map(same, func(r itemReason) string { return r.item })
		lines = append(lines, fmt.Sprintf("%s: %s", listNames(items), reasonPhrase(same[0].Reason, len(items) > 1)))
	}
	return lines
}

func gainLines[B item.Body[B]](refusals []gate.Refusal[B]) []string {
	var gains []itemReason
	for _, refused := range refusals {
		gains = append(gains, reasonsOf(refused.Name, refused.Unapproved)...)
	}
	return reasonLines(gains)
}

func lossLines[B item.Body[B]](changes effect.Changes[B], comparer effect.Comparer[B]) []string {
	var losses []itemReason
	for _, change := range changes {
		lost := change.Losses
		if change.Verdict == plan.Deleted {
			var nothing B
			_, lost = comparer.GainsAndLosses(item.Stored[B]{Body: change.Before.Body}, nothing)
		}
		losses = append(losses, reasonsOf(change.Name, lost)...)
	}
	return reasonLines(losses)
}

// outsideChangeLines names the items that were changed alike together, so that more of them fit.
func outsideChangeLines[B item.Body[B]](changes effect.Changes[B], comparer effect.Comparer[B]) (lines []string) {
	type outsideChange struct {
		name, verb string
		details    []string
	}
	var all []outsideChange
	for _, change := range changes {
		var before, now B
		if change.Before != nil {
			now = change.Before.Body
		}
		outside := outsideChange{name: change.Name}
		switch {
		case change.IsStray(), change.WasStray:
			outside.verb = "created"
		case change.LastApplied == nil:
			continue
		case change.Before == nil:
			before, outside.verb = *change.LastApplied, "deleted"
		default:
			before, outside.verb = *change.LastApplied, "changed"
		}
		gains, losses := comparer.GainsAndLosses(item.Stored[B]{Body: before}, now)
		for _, reason := range slices.Concat(inOrder(gains), inOrder(losses)) {
			outside.details = append(outside.details, "  "+pastPhrase(reason).String())
		}
		all = append(all, outside)
	}
	for _, alike := range lists.GroupBy(all, func(c outsideChange) string { return c.verb + diag.List(c.details) }) {
		names, was := work.Map(alike, func(c outsideChange) string { return c.name }), "was"
		if len(names) > 1 {
			was = "were"
		}
		lines = append(lines, fmt.Sprintf("%s %s %s", listNames(names), was, alike[0].verb))
		lines = append(lines, alike[0].details...)
	}
	return lines
}

func otherChangeLines[B item.Body[B]](changes effect.Changes[B], refusals []gate.Refusal[B]) (lines []string) {
	isRefused := map[string]bool{}
	for _, refused := range refusals {
		isRefused[refused.Name] = true
	}
	others := lists.Filter(changes, func(c effect.Change[B]) bool { return !isRefused[c.Name] })
	for _, does := range []struct {
		verb    string
		verdict plan.Verdict
	}{{"deletes", plan.Deleted}, {"releases", plan.Released}, {"creates", plan.Created}, {"updates", plan.Updated}} {
		if items := others.With(does.verdict).Names(); len(items) > 0 {
			lines = append(lines, fmt.Sprintf("%s %s", does.verb, listNames(items)))
		}
	}
	var passing []itemReason
	for _, change := range others.With(plan.Updated, plan.Noop) {
		passing = append(passing, reasonsOf(change.Name, change.Gains)...)
	}
	return append(lines, reasonLines(passing)...)
}
