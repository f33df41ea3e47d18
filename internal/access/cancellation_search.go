package access

import (
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// cancellationSearch looks at the entries that apply on one cluster.
type cancellationSearch struct {
	budget  *work.Budget
	readers table[*reader]
	found   []Cancellation
}

// reader is a grant that allows reading.
type reader struct {
	*indexGrant
	positions []int // of its entries
}

// limitKind is one of the two ways in which an entry limits reading.
type limitKind struct {
	key    string
	limits func(g *indexGrant, entry int) bool
}

var (
	byQuery  = limitKind{"query", func(g *indexGrant, i int) bool { return !g.documents()[i].MatchesAll() }}
	byFields = limitKind{"field_security", func(g *indexGrant, i int) bool { return g.entries[i].LimitsFields() }}
)

// firstWithout gives the first entry of a grant that lacks this limit, and so lifts it, or -1.
func (k limitKind) firstWithout(r *reader) int {
	for i := range r.entries {
		if !k.limits(r.indexGrant, i) {
			return i
		}
	}
	return -1
}

func (r *reader) limitsOnlyDocuments() bool { return !r.hidesFields() && r.isFiltered() }

func (r *reader) limitsOnlyFields() bool { return r.hidesFields() && !r.isFiltered() }

func reads(e role.IndexEntry) bool {
	return indexPrivileges.grants(lowerCased(e.Privileges), "read")
}

func (l entryList) cancellationsAmong(positions []int, budget *work.Budget) []Cancellation {
	entries := make([]role.IndexEntry, len(positions))
	for i, position := range positions {
		entries[i] = l.entries[position]
	}
	const stepsPerEntry = 100
	if !mayShareIndices(entries) || budget.Spend(stepsPerEntry*len(entries)) != nil {
		return nil
	}
	byKey := map[string][]int{}
	for i, e := range entries {
		key := poolKey(e)
		byKey[key] = append(byKey[key], positions[i])
	}
	search := cancellationSearch{budget: budget}
	var readers []*reader
	for _, g := range pool(entries, fromBaseline) {
		if g.grants("read") {
			r := &reader{g, byKey[g.key]}
			readers = append(readers, r)
			search.readers.add(g.names, surelyMatched, r)
		}
	}
	for _, r := range readers {
		if slices.ContainsFunc(r.entries, hasLimit) {
			search.findMutualCancellation(r)
			search.findCancelled(r, byQuery)
			search.findCancelled(r, byFields)
			search.findShownExceptions(r)
		}
	}
	return search.found
}

// findMutualCancellation looks for a grant that limits only fields, beside one that limits only documents.
func (s *cancellationSearch) findMutualCancellation(r *reader) {
	if !r.limitsOnlyDocuments() {
		return
	}
	for _, name := range r.names {
		rows, _ := s.readers.lookUp(name, s.budget) // what is too complex goes unreported
		for _, other := range rows {
			i := slices.IndexFunc(other.entries, (*reader).limitsOnlyFields)
			if i < 0 {
				continue
			}
			example, overlaps, err := pattern.Overlap(name.Narrowest(), other.Narrowest(), s.budget)
			if err == nil && overlaps {
				s.found = append(s.found, Cancellation{
					Entry: r.positions[0], By: other.entries[i].positions[0],
					Place: diag.At(byQuery.key), Cause: LimitsCancelEachOther, Name: example,
				})
				return
			}
		}
	}
}

// findCancelled looks for a limit that holds on none of its indices.
func (s *cancellationSearch) findCancelled(r *reader, kind limitKind) {
	liftsIt := func(other *reader) bool {
		return other != r && kind.firstWithout(other) >= 0 && !cancelEachOther(r, other)
	}
	cancelled := Cancellation{Place: diag.At(kind.key), mayBeMeant: true}
	if i := kind.firstWithout(r); i >= 0 {
		cancelled.Cause, cancelled.By, cancelled.mayBeMeant = PooledWithUnlimited, r.positions[i], reads(r.entries[i])
	} else if cover := s.findCovering(r, liftsIt); cover != nil {
		cancelled.Cause, cancelled.By = CoveredByUnlimited, cover.positions[kind.firstWithout(cover)]
	} else {
		return
	}
	for i, e := range r.entries {
		if kind.limits(r.indexGrant, i) && reads(e) {
			cancelled.Entry = r.positions[i]
			s.found = append(s.found, cancelled)
		}
	}
}

// cancelEachOther is true of the pairs that findMutualCancellation reports.
func cancelEachOther(a, b *reader) bool {
	return a.limitsOnlyDocuments() && b.limitsOnlyFields() || a.limitsOnlyFields() && b.limitsOnlyDocuments()
}

// findShownExceptions looks for a field that one entry hides and the field security of another shows.
func (s *cancellationSearch) findShownExceptions(r *reader) {
	if !r.hidesFields() {
		return
	}
	for i, e := range r.entries {
		for j, field := range otherPatterns(e.FieldSecurity.Except) {
			cover := s.findCovering(r, func(other *reader) bool {
				mayShow := other != r || len(r.entries) > 1
				return mayShow && other.hidesFields() && s.firstShowing(other, field) >= 0
			})
			if cover == nil {
				continue
			}
			if by := s.firstShowing(cover, field); by >= 0 {
				s.found = append(s.found, Cancellation{
					Entry: r.positions[i], By: cover.positions[by], Place: diag.At("field_security", "except").Index(j),
					Cause: FieldShown, Name: field.String(), mayBeMeant: true,
				})
			}
		}
	}
}

// firstShowing gives the first entry of a grant that surely shows all that a field pattern matches, or -1.
func (s *cancellationSearch) firstShowing(r *reader, field pattern.Pattern) int {
	return slices.IndexFunc(r.fieldGrants().sets, func(set *fieldSet) bool {
		hidden, err := set.except.lookUp(field, s.budget)
		mayHide := func(exception *row[fieldRule]) bool { return mayOverlap(exception.Pattern, field, s.budget) }
		grants := func(granted pattern.Pattern) bool { return granted.SurelyContains(field) }
		return err == nil && !slices.ContainsFunc(hidden, mayHide) && slices.ContainsFunc(set.grant, grants)
	})
}

// findCovering gives one of the grants that lift a limit, if together they match every index of r.
func (s *cancellationSearch) findCovering(r *reader, lifts func(*reader) bool) (cover *reader) {
	for _, name := range r.names {
		reachesRestricted := r.restricted && mayOverlap(name, mayBeRestricted.Pattern, s.budget)
		covers := func(other *reader) bool { return (other.restricted || !reachesRestricted) && lifts(other) }
		rows, err := s.readers.lookUp(name, s.budget)
		rows = lists.Filter(rows, func(other *row[*reader]) bool { return slices.ContainsFunc(other.entries, covers) })
		if err != nil || len(rows) == 0 {
			return nil
		}
		var matching []*row[*reader]
		isCovered := true
		isCoveredBy := func(applying []*row[*reader]) bool {
			matching = applying
			return len(applying) > 0
		}
		err = findUncovered(name, rows, s.budget, isCoveredBy, func(region[*reader]) { isCovered = false })
		lifting := lists.Filter(entriesOf(matching), covers)
		if err != nil || !isCovered || len(lifting) == 0 {
			return nil
		}
		cover = lifting[0]
	}
	return cover
}
