package simulator

import (
	"io"
	"net/http"
	"net/url"
	"strings"
)

const (
	lineTooLong   = "An HTTP line is larger than %d bytes."
	headerTooLong = "HTTP header is larger than %d bytes."
)

const (
	maxRequestLineBytes = 4096
	maxHeaderBytes      = 16 << 10
)

// Request is one HTTP request that the server received.
type Request struct {
	Method string
	// Path is escaped, as it was on the wire.
	Path   string
	Query  url.Values
	Header http.Header
	Body   []byte
}

// uri is the path and query, for error messages.
func (r Request) uri() string {
	if len(r.Query) == 0 {
		return r.Path
	}
	return r.Path + "?" + r.Query.Encode()
}

// readRequest applies the limits of the HTTP layer.
func readRequest(r *http.Request, maxBodyBytes int) (Request, error) {
	// The target as sent is preferred because net/url may escape it afresh,
	// which turns the %2F in a role name into a separator.
	target := r.RequestURI
	if !strings.HasPrefix(target, "/") {
		target = r.URL.RequestURI()
	}
	path, _, _ := strings.Cut(target, "?")
	body, err := io.ReadAll(io.LimitReader(r.Body, int64(maxBodyBytes)+1))
	request := Request{Method: r.Method, Path: path, Query: r.URL.Query(), Header: r.Header.Clone(), Body: body}

	switch {
	case len(r.Method+" "+target+" HTTP/1.1") > maxRequestLineBytes:
		return request, badRequest("too_long_http_line_exception", lineTooLong, maxRequestLineBytes)
	case headerBytes(r.Header) > maxHeaderBytes:
		return request, badRequest("too_long_http_header_exception", headerTooLong, maxHeaderBytes)
	case len(body) > maxBodyBytes:
		return request, errBodyTooLarge
	case err != nil:
		return request, illegalArgument("failed to read the request body: %v", err)
	}
	return request, nil
}

func headerBytes(header http.Header) int {
	total := 0
	for name, values := range header {
		for _, value := range values {
			total += len(name) + len(": ") + len(value)
		}
	}
	return total
}
