package proxy

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
)

// Effect is what a [Fault] does to a request. The zero value does nothing.
type Effect struct {
	respond   func(Request, forwarder) response
	appliesTo func(Request) bool // nil for every request
}

// forwarder passes the request on to the server, with this body.
type forwarder func(body []byte) response

func (e Effect) apply(request Request, forward forwarder) response {
	if e.respond == nil {
		return forward(request.Body)
	}
	return e.respond(request, forward)
}

// Reject answers with Elasticsearch's usual error body and does no work.
func Reject(status int, errorType, reason string) Effect {
	return answerWith(exception{errorType, reason}.response(status))
}

// RawAnswer answers as a gateway might, without the product header, and does no work.
func RawAnswer(status int, contentType, body string) Effect {
	return answerWith(response{status: status, header: http.Header{"Content-Type": {contentType}}, body: []byte(body)})
}

// DropBefore closes the connection and does no work.
func DropBefore() Effect { return answerWith(response{delivery: deliverNothing}) }

func answerWith(answer response) Effect {
	return Effect{respond: func(Request, forwarder) response { return answer }}
}

// DropAfter does the work, then closes the connection without an answer.
func DropAfter() Effect { return deliverOnly(deliverNothing) }

// TruncateBody does the work, sends half of the body and closes the connection.
func TruncateBody() Effect { return deliverOnly(deliverHalf) }

func deliverOnly(part delivery) Effect {
	return Effect{respond: func(request Request, forward forwarder) response {
		answer := forward(request.Body)
		answer.delivery = part
		return answer
	}}
}

// FailAfterWrite does the work, then answers with the 500 of a cluster that
// could not clear its role cache. Reads are not affected.
func FailAfterWrite() Effect {
	return Effect{appliesTo: Request.IsWrite, respond: func(request Request, forward forwarder) response {
		answer := forward(request.Body)
		if wasRefused := answer.status != http.StatusOK && answer.status != http.StatusNotFound; wasRefused {
			return answer
		}
		reason := fmt.Sprintf("clearing the cache for [%s] failed. please clear the role cache manually",
			strings.Join(request.Roles(), ", "))
		return exception{"exception", reason}.response(http.StatusInternalServerError)
	}}
}

// Call runs hook, then passes the request on. No lock is held meanwhile, so the
// hook may block or call the proxy's methods.
func Call(hook func(Request)) Effect {
	return Effect{respond: func(request Request, forward forwarder) response {
		hook(request)
		return forward(request.Body)
	}}
}

// exception is an error of Elasticsearch, in the shape that it has on the wire.
type exception struct {
	Type   string `json:"type"`
	Reason string `json:"reason"`
}

func (e exception) response(status int) response {
	type withCause struct {
		RootCause []exception `json:"root_cause"`
		exception
	}
	body := struct {
		Error  withCause `json:"error"`
		Status int       `json:"status"`
	}{withCause{[]exception{e}, e}, status}
	header := http.Header{"Content-Type": {"application/json"}, "X-Elastic-Product": {"Elasticsearch"}}
	return response{status: status, header: header, body: marshal(body)}
}

// marshal encodes one of this package's own types, which cannot fail. Like
// Elasticsearch, it leaves <, > and & unescaped.
func marshal[T any](value T) []byte {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		panic(err)
	}
	return bytes.TrimSpace(buffer.Bytes())
}
