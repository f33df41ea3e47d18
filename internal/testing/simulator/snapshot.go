package simulator

import (
	"cmp"
	"slices"
)

// document is a role or a user. It never changes once stored, so it can be read
// without a lock.
type document struct {
	name string
	body []byte // a rendered JSON object, without the name
	// unlicensedBody stands in for body while the licence is too low for the
	// role. It is nil if any licence will do.
	unlicensedBody []byte
	rank           uint32
	// unreadable marks a role that a bulk put stored under an invalid name.
	// Searches count it, but nothing shows it.
	unreadable bool
	fields     map[string][]string
}

func newDocument(name string, body []byte) *document {
	return &document{name: name, body: body, rank: hashRank(name), fields: map[string][]string{}}
}

// index makes the document searchable by the values.
func (d *document) index(field string, values ...string) {
	d.fields[field] = append(d.fields[field], values...)
}

func sortByRank(docs []*document) {
	slices.SortFunc(docs, func(a, b *document) int {
		if a.rank != b.rank {
			return cmp.Compare(a.rank, b.rank)
		}
		return cmp.Compare(a.name, b.name)
	})
}

// snapshot is the documents that searches see between two refreshes, in the order of their names.
// It is shared, and must not be changed.
type snapshot []*document

func newSnapshot(docs []*document) snapshot {
	slices.SortFunc(docs, func(a, b *document) int { return cmp.Compare(a.name, b.name) })
	return docs
}
