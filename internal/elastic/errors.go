package elastic

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
)

// ConnectionError means that no complete answer arrived. The server may have done the work.
type ConnectionError struct {
	Endpoint string
	Cause    error
	redact   redactor
}

func (e *ConnectionError) Error() string {
	return fmt.Sprintf("no usable answer from %s: %s", e.Endpoint, e.redact.excerpt(e.Cause.Error(), maxReasonLength))
}

func (e *ConnectionError) Unwrap() error { return e.Cause }

// ErrAnswerTooLarge is the cause of a ConnectionError for an answer past the size limit.
var ErrAnswerTooLarge = fmt.Errorf("the answer is larger than the limit of %d MB", maxAnswerBytes>>20)

// RedirectError is the cause of a ConnectionError for an answer that points elsewhere.
type RedirectError struct {
	Location string // redacted
}

func (e *RedirectError) Error() string {
	target, _, _ := strings.Cut(e.Location, "?") // a sign-in page puts tokens there
	return fmt.Sprintf("it redirects to %q, and redirects are not followed", excerpt(target, 100))
}

// UnexpectedAnswerError is an answer that Elasticsearch would not give, most often a proxy's.
type UnexpectedAnswerError struct {
	Request string
	Status  int
	Excerpt string
}

func (e *UnexpectedAnswerError) Error() string {
	return fmt.Sprintf("%s got HTTP %d with an answer that is not Elasticsearch's: %q. "+
		"Check that the endpoint is the cluster's own, and any proxy in between", e.Request, e.Status, e.Excerpt)
}

// ServerError is a fault that Elasticsearch itself reported.
type ServerError struct {
	Status   int          `json:"-"` // 0 for one role's fault inside a bulk answer
	Type     string       `json:"type"`
	Reason   string       `json:"reason"`
	CausedBy *ServerError `json:"caused_by"`

	RootCauses []*ServerError `json:"root_cause"`

	MissingLicence string `json:"license.expired.feature"`
	Index          string `json:"index"`

	surplusPath string // the part of the endpoint's path that the server has no use for
	redact      redactor
}

func (e *ServerError) Error() string {
	root := e
	for root.CausedBy != nil {
		root = root.CausedBy
	}
	text := excerpt(root.Reason, maxReasonLength)
	if root.Type != "" {
		text += " (" + root.redact.excerpt(root.Type, 60) + ")"
	}
	if e.Status != 0 {
		text = fmt.Sprintf("HTTP %d: %s", e.Status, text)
	}
	return text
}

// serverCauses gives the [ServerError] in err, if there is one, and then each cause under it.
func serverCauses(err error) []*ServerError {
	var causes []*ServerError
	for cause, _ := errors.AsType[*ServerError](err); cause != nil; cause = cause.CausedBy {
		causes = append(causes, cause)
	}
	return causes
}

// NoCredentialsError is a 401 for a request that had no Authorization header.
type NoCredentialsError struct{ Cause error }

func (e *NoCredentialsError) Error() string { return e.Cause.Error() }

func (e *NoCredentialsError) Unwrap() error { return e.Cause }

const failedSearch = "search_phase_execution_exception"

// notOnServerless is the type of error for an API that Serverless keeps from its customers.
const notOnServerless = "api_not_available_exception"

// isMissingAPI reports whether the server has no such API: it is too old, it is Serverless,
// or security is off. The first and last come as an error without a type.
func isMissingAPI(err error) bool {
	serverErr, ok := errors.AsType[*ServerError](err)
	if !ok {
		return false
	}
	if serverErr.Type == "" {
		return serverErr.Status == http.StatusBadRequest || serverErr.Status == http.StatusMethodNotAllowed
	}
	return serverErr.Type == notOnServerless
}

// IsUnavailableToCaller reports whether err only means that a call is not open to us: the credentials
// may not make it, this kind of server lacks it, or a proxy does not pass it on.
func IsUnavailableToCaller(err error) bool {
	status := statusOf(err)
	isRefusal := status != 0 && status < http.StatusInternalServerError && !isTemporary(status)
	return isRefusal && !isBadRequest(err) && !isTooLarge(err)
}

// isBadRequest reports whether the server has the API, and finds fault with what we sent it.
func isBadRequest(err error) bool {
	serverErr, ok := errors.AsType[*ServerError](err)
	return ok && serverErr.Status == http.StatusBadRequest && !isMissingAPI(err)
}

// statusOf gives the HTTP status behind an error, or 0.
func statusOf(err error) int {
	if serverErr, ok := errors.AsType[*ServerError](err); ok {
		return serverErr.Status
	}
	if foreign, ok := errors.AsType[*UnexpectedAnswerError](err); ok {
		return foreign.Status
	}
	return 0
}

// refusal turns an answer with an error status into an error.
func (c *Client) refusal(reply answer) error {
	err := c.parseRefusal(reply)
	if reply.status == http.StatusUnauthorized && c.header.Get("Authorization") == "" {
		return &NoCredentialsError{Cause: err}
	}
	return err
}

func (c *Client) parseRefusal(reply answer) error {
	var usual struct {
		Error ServerError `json:"error"`
	}
	if json.Unmarshal(reply.body, &usual) == nil && usual.Error.Type != "" {
		usual.Error.Status = reply.status
		// A failed search may say no more than "all shards failed" outside its root causes.
		if e := &usual.Error; e.Type == failedSearch && e.CausedBy == nil && len(e.RootCauses) > 0 {
			e.CausedBy = e.RootCauses[0]
		}
		if tookPathForIndex := reply.path == "/" && usual.Error.Index != ""; tookPathForIndex {
			usual.Error.surplusPath = c.redact.excerpt("/"+usual.Error.Index, 100)
		}
		return c.redact.serverError(&usual.Error)
	}
	var routing struct {
		Error string `json:"error"`
	}
	if json.Unmarshal(reply.body, &routing) == nil && strings.Contains(routing.Error, " for uri [") {
		surplus := c.redact.excerpt(surplusPath(routing.Error, reply.path), 100)
		return c.redact.serverError(&ServerError{Status: reply.status, Reason: routing.Error, surplusPath: surplus})
	}
	return c.unexpected(reply)
}

func (c *Client) unexpected(reply answer) error {
	return &UnexpectedAnswerError{
		Request: reply.method + " " + c.redact.excerpt(reply.path, 60),
		Status:  reply.status,
		Excerpt: excerpt(c.redact.start(reply.body), 200),
	}
}

// CauseOf gives a text that is equal for roles that failed for the same reason.
func (e RoleErrors) CauseOf(name string) string {
	if foreign, ok := errors.AsType[*UnexpectedAnswerError](e[name]); ok {
		return fmt.Sprint("HTTP ", foreign.Status)
	}
	causes := serverCauses(e[name])
	if len(causes) == 0 {
		return e[name].Error()
	}
	root := causes[len(causes)-1]
	if isTemporaryRoleFault(root) { // its reason has the figures of the moment
		return root.Type
	}
	return root.Type + ": " + strings.ReplaceAll(root.Reason, documentID(name), "")
}

// blockIn gives the reason if a block on the cluster or on its security index has refused a request.
func blockIn(err error) (reason string, isBlocked bool) {
	for _, cause := range serverCauses(err) {
		if cause.Type == "cluster_block_exception" {
			return cause.Reason, true
		}
	}
	return "", false
}

// reasonMentions is for the faults that have no type of their own.
func reasonMentions(err error, text string) bool {
	return slices.ContainsFunc(serverCauses(err), func(cause *ServerError) bool {
		return strings.Contains(cause.Reason, text)
	})
}
