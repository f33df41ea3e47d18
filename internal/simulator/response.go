package simulator

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"strconv"
)

// response is built in full before it is sent, so that a fault can still cut
// it short or withhold it.
type response struct {
	status int
	header http.Header
	body   []byte
}

func jsonResponse[T any](status int, body T) response {
	return renderedResponse(status, marshal(body))
}

func renderedResponse(status int, body []byte) response {
	header := http.Header{}
	header.Set("Content-Type", "application/json")
	header.Set("X-elastic-product", "Elasticsearch")
	return response{status: status, header: header, body: body}
}

// marshal encodes one of this package's own types, which cannot fail. Like
// Elasticsearch, it leaves <, > and & unescaped.
func marshal[T any](value T) []byte {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		panic(fmt.Sprintf("simulator: encoding %T: %v", value, err))
	}
	return bytes.TrimSuffix(buffer.Bytes(), []byte("\n"))
}

// orEmpty makes a nil slice encode as [] rather than null.
func orEmpty[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}

// delivery says how much of a response reaches the client.
type delivery int

const (
	deliverAll delivery = iota
	deliverHalf
	deliverNothing
)

func (d delivery) outcome(r response) (status, bodyBytes int) {
	switch d {
	case deliverNothing:
		return 0, 0
	case deliverHalf:
		return r.status, len(r.body) / 2
	default:
		return r.status, len(r.body)
	}
}

func (d delivery) send(w http.ResponseWriter, r response) {
	if status, bodyBytes := d.outcome(r); status != 0 {
		maps.Copy(w.Header(), r.header)
		w.Header().Set("Content-Length", strconv.Itoa(len(r.body)))
		w.WriteHeader(status)
		// These fail only when the client has gone, and then nobody is left to tell.
		_, _ = w.Write(r.body[:bodyBytes])
		_ = http.NewResponseController(w).Flush()
	}
	if d != deliverAll {
		// This is how a handler asks net/http to close the connection quietly.
		panic(http.ErrAbortHandler)
	}
}
