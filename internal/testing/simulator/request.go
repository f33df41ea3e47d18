package simulator

import (
	"io"
	"net/http"
	"net/url"
	"strings"
)

const maxRequestLineBytes = 4096

// call is one request. The caller and the path values are set once it is authenticated and routed.
type call struct {
	method        string
	uri, path     string // escaped, as on the wire; the path is without the query
	query         url.Values
	authorization string
	body          []byte

	caller     identity
	pathValues pathValues
}

// readCall applies the limits of the HTTP layer.
func readCall(r *http.Request, maxBodyBytes int) (call, error) {
	// The target as sent is preferred because net/url may escape it afresh,
	// which turns the %2F in a role name into a separator.
	uri := r.RequestURI
	if !strings.HasPrefix(uri, "/") {
		uri = r.URL.RequestURI()
	}
	body, err := io.ReadAll(io.LimitReader(r.Body, int64(maxBodyBytes)+1))
	switch {
	case len(r.Method+" "+uri+" HTTP/1.1") > maxRequestLineBytes:
		err = badRequest("too_long_http_line_exception", "An HTTP line is larger than %d bytes.", maxRequestLineBytes)
	case len(body) > maxBodyBytes:
		err = errBodyTooLarge
	}
	path, _, _ := strings.Cut(uri, "?")
	return call{
		method: r.Method, uri: uri, path: path, query: r.URL.Query(),
		authorization: r.Header.Get("Authorization"), body: body,
	}, err
}

// name is the decoded {name} of the path.
func (c call) name() string { return c.pathValues["{name}"] }

// names splits after the decoding, so no escape lets a name hold a comma.
func (c call) names() []string {
	return distinct(strings.FieldsFunc(c.name(), func(r rune) bool { return r == ',' }))
}

// wantsRefresh treats wait_for as true: either way the write is searchable by the time it is answered.
func (c call) wantsRefresh() bool { return c.query.Get("refresh") != "false" }
