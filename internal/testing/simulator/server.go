// Package simulator is an in-process stand-in for the role and role mapping APIs of
// Elasticsearch. It serves where a real node is too slow to start, as in the
// demo, quick tests and sweeps, or cannot be had: Serverless, a lapsed licence,
// a node that has not recovered. A [Profile] chooses the kind of cluster.
//
// It keeps the behaviour that trips clients up: a bulk put merges into the
// stored role, answers 200 when roles fail, and accepts names that reads then
// refuse; searches see only refreshed data; roles come back reshaped. The
// package conformance compares its answers with those of real nodes.
//
// It knows only the calls that the provider and its tests make, words errors in
// its own way, and stores many a role that a real node would refuse. It shares
// no code with the provider, so that one mistake cannot hide in both.
package simulator

import (
	"cmp"
	"encoding/json"
	"net/http"
	"slices"
	"sync/atomic"
)

// Username and Password are the credentials of a superuser that always exists.
const Username, Password = "elastic", "changeme"

// DefaultClusterName and DefaultClusterUUID identify a cluster whose [Config] does not.
const DefaultClusterName, DefaultClusterUUID = "simulator", "c2ltdWxhdG9yLWNsdXN0ZQ"

const defaultMaxBodyBytes = 100 << 20

// Config describes a simulated cluster. The zero value is ready to use.
type Config struct {
	// Profile is the version, flavour and licence of the cluster.
	Profile Profile
	// ClusterName and ClusterUUID are what GET / reports. Empty means
	// [DefaultClusterName] and [DefaultClusterUUID].
	ClusterName, ClusterUUID string
	// ForbidExpensiveQueries is search.allow_expensive_queries=false, under
	// which roles cannot be queried by name.
	ForbidExpensiveQueries bool
	// Accounts may authenticate, besides the superuser.
	Accounts []Account
	// AnonymousRoles, if there are any, make _anonymous a listed user. Nobody can sign in as it.
	AnonymousRoles []string
	// RoleMappings holds the role names that each mapping grants.
	RoleMappings map[string][]string
	// OperatorMappings are the same, from the settings file of the operator. The API cannot change them.
	OperatorMappings map[string][]string
	// Kibana defines a small set of privileges like Kibana's, for [KibanaApplication].
	Kibana bool
	// MaxBodyBytes is the largest body that escapes a 413. Zero means 100 MB.
	MaxBodyBytes int
}

// Server is a simulated cluster: an [http.Handler] that is safe for concurrent
// use.
type Server struct {
	config   Config
	dialect  *dialect
	accounts accountList
	holders  *holderStore
	roles    *store
	keys     keyStore
	names    nameStore

	applicationPrivileges privilegeStore

	currentLicence atomic.Int64
	unrecovered    atomic.Bool
	scrollFails    atomic.Bool
}

// New returns a cluster that holds only the built-in roles. It panics if the
// profile has a version that is not simulated.
func New(config Config) *Server {
	config.ClusterName = cmp.Or(config.ClusterName, DefaultClusterName)
	config.ClusterUUID = cmp.Or(config.ClusterUUID, DefaultClusterUUID)
	config.MaxBodyBytes = cmp.Or(config.MaxBodyBytes, defaultMaxBodyBytes)
	config.Profile.Version = cmp.Or(config.Profile.Version, defaultVersion)
	dialect := newDialect(config.Profile)
	s := &Server{
		config:   config,
		dialect:  dialect,
		accounts: accountList{all: append([]Account{superuser}, config.Accounts...)},
		holders:  newHolderStore(config),
		roles:    newStore(dialect.builtinRoles()),
		names:    nameStore{indices: map[string][]string{}, streams: map[string]dataStream{}},
	}
	s.SetLicence(config.Profile.Licence)
	s.applicationPrivileges.stored = byApplication[applicationPrivilege]{}
	if config.Kibana {
		for name, actions := range kibanaPrivileges() {
			privilege := applicationPrivilege{Application: KibanaApplication, Name: name, Actions: actions}
			s.applicationPrivileges.put(privilege)
		}
	}
	return s
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	answer, err := s.handle(r)
	if err != nil {
		answer = errorResponse(err)
	}
	answer.send(w)
}

// Roles returns the native roles as a GET by name would show them, refreshed
// or not.
func (s *Server) Roles() map[string]json.RawMessage {
	roles, licence := map[string]json.RawMessage{}, s.licence()
	for _, doc := range s.roles.latest() {
		if !doc.unreadable && !s.dialect.isReserved(doc.name) {
			roles[doc.name] = slices.Clone(licence.show(doc))
		}
	}
	return roles
}

// Put replaces a role as a single PUT by another client would, and refreshes.
// A refusal is an [*Error].
func (s *Server) Put(name, body string) error {
	definition, err := s.parseSinglePut(name, []byte(body))
	if err != nil {
		return err
	}
	s.roles.replace(name, definition)
	s.roles.refresh()
	return nil
}

// Delete removes a native role, if it exists, as another client would, and
// refreshes.
func (s *Server) Delete(name string) {
	if !s.dialect.isReserved(name) {
		s.roles.remove(name)
		s.roles.refresh()
	}
}
