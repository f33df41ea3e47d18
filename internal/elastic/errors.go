package elastic

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"unicode"

	"github.com/go-json-experiment/json"
)

// ConnectionError means that no complete answer arrived. The server may have done the work.
type ConnectionError struct {
	Endpoint string
	Cause    error
}

func (e *ConnectionError) Error() string {
	return fmt.Sprintf("no answer from %s: %s", e.Endpoint, excerpt(e.Cause.Error(), maxReasonLength))
}

func (e *ConnectionError) Unwrap() error { return e.Cause }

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
}

func (e *ServerError) Error() string {
	root := e
	for root.CausedBy != nil {
		root = root.CausedBy
	}
	text := excerpt(root.Reason, maxReasonLength)
	if root.Type != "" {
		text += " (" + excerpt(root.Type, 60) + ")"
	}
	if e.Status != 0 {
		text = fmt.Sprintf("HTTP %d: %s", e.Status, text)
	}
	return text
}

// isMissingAPI reports whether the server has no such API: it is too old, it is Serverless,
// or security is off. The first and last come as an error without a type.
func isMissingAPI(err error) bool {
	fault, ok := errors.AsType[*ServerError](err)
	if !ok {
		return false
	}
	return fault.Type == "api_not_available_exception" ||
		fault.Type == "" && (fault.Status == http.StatusBadRequest || fault.Status == http.StatusMethodNotAllowed)
}

// statusOf gives the HTTP status behind an error, or 0.
func statusOf(err error) int {
	if fault, ok := errors.AsType[*ServerError](err); ok {
		return fault.Status
	}
	if foreign, ok := errors.AsType[*UnexpectedAnswerError](err); ok {
		return foreign.Status
	}
	return 0
}

// refusal turns an answer with an error status into an error.
func (c *Client) refusal(reply answer) error {
	var usual struct {
		Error ServerError `json:"error"`
	}
	if json.Unmarshal(reply.body, &usual) == nil && usual.Error.Type != "" {
		usual.Error.Status = reply.status
		return &usual.Error
	}
	var routing struct {
		Error string `json:"error"`
	}
	if json.Unmarshal(reply.body, &routing) == nil && strings.Contains(routing.Error, " for uri [") {
		return &ServerError{Status: reply.status, Reason: routing.Error}
	}
	return c.unexpected(reply)
}

func (c *Client) unexpected(reply answer) error {
	return &UnexpectedAnswerError{Request: reply.request, Status: reply.status, Excerpt: excerpt(string(reply.body), 200)}
}

// The server's reason for an unknown privilege lists every privilege that it has.
const maxReasonLength = 400

// excerpt makes text from outside safe for a terminal: one line, printable, and short.
func excerpt(text string, limit int) string {
	var kept []rune
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) }) {
		if len(kept) > 0 {
			kept = append(kept, ' ')
		}
		if kept = append(kept, []rune(word[:min(len(word), 4*limit+4)])...); len(kept) > limit {
			return string(kept[:limit]) + "..."
		}
	}
	return string(kept)
}
