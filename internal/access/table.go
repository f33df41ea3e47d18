package access

import (
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/work"
)

// row is a pattern, with the entries that list it.
type row[E any] struct {
	pattern.Pattern
	mode    matchMode
	entries []E
}

// matchMode says which names to count for a pattern whose meaning varies by server. It always errs towards a Reason.
type matchMode int

const (
	// surelyMatched is for a pattern that covers the candidate's access, such as an index name in the baseline.
	surelyMatched matchMode = iota
	// possiblyMatched is for one that counts against the candidate, such as an except in the baseline.
	possiblyMatched
	// surelyOrIdentical is for an approval, which also covers the identical pattern, whatever that means.
	surelyOrIdentical
)

func (o origin) mode() matchMode {
	switch {
	case o == fromCandidate:
		return possiblyMatched
	case o.isApproval():
		return surelyOrIdentical
	default:
		return surelyMatched
	}
}

func (r *row[E]) contains(p pattern.Pattern) bool {
	return r.SurelyContains(p) || r.mode == surelyOrIdentical && r.String() == p.String()
}

// exact gives the pattern with one meaning, chosen by the row's mode.
func (r *row[E]) exact() pattern.Pattern {
	if r.mode == possiblyMatched {
		return r.Widest()
	}
	return r.Narrowest()
}

// table keeps entries by their patterns, and finds those that may overlap another pattern without trying them all.
type table[E any] struct {
	rows   []*row[E]
	byText map[rowKey]*row[E]
	index  *pattern.Index // made on first use
	// further gives rows that are kept elsewhere, since only some patterns need them. It may be nil.
	further func(pattern.Pattern) []*row[E]
}

type rowKey struct {
	text string
	mode matchMode
}

func (t *table[E]) add(patterns []pattern.Pattern, mode matchMode, entry E) {
	for _, p := range patterns {
		if t.byText == nil {
			t.byText = map[rowKey]*row[E]{}
		}
		key := rowKey{p.String(), mode}
		// The meaning of a pattern that is not exact can depend on the list that it is in.
		if t.byText[key] == nil || !p.IsExact() {
			t.byText[key] = &row[E]{Pattern: p, mode: mode}
			t.rows = append(t.rows, t.byText[key])
		}
		t.byText[key].entries = append(t.byText[key].entries, entry)
	}
}

// lookUp gives the rows that may have a name in common with p. It can give some that have none.
func (t *table[E]) lookUp(p pattern.Pattern, budget *work.Budget) ([]*row[E], error) {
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

// candidates is lookUp for a search, which tries every row once its budget has run out.
func (t *table[E]) candidates(p pattern.Pattern, budget *work.Budget) []*row[E] {
	rows, err := t.lookUp(p, budget)
	if err != nil {
		rows = slices.Clip(t.rows)
	}
	if t.further != nil {
		rows = append(rows, t.further(p)...)
	}
	return rows
}

func entriesOf[E any](rows []*row[E]) (entries []E) {
	for _, r := range rows {
		entries = append(entries, r.entries...)
	}
	return entries
}
