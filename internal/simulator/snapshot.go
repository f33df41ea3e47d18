package simulator

import (
	"cmp"
	"fmt"
	"slices"
	"sync"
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

// snapshot is the documents that searches see between two refreshes.
type snapshot struct {
	docs []*document // in index order, which is of no use to a client

	mu sync.Mutex
	// sorted remembers each order asked for, so that paging sorts only once.
	sorted map[string][]hit
}

// hit is a document with the values by which it was sorted.
type hit struct {
	doc    *document
	values []sortValue
}

func newSnapshot(docs []*document) *snapshot {
	sortByRank(docs)
	return &snapshot{docs: docs, sorted: map[string][]hit{}}
}

// sortedBy returns a shared slice, which the caller must not change.
func (s *snapshot) sortedBy(order sortOrder) []hit {
	s.mu.Lock()
	defer s.mu.Unlock()
	key := fmt.Sprint(order)
	if hits, ok := s.sorted[key]; ok {
		return hits
	}
	hits := make([]hit, len(s.docs))
	for position, doc := range s.docs {
		hits[position] = hit{doc, order.valuesOf(doc, position)}
	}
	slices.SortFunc(hits, func(a, b hit) int { return order.compare(a.values, b.values) })
	s.sorted[key] = hits
	return hits
}
