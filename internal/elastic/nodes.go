package elastic

import (
	"bytes"
	"context"
	"io"
	"net/http"
	"net/url"
	"strings"
	"sync/atomic"
	"time"
)

// maxAnswerBytes is room for about half a million roles in one answer.
const maxAnswerBytes = 256 << 20

// nodes tries a request on each endpoint in turn, starting with the one that last worked. It reads
// the whole body, so that an answer cut short is retried like any other connection fault.
type nodes struct {
	endpoints []*url.URL
	timeout   time.Duration
	transport http.RoundTripper
	redact    redactor
	current   atomic.Int64
}

func (n *nodes) RoundTrip(request *http.Request) (*http.Response, error) {
	first := int(n.current.Load())
	for tried := 1; ; tried++ {
		at := (first + tried - 1) % len(n.endpoints)
		response, err := n.attempt(request, n.endpoints[at])
		switch last := tried == len(n.endpoints) || request.Context().Err() != nil; {
		case err == nil && !isTemporary(response.StatusCode):
			n.current.Store(int64(at))
			return response, nil
		case err == nil && last:
			return response, nil
		case last:
			return nil, &ConnectionError{Endpoint: n.endpoints[at].String(), Cause: err, redact: n.redact}
		}
	}
}

func (n *nodes) attempt(request *http.Request, endpoint *url.URL) (*http.Response, error) {
	ctx, cancel := context.WithTimeout(request.Context(), n.timeout)
	defer cancel()

	// Joined as text: joining parsed paths would turn %2F in a role's name into a slash.
	target, err := url.Parse(strings.TrimRight(endpoint.String(), "/") + request.URL.RequestURI())
	if err != nil {
		return nil, err
	}
	request = request.Clone(ctx)
	request.URL = target
	if request.Body != nil {
		if request.Body, err = request.GetBody(); err != nil {
			return nil, err
		}
	}

	response, err := n.transport.RoundTrip(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if response.ContentLength > maxAnswerBytes {
		return nil, ErrAnswerTooLarge
	}
	body, err := io.ReadAll(io.LimitReader(response.Body, maxAnswerBytes+1))
	if err != nil {
		return nil, err
	}
	if len(body) > maxAnswerBytes {
		return nil, ErrAnswerTooLarge
	}
	if response.StatusCode/100 == 3 {
		// Following it would carry the credentials to a host that the user did not name.
		return nil, &RedirectError{Location: response.Header.Get("Location")}
	}
	response.Body = io.NopCloser(bytes.NewReader(body))
	return response, nil
}

// longestPrefix is the most that an endpoint adds to the path of a request.
func (n *nodes) longestPrefix() int {
	longest := 0
	for _, endpoint := range n.endpoints {
		longest = max(longest, len(endpoint.EscapedPath()))
	}
	return longest
}
