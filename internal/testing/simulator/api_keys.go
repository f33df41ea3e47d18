package simulator

import (
	"cmp"
	"crypto/rand"
	"encoding/json"
	"net/http"
	"slices"
	"strconv"
	"sync"
	"time"
)

// APIKey describes a key that is listed, but cannot sign in: only an [Account] can.
type APIKey struct {
	Name, Owner string
	// Roles are the owner's. The key keeps a copy of those that exist, as they are when it is made.
	Roles []string
	// Descriptors are the key's own roles, as a JSON object, or empty.
	Descriptors string
	// Realm is the name and the type of the owner's realm. Empty means the native one.
	Realm string
	// Expiration is zero for a key that never expires.
	Expiration time.Time
}

// storedKey is a key as a query shows it.
type storedKey struct {
	ID          string                       `json:"id"`
	Name        string                       `json:"name"`
	Type        string                       `json:"type"`
	Creation    int64                        `json:"creation"`
	Expiration  int64                        `json:"expiration,omitempty"`
	Invalidated bool                         `json:"invalidated"`
	Owner       string                       `json:"username"`
	Realm       string                       `json:"realm"`
	RealmType   string                       `json:"realm_type"`
	Metadata    freeObject                   `json:"metadata"`
	Descriptors map[string]json.RawMessage   `json:"role_descriptors"`
	LimitedBy   []map[string]json.RawMessage `json:"limited_by,omitempty"`
}

type keyStore struct {
	mutex sync.Mutex
	all   []storedKey // oldest first
}

// AddAPIKey makes a key, and gives its ID. A refusal is an [*Error].
func (s *Server) AddAPIKey(key APIKey) (id string, err error) {
	stored := storedKey{
		ID: rand.Text()[:20], Name: key.Name, Type: "rest", Owner: key.Owner,
		Realm: cmp.Or(key.Realm, "default_native"), RealmType: cmp.Or(key.Realm, "native"),
		LimitedBy: []map[string]json.RawMessage{{}},
	}
	if !key.Expiration.IsZero() {
		stored.Expiration = key.Expiration.UnixMilli()
	}
	if err := json.Unmarshal([]byte(cmp.Or(key.Descriptors, "{}")), &stored.Descriptors); err != nil {
		return "", badRequest(typeParse, "[role_descriptors] must be an object")
	}
	for name, body := range stored.Descriptors {
		descriptor, err := s.dialect.parseRole(body)
		if err != nil {
			return "", err
		}
		stored.Descriptors[name] = descriptor.render(transientMetadata{Enabled: true})
	}
	for _, name := range key.Roles {
		if doc, exists := s.roles.get(name); exists {
			stored.LimitedBy[0][name] = doc.body
		}
	}
	s.keys.mutex.Lock()
	defer s.keys.mutex.Unlock()
	stored.Creation = time.Now().UnixMilli()
	s.keys.all = append(s.keys.all, stored)
	return stored.ID, nil
}

func (s *Server) createKey(c call) (response, error) {
	return s.makeKey(c.body, c.caller.Username, c.caller.Roles)
}

// grantKey makes a key for the user in run_as. It does not check the credentials in the body.
func (s *Server) grantKey(c call) (response, error) {
	var owner string
	var key json.RawMessage
	err := fields{
		"grant_type": new(string), "username": new(string), "password": new(string), "run_as": &owner, "api_key": &key,
	}.parse(c.body)
	if err != nil {
		return response{}, err
	}
	user, exists := s.visibleHolders().user(owner)
	if !exists {
		return response{}, newError(http.StatusForbidden, typeSecurity, "cannot run as [%s]", owner)
	}
	return s.makeKey(key, owner, user.Roles)
}

// makeKey takes an expiration in the units that Go and Elasticsearch share, such as 1ms or 2h.
func (s *Server) makeKey(body []byte, owner string, roles []string) (response, error) {
	key := APIKey{Owner: owner, Roles: roles}
	if owner == Username {
		key.Realm = "reserved"
	}
	var descriptors json.RawMessage
	var expiration string
	known := fields{"name": &key.Name, "role_descriptors": &descriptors, "expiration": &expiration}
	if err := known.parse(body); err != nil {
		return response{}, err
	}
	if expiration != "" {
		life, err := time.ParseDuration(expiration)
		if err != nil {
			return response{}, illegalArgument("the simulator knows no expiration [%s]", expiration)
		}
		key.Expiration = time.Now().Add(life)
	}
	key.Descriptors = string(descriptors)
	id, err := s.AddAPIKey(key)
	return jsonResponse(http.StatusOK, map[string]string{"id": id, "name": key.Name, "api_key": "unusable"}), err
}

func (s *Server) invalidateKeys(c call) (response, error) {
	var ids []string
	var name string
	if err := (fields{"ids": &ids, "name": &name}).parse(c.body); err != nil {
		return response{}, err
	}
	s.keys.mutex.Lock()
	defer s.keys.mutex.Unlock()
	invalidated, isNamed := []string{}, compileWildcard(name).MatchString
	for i, key := range s.keys.all {
		if isChosen := slices.Contains(ids, key.ID) || name != "" && isNamed(key.Name); isChosen && !key.Invalidated {
			s.keys.all[i].Invalidated, invalidated = true, append(invalidated, key.ID)
		}
	}
	return jsonResponse(http.StatusOK, map[string][]string{"invalidated_api_keys": invalidated}), nil
}

var keyIndex = searchIndex{fields: setOf("name", "username", "invalidated", "expiration")}

func (k storedKey) document() *document {
	doc := newDocument(k.ID, nil)
	doc.index("name", k.Name)
	doc.index("username", k.Owner)
	doc.index("invalidated", strconv.FormatBool(k.Invalidated))
	if k.Expiration != 0 {
		doc.index("expiration", strconv.FormatInt(k.Expiration, 10))
	}
	return doc
}

func (s *Server) visibleKeys() []storedKey {
	if s.unrecovered.Load() {
		return nil
	}
	s.keys.mutex.Lock()
	defer s.keys.mutex.Unlock()
	return slices.Clone(s.keys.all)
}

// queryKeys shows an account that may only manage its own keys just those, and does not say so.
func (s *Server) queryKeys(c call) (response, error) {
	seesAll := c.caller.holds(readSecurity) || c.caller.holds(manageAPIKey)
	if !seesAll && !c.caller.holds(manageOwnAPIKey) {
		return response{}, c.caller.authorize(readSecurity, securityAction+"api_key/query")
	}
	var query clause
	var sort []string
	var after []int64
	size, matches := defaultPageSize, matcher(matchAll)
	err := fields{"query": &query, "size": &size, "sort": &sort, "search_after": &after}.parse(c.body)
	if err == nil && query != nil {
		matches, err = keyIndex.parseQuery(query)
	}
	if err == nil && !slices.Equal(sort, []string{"creation"}) {
		err = illegalArgument("the simulator sorts keys only by [creation]")
	}
	if err != nil {
		return response{}, err
	}
	hits, total := []storedKey{}, 0
	for _, key := range s.visibleKeys() {
		if isShown := seesAll || key.Owner == c.caller.Username; !isShown || !matches(key.document()) {
			continue
		}
		total++
		if c.query.Get("with_limited_by") != "true" {
			key.LimitedBy = nil
		}
		if isOnPage := len(after) == 0 || key.Creation > after[0]; isOnPage && len(hits) < size {
			hits = append(hits, key)
		}
	}
	return jsonResponse(http.StatusOK, struct {
		Total int         `json:"total"`
		Count int         `json:"count"`
		Keys  []storedKey `json:"api_keys"`
	}{total, len(hits), hits}), nil
}
