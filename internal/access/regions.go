package access

import (
	"cmp"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// worstCaseRows gives the rows that would apply to the least covered name of p: those that cover all of p, and all
// that count against the candidate.
func worstCaseRows[E any](p pattern.Pattern, rows []*row[E]) []*row[E] {
	return lists.Filter(rows, func(r *row[E]) bool { return r.mode == possiblyMatched || r.contains(p) })
}

// region is those of a pattern's names that are matched by the same rows.
type region[E any] struct {
	rows    []*row[E]
	example string // only within a regular expression, which is hard to read
	doubt   Doubt
	// isWorstCase means that its rows are the worstCaseRows, so other regions can show nothing new.
	isWorstCase bool
}

// eachRegion divides the names of p by the rows that match them, until visit returns false.
func eachRegion[E any](p pattern.Pattern, rows []*row[E], budget *work.Budget, visit func(region[E]) bool) error {
	var containing, partial []*row[E]
	var others []pattern.Pattern
	doubt := doubtAboutPattern(p)
	for _, r := range rows {
		if r.contains(p) {
			containing = append(containing, r)
		} else {
			partial, others = append(partial, r), append(others, r.exact())
			doubt = cmp.Or(doubt, doubtAboutPattern(r.Pattern))
		}
	}
	// A wildcard is never empty, so if no row divides it, it is one region.
	if len(partial) == 0 && !p.IsRegex() {
		visit(region[E]{rows: containing, doubt: doubt, isWorstCase: true})
		return nil
	}
	worst := len(worstCaseRows(p, rows))
	return withPartOfBudget(budget, func(share *work.Budget) error {
		return pattern.Regions(p.Widest(), others, share, func(found pattern.Region) bool {
			r := region[E]{rows: containing[:len(containing):len(containing)], doubt: doubt}
			isPartlyCovered := false
			for _, i := range found.Matching {
				r.rows = append(r.rows, partial[i])
				isPartlyCovered = isPartlyCovered || partial[i].mode != possiblyMatched
			}
			r.isWorstCase = !isPartlyCovered && len(r.rows) == worst
			if p.IsRegex() && doubt == Certain {
				r.example = found.Example
			}
			return visit(r)
		})
	})
}

// findUncovered reports each region of p that is not covered by the rows that apply to it.
func findUncovered[E any](
	p pattern.Pattern, rows []*row[E], budget *work.Budget, isCoveredBy func([]*row[E]) bool, report func(region[E]),
) error {
	// Most often, the rows that contain the whole pattern are enough.
	if isCoveredBy(worstCaseRows(p, rows)) {
		return nil
	}
	return eachRegion(p, rows, budget, func(r region[E]) bool {
		if !isCoveredBy(r.rows) {
			report(r)
		}
		return !r.isWorstCase
	})
}
