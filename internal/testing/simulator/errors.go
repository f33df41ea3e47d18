package simulator

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"strings"
)

const (
	typeIllegalArgument   = "illegal_argument_exception"
	typeParse             = "parse_exception"
	typeContentParse      = "x_content_parse_exception"
	typeQueryParse        = "parsing_exception"
	typeRequestValidation = "action_request_validation_exception"
	typeSecurity          = "security_exception"
)

var errBodyTooLarge = errors.New("request body is too large")

// Error is an Elasticsearch exception, in the shape that it has on the wire.
type Error struct {
	// Status is the HTTP status when the error fails a whole request.
	Status   int    `json:"-"`
	Type     string `json:"type"`
	Reason   string `json:"reason"`
	CausedBy *Error `json:"caused_by,omitempty"`
	// ExpiredFeature names what the licence does not cover.
	ExpiredFeature string `json:"license.expired.feature,omitempty"`
}

// Error describes the exception and its chain of causes.
func (e *Error) Error() string {
	if e.CausedBy == nil {
		return e.Type + ": " + e.Reason
	}
	return e.Type + ": " + e.Reason + ": " + e.CausedBy.Error()
}

func (e *Error) because(cause error) *Error {
	e.CausedBy = asError(cause)
	return e
}

// rootCause stops short of plain Java exceptions, as Elasticsearch does, so
// root_cause does not always hold the real cause.
func (e *Error) rootCause() *Error {
	for e.CausedBy != nil && e.CausedBy.Type != typeIllegalArgument {
		e = e.CausedBy
	}
	return &Error{Type: e.Type, Reason: e.Reason, ExpiredFeature: e.ExpiredFeature}
}

func newError(status int, errorType, format string, args ...any) *Error {
	return &Error{Status: status, Type: errorType, Reason: fmt.Sprintf(format, args...)}
}

func badRequest(errorType, format string, args ...any) *Error {
	return newError(http.StatusBadRequest, errorType, format, args...)
}

func illegalArgument(format string, args ...any) *Error {
	return badRequest(typeIllegalArgument, format, args...)
}

func validationFailed(errorType string, reasons ...string) *Error {
	var list strings.Builder
	for i, reason := range reasons {
		fmt.Fprintf(&list, "%d: %s;", i+1, reason)
	}
	return badRequest(errorType, "Validation Failed: %s", list.String())
}

func asError(err error) *Error {
	if exception, ok := errors.AsType[*Error](err); ok {
		return exception
	}
	return newError(http.StatusInternalServerError, "exception", "%v", err)
}

// routingError is a refusal by the REST layer, whose "error" is a plain string.
type routingError struct {
	Message string `json:"error"`
	// Status is left out of the body of "no handler found", which is a 400.
	Status int `json:"status,omitempty"`
}

func (e *routingError) Error() string { return e.Message }

func errorResponse(err error) response {
	if errors.Is(err, errBodyTooLarge) {
		// The HTTP layer refuses this one before there is any JSON to send.
		return response{status: http.StatusRequestEntityTooLarge}
	}
	if refusal, ok := errors.AsType[*routingError](err); ok {
		return jsonResponse(cmp.Or(refusal.Status, http.StatusBadRequest), refusal)
	}

	type details struct {
		RootCause []*Error `json:"root_cause"`
		*Error
	}
	type body struct {
		Error  details `json:"error"`
		Status int     `json:"status"`
	}
	exception := asError(err)
	return jsonResponse(exception.Status, body{
		Error:  details{RootCause: []*Error{exception.rootCause()}, Error: exception},
		Status: exception.Status,
	})
}
