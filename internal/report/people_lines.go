package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/lists"
)

// These keep a warning on two screens.
const (
	mostHolders   = 10                // in one line
	mostEffects   = 4                 // likewise
	mostOfHolders = 3 * diag.RowWidth // characters
	mostOfEffects = 4 * diag.RowWidth
)

// holderEffect is what happens to some holders, or to the keys of some owners.
type holderEffect struct {
	shifts    []effect.Shift
	keyOwners []string // one for each key
	parts     []string // the gravest first
	weight    int
}

// effectLines gives holders with the same effect one line, the gravest first. Of those
// that do not fit in the rows, it still names as many as it can.
func effectLines(effects []holderEffect, rows int) (lines []string) {
	slices.SortStableFunc(effects, func(a, b holderEffect) int {
		return cmp.Or(cmp.Compare(b.weight, a.weight), cmp.Compare(b.breadth(), a.breadth()))
	})
	partsOf := func(e holderEffect) string { return strings.Join(e.parts, "\n") }
	alike := lists.GroupBy(withTemplatesJoined(effects), partsOf)
	for i, same := range alike {
		parts := diag.AtMost(mostEffects, same[0].parts)
		line := fmt.Sprintf("%s: %s", holdersOf(same), diag.Excerpt(strings.Join(parts, "; "), mostOfEffects))
		const rowsOfLastLine = mostOfHolders/diag.RowWidth + 1
		rows -= diag.Rows(line)
		if isFirstOrLast := i == 0 || i == len(alike)-1; rows < rowsOfLastLine && !isFirstOrLast {
			return append(lines, fmt.Sprintf("%s: left out as the least grave, in %s",
				holdersOf(slices.Concat(alike[i:]...)), diag.Count(len(alike)-i, "more line")))
		}
		lines = append(lines, line)
	}
	return lines
}

// breadth guesses how many people an effect reaches. A mapping's may be any number.
func (e holderEffect) breadth() (breadth int) {
	const ofAMapping = 1000
	for _, s := range e.shifts {
		breadth++
		if s.IsOfMappings() && !s.IsOverlap {
			breadth += ofAMapping
		}
	}
	return breadth
}

// withTemplatesJoined gives the people of a template one effect, since it may give them any of a thousand roles.
// It takes and keeps the order of the gravest first.
func withTemplatesJoined(effects []holderEffect) (joined []holderEffect) {
	positions := map[string]int{}
	for _, e := range effects {
		isByTemplate := func(s effect.Shift) bool { return len(s.TemplateRoles()) == 1 }
		rest := e
		if slices.ContainsFunc(e.shifts, isByTemplate) {
			rest.shifts = slices.DeleteFunc(slices.Clone(e.shifts), isByTemplate)
		}
		if len(rest.shifts)+len(rest.keyOwners) > 0 {
			joined = append(joined, rest)
		}
		for _, s := range lists.Filter(e.shifts, isByTemplate) {
			if _, isKnown := positions[labelID(s)]; !isKnown {
				positions[labelID(s)], joined = len(joined), append(joined, holderEffect{})
			}
			all := &joined[positions[labelID(s)]]
			all.shifts, all.parts = append(all.shifts, s), append(all.parts, e.parts...)
		}
	}
	for _, i := range positions {
		joined[i].parts = lists.Distinct(joined[i].parts)
	}
	return joined
}
