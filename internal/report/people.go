package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// WhoGainsAndLoses is the facts of the warning of that name.
type WhoGainsAndLoses struct {
	// Alone is the set's effect on the cluster as it is. AfterOthers is its effect once the sets
	// that were planned before it have been applied. It is nil if there are none.
	Alone       effect.People
	AfterOthers *effect.People
	// Unknown are the items whose values are not known yet.
	Unknown []string
	// Unread says which listings could not be made.
	Unread []error
}

const (
	onlyTogether    = " (together with another set)"
	onlyIfFirst     = " (until another set is applied)"
	dependsOnGroups = " (if the owner loses it)"
	keysRemedy      = "A key has its own copy of its owner's roles. Invalidate it with DELETE /_security/api_key, " +
		"or have its owner renew the copy with PUT /_security/api_key/ID after this run."
)

// Message is empty if there is nobody to name, and nothing could hide anybody.
func (w WhoGainsAndLoses) Message() string {
	sections := []struct {
		heading string
		effects []holderEffect
	}{
		{"Gain", w.effects(w.gains)}, {"Lose", w.effects(losses)}, {"Keep through API keys", w.keys()},
	}

	// The shortest goes first, and leaves the rows that it does not need to the others.
	order := []int{0, 1, 2}
	slices.SortStableFunc(order, func(a, b int) int { return len(sections[a].effects) - len(sections[b].effects) })
	texts, rowsLeft := make([]string, len(sections)), diag.MostRows
	for turn, i := range order {
		if lines := effectLines(sections[i].effects, rowsLeft/(len(order)-turn)); len(lines) > 0 {
			texts[i] = sections[i].heading + ":\n" + diag.Indented(lines) + "\n"
			rowsLeft -= diag.Rows(lines...)
		}
	}

	var paragraphs []string
	if named := strings.TrimSpace(strings.Join(texts, "")); named != "" {
		paragraphs = append(paragraphs, named)
	}
	if len(sections[2].effects) > 0 {
		paragraphs = append(paragraphs, keysRemedy)
	}
	return strings.Join(append(paragraphs, w.caveats(len(paragraphs) > 0)...), "\n\n")
}

func (w WhoGainsAndLoses) caveats(namesSomebody bool) (paragraphs []string) {
	if namesSomebody && len(w.Unknown) > 0 {
		paragraphs = append(paragraphs, fmt.Sprintf("Left out, as not known until apply: %s.", listNames(w.Unknown)))
	}
	for _, err := range w.Unread {
		// Serverless never shows its users, and saying so in every plan would be of no use.
		if namesSomebody || !elastic.IsNotOnServerless(err) {
			paragraphs = append(paragraphs, "This may be incomplete: "+elastic.Explain(err))
		}
	}
	return paragraphs
}

// weighted is one thing that a holder gains or loses.
type weighted struct {
	text   string
	weight int
}

// effects gives what each holder gets, and says where that depends on the other sets.
func (w WhoGainsAndLoses) effects(partsOf func(effect.Outcome) []weighted) (all []holderEffect) {
	if w.AfterOthers == nil {
		for _, outcome := range w.Alone.Outcomes {
			all = appendEffect(all, holderEffect{shifts: outcome.Shifts}, partsOf(outcome))
		}
		return all
	}

	var shifts []effect.Shift
	byHolder := func(people effect.People) map[string][]weighted {
		parts := map[string][]weighted{}
		for _, outcome := range people.Outcomes {
			ofOutcome := partsOf(outcome)
			for _, s := range outcome.Shifts {
				parts[s.ID()], shifts = ofOutcome, append(shifts, s)
			}
		}
		return parts
	}
	afterOthers, alone := byHolder(*w.AfterOthers), byHolder(w.Alone)
	for _, s := range lists.DistinctBy(shifts, effect.Shift.ID) {
		ifLast, ifFirst := afterOthers[s.ID()], alone[s.ID()]
		parts := slices.Concat(withNote(ifLast, ifFirst, onlyTogether), withNote(ifFirst, ifLast, onlyIfFirst))
		all = appendEffect(all, holderEffect{shifts: []effect.Shift{s}}, parts)
	}
	return all
}

// withNote adds a note to the parts that the others lack.
func withNote(parts, others []weighted, note string) []weighted {
	return work.Map(parts, func(part weighted) weighted {
		if !slices.Contains(others, part) {
			part.text += note
		}
		return part
	})
}

func appendEffect(all []holderEffect, e holderEffect, parts []weighted) []holderEffect {
	e.shifts = lists.Filter(e.shifts, func(s effect.Shift) bool { return !s.After.People.IsSkipped() })
	if isNobody := len(e.shifts)+len(e.keyOwners) == 0; isNobody || len(parts) == 0 {
		return all
	}
	slices.SortStableFunc(parts, func(a, b weighted) int {
		return cmp.Or(cmp.Compare(b.weight, a.weight), cmp.Compare(a.text, b.text))
	})
	e.weight = parts[0].weight
	e.parts = slices.Compact(work.Map(parts, func(part weighted) string { return part.text }))
	return append(all, e)
}

func (w WhoGainsAndLoses) gains(outcome effect.Outcome) (parts []weighted) {
	for _, gain := range outcome.Gains {
		cause, weight := diag.Phrase(nil), gain.Weight()
		if isLifted := len(outcome.Lifted.Overlapping(access.Reasons{gain})) > 0; isLifted {
			cause, weight = liftBehind(gain, outcome.Lifts), max(weight, access.WeightOfLift)
		}

		reasons := w.Alone.Aliases.Through(gain)
		if isJustTheAlias := len(reasons) == 1 && reasons[0].Through.Name == gain.Names[0]; !isJustTheAlias {
			reasons = append(reasons, gain)
		}
		for _, reason := range reasons {
			parts = append(parts, weighted{withoutVerb(reason).And(cause).String(), weight})
		}
	}
	for _, name := range outcome.MissingRoles {
		text := fmt.Sprintf("role %s, which does not exist yet and takes effect once it is created", diag.Name(name))
		parts = append(parts, weighted{text, 0})
	}
	return parts
}

func losses(outcome effect.Outcome) []weighted { return weightedAll(outcome.Losses) }

func weightedAll(reasons access.Reasons) []weighted {
	return work.Map(reasons, func(r access.Reason) weighted { return weighted{withoutVerb(r).String(), r.Weight()} })
}

// withoutVerb is for a line whose heading has the verb.
func withoutVerb(r access.Reason) diag.Phrase {
	switch on := targetPhrase(r.Target); r.Kind {
	case access.AllFields:
		return withDoubt(diag.Format("read on %s, all fields", on), r.Doubt)
	case access.AllDocuments:
		return withDoubt(diag.Format("read on %s, all documents", on), r.Doubt)
	default:
		return withDoubt(accessPhrase(r), r.Doubt)
	}
}

func (w WhoGainsAndLoses) keys() (all []holderEffect) {
	kept := w.Alone.Kept
	if w.AfterOthers != nil {
		kept = w.AfterOthers.Kept
	}
	for _, k := range kept {
		parts := weightedAll(k.Access)
		if k.IsInDoubt {
			parts = withNote(parts, nil, dependsOnGroups)
		}
		all = appendEffect(all, holderEffect{keyOwners: []string{k.Key.Owner}}, parts)
	}
	return all
}
