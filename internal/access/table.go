package access

import (
	"cmp"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// row is a pattern, with the entries that list it.
type row[E any] struct {
	pattern.Pattern
	reading reading
	entries []E
}

// reading is how to take a pattern that the server may read in more than one way.
type reading int

const (
	// narrowly is for a pattern that helps the candidate pass, such as a name in the limit.
	narrowly reading = iota
	// widely is for one that counts against the candidate, such as an exception in the limit.
	widely
	// asApproved is narrowly, except that it covers the identical pattern, whatever that means.
	asApproved
)

func (o owner) reading() reading {
	switch {
	case o == theCandidate:
		return widely
	case o.isApproval():
		return asApproved
	default:
		return narrowly
	}
}

func (r *row[E]) contains(p pattern.Pattern) bool {
	return r.SurelyContains(p) || r.reading == asApproved && r.String() == p.String()
}

func (r *row[E]) exact() pattern.Pattern {
	if r.reading == widely {
		return r.Widest()
	}
	return r.Narrowest()
}

// table finds the entries that a pattern concerns, without looking at all the others.
type table[E any] struct {
	rows   []*row[E]
	byText map[rowKey]*row[E]
	index  *pattern.Index // made on first use
}

type rowKey struct {
	text    string
	reading reading
}

func (t *table[E]) add(patterns []pattern.Pattern, reading reading, entry E) {
	if t.byText == nil {
		t.byText = map[rowKey]*row[E]{}
	}
	for _, p := range patterns {
		key := rowKey{p.String(), reading}
		// The meaning of a pattern that is not exact can depend on the list that it is in.
		if t.byText[key] == nil || !p.IsExact() {
			t.byText[key] = &row[E]{Pattern: p, reading: reading}
			t.rows = append(t.rows, t.byText[key])
		}
		t.byText[key].entries = append(t.byText[key].entries, entry)
	}
}

// near gives the rows that may have a name in common with p.
func (t *table[E]) near(p pattern.Pattern, budget *work.Budget) ([]*row[E], error) {
	const stepsPerRow = 4
	if budget.Left() == 0 {
		return nil, work.ErrTooComplex
	}
	if t.index == nil {
		patterns := make([]pattern.Pattern, len(t.rows))
		for i, r := range t.rows {
			patterns[i] = r.Pattern
		}
		t.index = pattern.NewIndex(patterns)
	}
	var rows []*row[E]
	steps := 0
	for _, i := range t.index.Candidates(p) {
		rows, steps = append(rows, t.rows[i]), steps+stepsPerRow+len(t.rows[i].entries)
	}
	return rows, budget.Spend(steps)
}

func entriesOf[E any](rows []*row[E]) (entries []E) {
	for _, r := range rows {
		entries = append(entries, r.entries...)
	}
	return entries
}

// atWorst gives the rows that apply where p fares worst: all that count against it, and those that help everywhere.
func atWorst[E any](p pattern.Pattern, rows []*row[E]) []*row[E] {
	return lists.Filter(rows, func(r *row[E]) bool { return r.reading == widely || r.contains(p) })
}

// region is some of a pattern's names that the same rows match.
type region[E any] struct {
	rows    []*row[E]
	example string // only within a regular expression, which is hard to read
	doubt   Doubt
	// isWorst means that no other region of the pattern can fare worse.
	isWorst bool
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
		visit(region[E]{rows: containing, doubt: doubt, isWorst: true})
		return nil
	}
	worst := len(atWorst(p, rows))
	return withShare(budget, func(share *work.Budget) error {
		return pattern.Regions(p.Widest(), others, share, func(found pattern.Region) bool {
			r := region[E]{rows: containing[:len(containing):len(containing)], doubt: doubt}
			isHelped := false
			for _, i := range found.Matching {
				r.rows, isHelped = append(r.rows, partial[i]), isHelped || partial[i].reading != widely
			}
			r.isWorst = !isHelped && len(r.rows) == worst
			if p.IsRegex() && doubt == Certain {
				r.example = found.Example
			}
			return visit(r)
		})
	})
}

func doubtAboutPattern(p pattern.Pattern) Doubt {
	if p.IsExact() {
		return Certain
	}
	return AmbiguousPattern
}

// findExcess calls report for each region of p in which isEnough rejects the rows that apply.
func findExcess[E any](
	p pattern.Pattern, rows []*row[E], budget *work.Budget, isEnough func([]*row[E]) bool, report func(region[E]),
) error {
	// Most often, the rows that contain the whole pattern are enough.
	if isEnough(atWorst(p, rows)) {
		return nil
	}
	return eachRegion(p, rows, budget, func(r region[E]) bool {
		if !isEnough(r.rows) {
			report(r)
		}
		return !r.isWorst
	})
}

// mayShareName reports whether some name may match both patterns, on any server.
func mayShareName(a, b pattern.Pattern, budget *work.Budget) (doubt Doubt, overlaps bool) {
	err := withShare(budget, func(share *work.Budget) (err error) {
		_, overlaps, err = pattern.Overlap(a.Widest(), b.Widest(), share)
		return err
	})
	if err != nil {
		return ComplexPatterns, true
	}
	return cmp.Or(doubtAboutPattern(a), doubtAboutPattern(b)), overlaps
}
