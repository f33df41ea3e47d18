// Package proxy stands between the provider and a server, real or simulated. It logs
// every request, and can make chosen ones go wrong as an overloaded cluster or a
// broken network would.
package proxy

import (
	"bytes"
	"context"
	"crypto/tls"
	"io"
	"net/http"
	"net/http/httputil"
	"net/url"
	"slices"
	"sync"
	"testing/iotest"
	"time"

	"terraform-provider-esroles/internal/testing/simulator"
)

// Proxy is an [http.Handler] that is safe for concurrent use.
type Proxy struct {
	// Latency is added to every request.
	Latency time.Duration
	// Log, if set, receives each request instead of [Proxy.Requests], so that a
	// long-lived proxy does not pile them up. Calls may be concurrent.
	Log func(Request)

	server http.Handler

	mutex    sync.Mutex
	faults   []*activeFault
	requests []Request
}

// New puts a proxy before a server.
func New(server http.Handler) *Proxy { return &Proxy{server: server} }

// Remote is the server at an endpoint. It adds no credentials: the client still signs in.
func Remote(endpoint *url.URL, config *tls.Config) http.Handler {
	return &httputil.ReverseProxy{
		Rewrite: func(r *httputil.ProxyRequest) { r.SetURL(endpoint) },
		Transport: &http.Transport{
			TLSClientConfig: config, Proxy: http.ProxyFromEnvironment, MaxIdleConnsPerHost: 32,
		},
	}
}

// Simulated is a simulator behind a proxy, with the controls of both.
type Simulated struct {
	*simulator.Server
	*Proxy
}

// Simulate starts a simulator with a proxy before it.
func Simulate(config simulator.Config) *Simulated {
	server := simulator.New(config)
	return &Simulated{server, New(server)}
}

func (s *Simulated) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.Proxy.ServeHTTP(w, r) }

// ServeHTTP answers one request, under the effect of any fault that it meets.
func (p *Proxy) ServeHTTP(w http.ResponseWriter, r *http.Request) { p.answer(r).send(w) }

// RoundTrip is ServeHTTP without a socket.
func (p *Proxy) RoundTrip(r *http.Request) (*http.Response, error) {
	answer := p.answer(r)
	status, bodyBytes := answer.delivered()
	var body io.Reader = bytes.NewReader(answer.body[:bodyBytes])
	switch answer.delivery {
	case deliverNothing:
		return nil, io.EOF
	case deliverHalf:
		body = io.MultiReader(body, iotest.ErrReader(io.ErrUnexpectedEOF))
	}
	return &http.Response{StatusCode: status, Header: answer.header, Body: io.NopCloser(body)}, nil
}

func (p *Proxy) answer(r *http.Request) response {
	request, err := readRequest(r)
	if err != nil {
		return response{delivery: deliverNothing} // the client has gone
	}
	pause(r.Context(), p.Latency)
	answer := p.effectOn(request).apply(request, func(body []byte) response { return p.forward(r, body) })

	// Logging comes first, so that a client that has its answer is sure to find its request in the log.
	request.Status, request.ResponseBytes = answer.delivered()
	p.record(request)
	return answer
}

// pause ends early if the client hangs up.
func pause(ctx context.Context, duration time.Duration) {
	select {
	case <-time.After(duration):
	case <-ctx.Done():
	}
}

func (p *Proxy) record(request Request) {
	if p.Log != nil {
		p.Log(request)
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.requests = append(p.requests, request)
}

// Requests gives the requests served so far, in the order they finished.
func (p *Proxy) Requests() []Request {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return slices.Clone(p.requests)
}

// ClearRequests forgets the requests served so far.
func (p *Proxy) ClearRequests() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.requests = nil
}
