package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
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
		if rows -= diag.Rows(line); rows < rowsOfLastLine && i > 0 && i < len(alike)-1 {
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
		if breadth++; s.IsOfMappings() && !s.IsOverlap {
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
		joined[i].parts = lists.DistinctBy(joined[i].parts, strings.Clone)
	}
	return joined
}

// holdersOf puts the people of mappings first if not all fit, since each of them may be many.
func holdersOf(effects []holderEffect) string {
	var mapped []effect.Shift
	userLabels, keys := map[string]string{}, map[string]int{}
	for _, e := range effects {
		for _, s := range e.shifts {
			if s.IsOfMappings() {
				mapped = append(mapped, s)
			} else {
				userLabels[s.ID()] = userLabel(s.After)
			}
		}
		for _, owner := range e.keyOwners {
			keys[owner]++
		}
	}

	people := work.Map(lists.GroupBy(effect.Broadest(lists.DistinctBy(mapped, effect.Shift.ID)), labelID), peopleLabel)
	users := slices.Collect(maps.Values(userLabels))
	for _, owner := range lists.SortedKeys(keys) {
		users = append(users, fmt.Sprintf("%s of %s", diag.Count(keys[owner], "key"), diag.Name(owner)))
	}

	slices.Sort(users)
	names := slices.Concat(users, people)
	if len(names) > mostHolders {
		names = slices.Concat(people, users)
	}
	shown := min(len(names), mostHolders)
	for shown > 1 && len(strings.Join(names[:shown], ", ")) > mostOfHolders {
		shown--
	}
	return strings.Join(diag.AtMost(shown, names), ", ")
}

func userLabel(holder estate.Holder) string {
	if holder.Key != nil {
		return fmt.Sprintf("key %s of %s", diag.Quoted(holder.Key.Name), diag.Name(holder.Key.Owner))
	}
	return fmt.Sprintf("user %s", diag.Name(holder.Name))
}

// labelID is equal for the same people, whichever one role a template is supposed to give them.
func labelID(s effect.Shift) string {
	if len(s.TemplateRoles()) == 1 {
		return "template " + s.After.People.ID()
	}
	return s.ID()
}

func peopleLabel(same []effect.Shift) string {
	s, roles, conjunction := same[0], same[0].TemplateRoles(), " and "
	for _, other := range same[1:] {
		roles, conjunction = append(roles, other.TemplateRoles()...), " or "
	}

	label := s.After.People.People()
	if s.IsOverlap {
		label = diag.Format("anyone in %s", label)
	}
	if len(roles) > 0 {
		label = diag.Format("%s, if a template gives them %s", label, diag.Names(roles, 3, conjunction))
	}
	if len(s.Mappings) > 0 {
		label = diag.Format("%s (%s)", label, nounAndNames("mapping", s.Mappings))
	}
	return diag.Excerpt(label.String(), 2*diag.RowWidth)
}
