// Package simulator is an in-process stand-in for the security role APIs of
// Elasticsearch: by default 9.5 with an enterprise licence. A [Profile] makes
// it any version from 8.14 on, or Serverless, each with its own APIs, fields and
// privileges, and can take away its licence or switch its security off.
//
// It keeps the behaviour that trips clients up: a bulk put merges into the
// stored role, answers 200 when roles fail, and accepts names that reads then
// refuse; searches see only refreshed data; roles come back reshaped. Faults
// can be injected to imitate an overloaded cluster or a broken network.
//
// The package is a model of Elasticsearch, not a recording of one, so clients
// should not lean on the exact wording of its error messages. It shares no
// code with the provider, so that one mistake cannot hide in both.
package simulator

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"sync/atomic"
	"time"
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
	// which roles can be neither queried nor sorted by name.
	ForbidExpensiveQueries bool
	// Accounts may authenticate, besides the superuser.
	Accounts []Account
	// RoleMappings holds the role names that each mapping grants.
	RoleMappings map[string][]string
	// Kibana defines a small set of privileges like Kibana's, for [KibanaApplication].
	Kibana bool
	// Latency is added to every request.
	Latency time.Duration
	// RefreshInterval is how long a write with refresh=false stays hidden
	// from searches. Zero means one second.
	RefreshInterval time.Duration
	// MaxBodyBytes is the largest body that escapes a 413. Zero means 100 MB.
	MaxBodyBytes int
	// Log, if set, receives each request instead of [Server.Requests], so that
	// a long-lived server does not pile them up. Calls may be concurrent.
	Log func(Request)
}

// Server is a simulated cluster: an [http.Handler] that is safe for concurrent
// use.
type Server struct {
	config   Config
	dialect  *dialect
	accounts []Account
	holders  *holderStore
	roles    *store
	faults   faultList
	requests requestLog

	applicationPrivileges privilegeStore

	currentLicence atomic.Int64
	unrecovered    atomic.Bool
}

// New returns a cluster that holds only the built-in roles. It panics if the
// profile has a malformed version or one before 8.14.
func New(config Config) *Server {
	config.ClusterName = cmp.Or(config.ClusterName, DefaultClusterName)
	config.ClusterUUID = cmp.Or(config.ClusterUUID, DefaultClusterUUID)
	config.RefreshInterval = cmp.Or(config.RefreshInterval, time.Second)
	config.MaxBodyBytes = cmp.Or(config.MaxBodyBytes, defaultMaxBodyBytes)
	config.Profile.Version = cmp.Or(config.Profile.Version, defaultVersion.String())
	dialect, err := newDialect(config.Profile)
	if err != nil {
		panic(fmt.Sprintf("simulator: %v", err))
	}
	s := &Server{
		config:   config,
		dialect:  dialect,
		accounts: append([]Account{superuser}, config.Accounts...),
		holders:  newHolderStore(config),
		roles:    newStore(config.RefreshInterval, dialect.builtinRoles()),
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

// ServeHTTP answers one request, under the effect of any fault that it meets.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	request, refusal := readRequest(r, s.config.MaxBodyBytes)
	pause(r.Context(), s.config.Latency)

	effect := s.faults.effectOn(request)
	if effect.hook != nil {
		effect.hook(request)
	}

	var answer response
	switch {
	case effect.answer != nil:
		answer = *effect.answer
	case refusal != nil:
		answer = errorResponse(refusal)
	default:
		answer = s.dispatch(request, effect)
	}

	// Recording comes first, so that a client that has its answer is sure to
	// find its request in the log.
	request.Status, request.ResponseBytes = effect.delivery.outcome(answer)
	s.record(request)
	effect.delivery.send(w, answer)
}

// pause ends early if the client hangs up. The work is still done afterwards,
// because giving up on a request does not take it back.
func pause(ctx context.Context, duration time.Duration) {
	if duration <= 0 {
		return
	}
	select {
	case <-time.After(duration):
	case <-ctx.Done():
	}
}

// Refresh makes every write so far visible to searches.
func (s *Server) Refresh() {
	s.roles.refresh()
}

// Roles returns the native roles as a GET by name would show them, refreshed
// or not. It leaves no trace in [Server.Requests].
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
// It leaves no trace in [Server.Requests]. A refusal is an [*Error].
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
// refreshes. It leaves no trace in [Server.Requests].
func (s *Server) Delete(name string) {
	if !s.dialect.isReserved(name) {
		s.roles.remove(name)
		s.roles.refresh()
	}
}
