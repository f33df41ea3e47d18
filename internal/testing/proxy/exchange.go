package proxy

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

const (
	rolesPath    = "/_security/role"
	mappingsPath = "/_security/role_mapping"
)

// Request is one HTTP request that the proxy received.
type Request struct {
	Method string
	// Path is escaped, as it was on the wire.
	Path   string
	Query  url.Values
	Header http.Header
	Body   []byte
	// Status is zero if no answer was sent, or none has been sent yet.
	Status int
	// ResponseBytes counts the bytes of the response body that were sent.
	ResponseBytes int
}

func readRequest(r *http.Request) (Request, error) {
	body, err := io.ReadAll(cmp.Or[io.Reader](r.Body, http.NoBody))
	return Request{
		Method: r.Method, Path: r.URL.EscapedPath(), Query: r.URL.Query(), Header: r.Header.Clone(), Body: body,
	}, err
}

// IsWrite reports whether the request puts or deletes roles, in bulk or singly.
func (r Request) IsWrite() bool { return r.IsBulkWrite() || r.isSingleWrite() }

// IsBulkWrite reports whether the request is a write that names its roles in the body.
func (r Request) IsBulkWrite() bool {
	return r.Path == rolesPath && (r.Method == http.MethodPost || r.Method == http.MethodDelete)
}

func (r Request) isSingleWrite() bool {
	name, isUnderRoles := strings.CutPrefix(r.Path, rolesPath+"/")
	return isUnderRoles && !strings.Contains(name, "/") && r.Method != http.MethodGet
}

// ClearsCaches reports whether the request clears the caches of roles or of realms.
func (r Request) ClearsCaches() bool { return strings.HasSuffix(r.Path, "/_clear_cache") }

// IsMappingWrite reports whether the request puts or deletes a role mapping.
func (r Request) IsMappingWrite() bool { return r.Mapping() != "" }

// Mapping names the role mapping that a write puts or deletes, and is empty for any other request.
func (r Request) Mapping() string {
	escaped, isUnderMappings := strings.CutPrefix(r.Path, mappingsPath+"/")
	if !isUnderMappings || r.Method == http.MethodGet {
		return ""
	}
	name, _ := url.PathUnescape(escaped) // net/http has checked it
	return name
}

// bulkBody is the body of a bulk put or of a bulk delete.
type bulkBody struct {
	Roles map[string]json.RawMessage `json:"roles,omitempty"`
	Names []string                   `json:"names,omitempty"`
}

func (r Request) bulkBody() (body bulkBody) {
	_ = json.Unmarshal(r.Body, &body) // a malformed body names no role
	return body
}

// Roles names the roles that a write puts or deletes.
func (r Request) Roles() []string {
	if r.isSingleWrite() {
		name, _ := url.PathUnescape(strings.TrimPrefix(r.Path, rolesPath+"/")) // net/http has checked it
		return []string{name}
	}
	body := r.bulkBody()
	return append(slices.Sorted(maps.Keys(body.Roles)), body.Names...)
}

// forward has the server do the work, even if the client has hung up: giving up
// on a request does not take it back.
func (p *Proxy) forward(original *http.Request, body []byte) response {
	request := original.Clone(context.WithoutCancel(original.Context()))
	request.Body, request.ContentLength = io.NopCloser(bytes.NewReader(body)), int64(len(body))
	request.Header.Del("Accept-Encoding") // effects read the answer
	recorder := httptest.NewRecorder()
	p.server.ServeHTTP(recorder, request)
	return response{status: recorder.Code, header: recorder.Header(), body: recorder.Body.Bytes()}
}

// response is held in full before it is sent, so that a fault can still cut it short or withhold it.
type response struct {
	status   int
	header   http.Header
	body     []byte
	delivery delivery
}

// delivery says how much of a response reaches the client.
type delivery int

const (
	deliverAll delivery = iota
	deliverHalf
	deliverNothing
)

func (r response) delivered() (status, bodyBytes int) {
	switch r.delivery {
	case deliverNothing:
		return 0, 0
	case deliverHalf:
		return r.status, len(r.body) / 2
	default:
		return r.status, len(r.body)
	}
}

func (r response) send(w http.ResponseWriter) {
	if status, bodyBytes := r.delivered(); status != 0 {
		maps.Copy(w.Header(), r.header)
		w.Header().Set("Content-Length", strconv.Itoa(len(r.body)))
		w.WriteHeader(status)
		// These fail only when the client has gone, and then nobody is left to tell.
		_, _ = w.Write(r.body[:bodyBytes])
		_ = http.NewResponseController(w).Flush()
	}
	if r.delivery != deliverAll {
		// This is how a handler asks net/http to close the connection quietly.
		panic(http.ErrAbortHandler)
	}
}
