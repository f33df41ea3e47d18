package simulator

import (
	"net/http"
	"slices"
	"sync"
)

// Fault makes some requests go wrong.
//
// Faults are tried in the order of injection, before authentication. A request
// meets at most one, and does not count towards the Skip or Times of later
// ones. Reads do not count towards a fault whose effect is for writes only.
type Fault struct {
	// Match picks the requests. Nil picks every request.
	Match func(Request) bool
	// Skip is the number of matching requests to let pass first.
	Skip int
	// Times is the number of requests to affect. Zero means all of them, until
	// [Server.ClearFaults].
	Times  int
	Effect Effect
}

// Effect is what a [Fault] does to a request. The zero value does nothing.
type Effect struct {
	hook           func(Request)
	answer         *response // given instead of doing the work
	delivery       delivery
	storageError   *Error
	failingRoles   map[string]bool // empty: every role
	failCacheClear bool
}

// Reject answers with Elasticsearch's usual error body and does no work.
func Reject(status int, errorType, reason string) Effect {
	return Effect{answer: new(errorResponse(&Error{Status: status, Type: errorType, Reason: reason}))}
}

// RawAnswer answers as a proxy might, without the product header, and does no
// work.
func RawAnswer(status int, contentType, body string) Effect {
	header := http.Header{"Content-Type": {contentType}}
	return Effect{answer: &response{status: status, header: header, body: []byte(body)}}
}

// FailRoles makes the storage of the named roles fail, or of every role if none
// is named. Bulk calls report them one by one inside a 200 and process the
// others; single calls fail with the status that fits errorType. Reads are not
// affected.
func FailRoles(errorType, reason string, names ...string) Effect {
	return Effect{
		storageError: &Error{Status: storageStatus(errorType), Type: errorType, Reason: reason},
		failingRoles: setOf(names...),
	}
}

// DropBefore closes the connection and does no work.
func DropBefore() Effect {
	return Effect{answer: &response{}, delivery: deliverNothing}
}

// DropAfter does the work, then closes the connection without an answer.
func DropAfter() Effect {
	return Effect{delivery: deliverNothing}
}

// TruncateBody does the work, sends half of the body and closes the connection.
func TruncateBody() Effect {
	return Effect{delivery: deliverHalf}
}

// FailAfterWrite does the work, then answers with the 500 of a cluster that
// could not clear its role cache. Reads are not affected.
func FailAfterWrite() Effect {
	return Effect{failCacheClear: true}
}

// Call runs hook, then serves the request normally. No lock is held meanwhile,
// so the hook may block or call the server's methods.
func Call(hook func(Request)) Effect {
	return Effect{hook: hook}
}

func (e Effect) isForWritesOnly() bool {
	return e.storageError != nil || e.failCacheClear
}

// storageFault is the error, if any, that storing or deleting a role meets.
func (e Effect) storageFault(name string) error {
	if e.storageError != nil && (len(e.failingRoles) == 0 || e.failingRoles[name]) {
		return e.storageError
	}
	return nil
}

func storageStatus(errorType string) int {
	switch errorType {
	case "version_conflict_engine_exception":
		return http.StatusConflict
	case "circuit_breaking_exception", "es_rejected_execution_exception":
		return http.StatusTooManyRequests
	case "unavailable_shards_exception", "no_shard_available_action_exception", "master_not_discovered_exception":
		return http.StatusServiceUnavailable
	case "cluster_block_exception", typeSecurity:
		return http.StatusForbidden
	case "document_parsing_exception", "mapper_parsing_exception",
		typeIllegalArgument, typeParse, typeRequestValidation:
		return http.StatusBadRequest
	default:
		return http.StatusInternalServerError
	}
}

// Inject adds a fault after those already injected.
func (s *Server) Inject(fault Fault) {
	s.faults.mu.Lock()
	defer s.faults.mu.Unlock()
	s.faults.active = append(s.faults.active, &activeFault{Fault: fault})
}

// ClearFaults removes every fault.
func (s *Server) ClearFaults() {
	s.faults.mu.Lock()
	defer s.faults.mu.Unlock()
	s.faults.active = nil
}

type faultList struct {
	mu     sync.Mutex
	active []*activeFault
}

type activeFault struct {
	Fault
	matched int // guarded by faultList.mu
}

func (l *faultList) effectOn(request Request) Effect {
	// Match is the caller's code, so it runs outside the lock.
	l.mu.Lock()
	faults := slices.Clone(l.active)
	l.mu.Unlock()

	for _, fault := range faults {
		if fault.matches(request) && l.isDue(fault) {
			return fault.Effect
		}
	}
	return Effect{}
}

func (f *activeFault) matches(request Request) bool {
	if f.Effect.isForWritesOnly() && !request.IsWrite() {
		return false
	}
	return f.Match == nil || f.Match(request)
}

// isDue counts one more match and reports whether the fault strikes it.
func (l *faultList) isDue(fault *activeFault) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	fault.matched++
	hasStarted := fault.matched > fault.Skip
	isSpent := fault.Times != 0 && fault.matched > fault.Skip+fault.Times
	return hasStarted && !isSpent
}
