package simulator

import (
	"maps"
	"strconv"
	"sync"
	"time"
)

// holderStore keeps the native users and the role mappings. Reads see a user at once, and a mapping after a refresh.
type holderStore struct {
	mutex          sync.Mutex
	users          map[string]userProfile
	searchable     snapshot // of the users; nil from a write until the next search
	mappings       map[string]roleMapping
	refreshed      map[string]roleMapping // the mappings that searches see until refreshDue
	refreshDue     time.Time
	hasBeenWritten bool
}

// newHolderStore leaves out the built-in superuser, which is no native user.
// Accounts that share a username are one user, described by the first.
func newHolderStore(config Config) *holderStore {
	h := &holderStore{users: map[string]userProfile{}, mappings: map[string]roleMapping{}}
	for _, account := range config.Accounts {
		if _, exists := h.users[account.Username]; !exists && account.Username != "" && account.Username != Username {
			h.putUser(account.Username, account.profile())
		}
	}
	for name, roles := range config.RoleMappings {
		h.putMapping(name, groupMapping(name, roles), true)
	}
	return h
}

func (h *holderStore) wasEverWritten() bool {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return h.hasBeenWritten
}

func (h *holderStore) user(name string) (userProfile, bool) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	user, found := h.users[name]
	return user, found
}

func (h *holderStore) putUser(name string, user userProfile) (isNew bool) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	_, existed := h.users[name]
	h.users[name], h.searchable, h.hasBeenWritten = user, nil, true
	return !existed
}

func (h *holderStore) removeUser(name string) (found bool) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	_, found = h.users[name]
	delete(h.users, name)
	h.searchable = nil
	return found
}

func (h *holderStore) userSnapshot() snapshot {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if h.searchable == nil {
		docs := make([]*document, 0, len(h.users))
		for name, user := range h.users {
			docs = append(docs, user.document(name))
		}
		h.searchable = newSnapshot(docs)
	}
	return h.searchable
}

func (u userProfile) document(name string) *document {
	doc := newDocument(name, marshal(u))
	doc.index("_id", "user-"+name)
	doc.index("username", name)
	doc.index("roles", u.Roles...)
	doc.index("enabled", strconv.FormatBool(u.Enabled))
	return doc
}

func (h *holderStore) putMapping(name string, mapping roleMapping, refresh bool) (isNew bool) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.noteMappingWriteLocked(refresh)
	_, existed := h.mappings[name]
	h.mappings[name], h.hasBeenWritten = mapping, true
	return !existed
}

func (h *holderStore) removeMapping(name string, refresh bool) (found bool) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.noteMappingWriteLocked(refresh)
	_, found = h.mappings[name]
	delete(h.mappings, name)
	return found
}

// noteMappingWriteLocked must come before the write, to keep what searches see until the next refresh.
func (h *holderStore) noteMappingWriteLocked(refresh bool) {
	switch {
	case refresh:
		h.refreshDue = time.Time{}
	case !time.Now().Before(h.refreshDue):
		h.refreshed, h.refreshDue = maps.Clone(h.mappings), time.Now().Add(refreshInterval)
	}
}

func (h *holderStore) refreshedMappings() map[string]roleMapping {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if time.Now().Before(h.refreshDue) {
		return maps.Clone(h.refreshed)
	}
	return maps.Clone(h.mappings)
}

func (h *holderStore) latestMappings() map[string]roleMapping {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return maps.Clone(h.mappings)
}
