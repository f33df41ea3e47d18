package simulator

import (
	"maps"
	"strconv"
	"sync"
)

// holderStore keeps the native users and the role mappings. Reads see a write at once.
type holderStore struct {
	mutex          sync.Mutex
	users          map[string]userProfile
	searchable     snapshot // of the users; nil from a write until the next search
	mappings       map[string]roleMapping
	hasBeenWritten bool
}

// newHolderStore leaves out the built-in superuser, which is no native user.
// Accounts that share a username are one user, described by the first.
func newHolderStore(config Config) *holderStore {
	h := &holderStore{users: map[string]userProfile{}, mappings: map[string]roleMapping{}}
	for _, account := range config.Accounts {
		if account.Username != "" && account.Username != Username && !h.hasUser(account.Username) {
			h.putUser(account.Username, account.profile())
		}
	}
	for name, roles := range config.RoleMappings {
		rules := marshal(map[string]map[string]string{"field": {"groups": name}})
		h.putMapping(name, roleMapping{Enabled: true, Roles: orEmpty(roles), Rules: rules})
	}
	return h
}

func (h *holderStore) wasEverWritten() bool {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return h.hasBeenWritten
}

func (h *holderStore) hasUser(name string) bool {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	_, found := h.users[name]
	return found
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

func (h *holderStore) putMapping(name string, mapping roleMapping) (isNew bool) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	_, existed := h.mappings[name]
	h.mappings[name], h.hasBeenWritten = mapping, true
	return !existed
}

func (h *holderStore) removeMapping(name string) (found bool) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	_, found = h.mappings[name]
	delete(h.mappings, name)
	return found
}

func (h *holderStore) allMappings() map[string]roleMapping {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return maps.Clone(h.mappings)
}
