package simulator

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
)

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

func (r response) send(w http.ResponseWriter) {
	maps.Copy(w.Header(), r.header)
	w.WriteHeader(r.status)
	_, _ = w.Write(r.body) // fails only when the client has gone
}
