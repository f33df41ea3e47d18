package simulator

import (
	"bytes"
	"maps"
	"slices"
	"sync"
	"time"
)

// refreshInterval is how long a write with refresh=false stays hidden from searches.
const refreshInterval = time.Second

// outcome is what a write did to one role, named as bulk answers name it.
type outcome string

const (
	created  outcome = "created"
	updated  outcome = "updated"
	noop     outcome = "noop"
	deleted  outcome = "deleted"
	notFound outcome = "not_found"
)

// storedRole is a rendered role, and the two parts of it that a later bulk put
// merges into.
type storedRole struct {
	doc      *document
	metadata freeObject
	global   freeObject
}

// store is the security index. Reads by name see every write at once; searches
// see the roles as of the last refresh.
type store struct {
	mu         sync.Mutex
	live       map[string]storedRole
	searchable map[string]*document
	// unrefreshed names the roles in which the two maps differ, so that a
	// refresh costs as much as the writes did and not as much as the index.
	unrefreshed []string
	refreshDue  time.Time
	// snapshot is searchable in searching form, or nil until a search needs it.
	snapshot snapshot
	written  bool
}

func newStore(builtins map[string]role) *store {
	s := &store{
		live:       map[string]storedRole{},
		searchable: map[string]*document{},
	}
	for name, builtin := range builtins {
		doc := builtin.document(name)
		s.live[name], s.searchable[name] = storedRole{doc: doc}, doc
	}
	return s
}

// replace is the write of a single put, which is never a noop.
func (s *store) replace(name string, r role) outcome {
	doc := r.document(name)
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.putLocked(doc, r)
}

// merge is the write of a bulk put: a partial update of the stored document.
// Lists and the description are always sent, empty if need be, and so always
// replaced. Objects are merged.
func (s *store) merge(name string, r role) outcome {
	s.mu.Lock()
	defer s.mu.Unlock()
	if stored, exists := s.live[name]; exists {
		r.Metadata = merge(stored.metadata, r.Metadata)
		r.Global = merge(stored.global, r.Global)
	}
	return s.putIfChangedLocked(r.document(name), r)
}

// replaceIfChanged is the write of a bulk put that does not merge.
func (s *store) replaceIfChanged(name string, r role) outcome {
	doc := r.document(name)
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.putIfChangedLocked(doc, r)
}

func (s *store) putIfChangedLocked(doc *document, r role) outcome {
	if stored, exists := s.live[doc.name]; exists && bytes.Equal(doc.body, stored.doc.body) {
		return noop
	}
	return s.putLocked(doc, r)
}

func (s *store) putLocked(doc *document, r role) outcome {
	s.noteWriteLocked(doc.name)
	_, existed := s.live[doc.name]
	s.live[doc.name] = storedRole{doc: doc, metadata: r.Metadata, global: r.Global}
	if existed {
		return updated
	}
	return created
}

func (s *store) remove(name string) outcome {
	s.mu.Lock()
	defer s.mu.Unlock()
	if _, exists := s.live[name]; !exists {
		return notFound
	}
	s.noteWriteLocked(name)
	delete(s.live, name)
	return deleted
}

// noteWriteLocked must come before the write, which an overdue refresh would
// otherwise publish early.
func (s *store) noteWriteLocked(name string) {
	s.refreshIfDueLocked()
	if len(s.unrefreshed) == 0 {
		s.refreshDue = time.Now().Add(refreshInterval)
	}
	s.unrefreshed = append(s.unrefreshed, name)
	s.written = true
}

func (s *store) wasEverWritten() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.written
}

func (s *store) get(name string) (*document, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	stored, exists := s.live[name]
	return stored.doc, exists
}

// latest returns every role, refreshed or not.
func (s *store) latest() []*document {
	s.mu.Lock()
	defer s.mu.Unlock()
	docs := make([]*document, 0, len(s.live))
	for _, stored := range s.live {
		docs = append(docs, stored.doc)
	}
	return docs
}

// refreshed returns what searches can see.
func (s *store) refreshed() snapshot {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.refreshIfDueLocked()
	if s.snapshot == nil {
		s.snapshot = newSnapshot(slices.Collect(maps.Values(s.searchable)))
	}
	return s.snapshot
}

func (s *store) refresh() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.refreshLocked()
}

// refreshIfDueLocked stands in for a timer, so that a server has no goroutine
// and needs no closing.
func (s *store) refreshIfDueLocked() {
	if !time.Now().Before(s.refreshDue) {
		s.refreshLocked()
	}
}

func (s *store) refreshLocked() {
	if len(s.unrefreshed) == 0 {
		return
	}
	for _, name := range s.unrefreshed {
		if stored, exists := s.live[name]; exists {
			s.searchable[name] = stored.doc
		} else {
			delete(s.searchable, name)
		}
	}
	s.unrefreshed, s.snapshot = nil, nil
}
