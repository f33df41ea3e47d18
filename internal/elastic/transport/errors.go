package transport

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/go-json-experiment/json"
)

// The server's reason for an unknown privilege lists every privilege that it has.
const maxReasonLength = 400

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

// Causes of a ConnectionError.
var (
	ErrAnswerTooLarge = fmt.Errorf("the answer is larger than the limit of %d MB", MaxAnswerBytes>>20)
	errKibana         = errors.New("this is Kibana, not Elasticsearch")
	errRedirect       = errors.New("redirects are not followed")
)

// UnexpectedAnswerError is an answer that Elasticsearch would not give, most often a proxy's.
// It shows nothing of the body, which may repeat the request and its credentials.
type UnexpectedAnswerError struct{ Answer }

func (e *UnexpectedAnswerError) Error() string {
	redact := e.client.redact
	contentType, _, _ := strings.Cut(redact.excerpt(e.header.Get("Content-Type"), 60), ";")
	return fmt.Sprintf("%s %s got HTTP %d with an answer that is not Elasticsearch's (%s). "+
		"Check that the endpoint is the cluster's own, and any proxy in between",
		e.request.Method, redact.excerpt(e.request.Path, 60), e.Status, cmp.Or(contentType, "no content type"))
}

// ServerError is a fault that Elasticsearch itself reported. Only its Error is safe to show.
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
	text := e.redact.excerpt(root.Reason, maxReasonLength)
	if root.Type != "" {
		text += " (" + e.redact.excerpt(root.Type, 60) + ")"
	}
	if e.Status != 0 {
		text = fmt.Sprintf("HTTP %d: %s", e.Status, text)
	}
	return text
}

// noCredentialsError is a 401 for a request that had no Authorization header.
type noCredentialsError struct{ error }

func (e *noCredentialsError) Unwrap() error { return e.error }

// StatusOf gives the HTTP status behind an error, or 0.
func StatusOf(err error) int {
	if serverErr, ok := errors.AsType[*ServerError](err); ok {
		return serverErr.Status
	}
	if foreign, ok := errors.AsType[*UnexpectedAnswerError](err); ok {
		return foreign.Status
	}
	return 0
}

// Unexpected is the error for an answer that does not have the shape of Elasticsearch's.
func (a Answer) Unexpected() error { return &UnexpectedAnswerError{a} }

// Unreadable is Unexpected with the cause, if there is one and it cannot quote a foreign body.
func (a Answer) Unreadable(cause error) error {
	if cause == nil || !a.IsSigned() {
		return a.Unexpected()
	}
	return fmt.Errorf("%w (%s)", a.Unexpected(), a.client.redact.excerpt(cause.Error(), 1000))
}

// Fault makes a fault that was found in the answer safe to show.
func (a Answer) Fault(fault *ServerError) error {
	fault.redact = a.client.redact
	return fault
}

// Refusal is the error for an answer with an error status.
func (a Answer) Refusal() error {
	err := a.Unexpected()
	if fault, found := a.parseFault(); found {
		fault.Status = a.Status
		err = a.Fault(fault)
	}
	if a.Status == http.StatusUnauthorized && a.client.config.Header.Get("Authorization") == "" {
		return &noCredentialsError{err}
	}
	return err
}

func (a Answer) parseFault() (fault *ServerError, found bool) {
	var usual struct {
		Error ServerError `json:"error"`
	}
	if json.Unmarshal(a.Body, &usual) == nil && usual.Error.Type != "" {
		fault = &usual.Error
		// A failed search may say no more than "all shards failed" outside its root causes.
		if fault.Type == "search_phase_execution_exception" && fault.CausedBy == nil && len(fault.RootCauses) > 0 {
			fault.CausedBy = fault.RootCauses[0]
		}
		if tookPathForIndex := a.request.Path == "/" && fault.Index != ""; tookPathForIndex {
			fault.surplusPath = "/" + fault.Index
		}
		return fault, true
	}
	var routing struct {
		Error string `json:"error"`
	}
	if json.Unmarshal(a.Body, &routing) == nil && strings.Contains(routing.Error, " for uri [") {
		return &ServerError{Reason: routing.Error, surplusPath: surplusPath(routing.Error, a.request.Path)}, true
	}
	return nil, false
}

// surplusPath gives what the server received in front of the path that was asked for. A wrong path in an
// endpoint gets the same routing error as security that is off, and only the URI in it tells them apart.
func surplusPath(routingError, asked string) string {
	_, received, _ := strings.Cut(routingError, " for uri [")
	received, _, _ = strings.Cut(received, "] and method [")
	if surplus, found := strings.CutSuffix(unescaped(withoutQuery(received)), unescaped(withoutQuery(asked))); found {
		return surplus
	}
	return ""
}

func withoutQuery(uri string) string {
	path, _, _ := strings.Cut(uri, "?")
	return path
}

// unescaped undoes the escaping, which a proxy may have changed.
func unescaped(uri string) string {
	if decoded, err := url.PathUnescape(uri); err == nil {
		return decoded
	}
	return uri
}
