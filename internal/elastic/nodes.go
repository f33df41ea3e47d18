package elastic

import (
	"bytes"
	"context"
	"io"
	"net/http"
	"net/url"
	"strings"
	"sync"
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

	checkIdentity func(endpoint *url.URL, reply answer) error // nil if any cluster will do
	identified    sync.Map                                    // the endpoints that have passed it
}

func (n *nodes) RoundTrip(request *http.Request) (*http.Response, error) {
	first := int(n.current.Load())
	for tried := 1; ; tried++ {
		at := (first + tried - 1) % len(n.endpoints)
		response, err := n.identifyAndAttempt(request, n.endpoints[at])
		switch last := tried == len(n.endpoints) || request.Context().Err() != nil; {
		case err == nil && !isTemporary(response.StatusCode):
			// A slow answer must not lead back to an endpoint that another request has since left.
			n.current.CompareAndSwap(int64(first), int64(at))
			return response, nil
		case last || isClusterRefusal(err):
			return response, err
		}
	}
}

// identifyAndAttempt sends the request only to an endpoint of an allowed cluster.
// If the endpoint is too busy to identify itself, that answer stands for the request's.
func (n *nodes) identifyAndAttempt(request *http.Request, endpoint *url.URL) (*http.Response, error) {
	if _, identified := n.identified.Load(endpoint); n.checkIdentity != nil && !identified {
		response, err := n.attempt(identityRequest(request), endpoint)
		if err != nil || isTemporary(response.StatusCode) {
			return response, err
		}
		defer response.Body.Close()
		body, _ := io.ReadAll(response.Body) // it is in memory
		reply := answer{http.MethodGet, "/", response.StatusCode, response.Header, body}
		if err := n.checkIdentity(endpoint, reply); err != nil {
			return nil, err
		}
		n.identified.Store(endpoint, true)
	}
	return n.attempt(request, endpoint)
}

func (n *nodes) attempt(request *http.Request, endpoint *url.URL) (*http.Response, error) {
	// Joined as text: joining parsed paths would turn %2F in a role's name into a slash.
	target := strings.TrimRight(endpoint.String(), "/") + request.URL.RequestURI()
	started := time.Now()
	response, err := n.exchange(request, target)
	if err != nil {
		n.logRequest(request, target, time.Since(started), 0, err)
		n.identified.Delete(endpoint) // another cluster may come up at this address
		return nil, &ConnectionError{Endpoint: n.redact.text(endpoint.String()), Cause: err, redact: n.redact}
	}
	n.logRequest(request, target, time.Since(started), response.StatusCode, nil)
	return response, nil
}

func (n *nodes) exchange(request *http.Request, address string) (*http.Response, error) {
	ctx, cancel := context.WithTimeout(request.Context(), n.timeout)
	defer cancel()

	target, err := url.Parse(address)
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
	if isFromKibana(response) {
		return nil, ErrKibana
	}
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
		return nil, &RedirectError{Location: n.redact.text(response.Header.Get("Location"))}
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
