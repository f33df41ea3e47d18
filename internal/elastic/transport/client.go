// Package transport gets a request to a cluster and its answer back: over any of several endpoints,
// with retries, only to a cluster that is allowed, and with errors that show no secret.
package transport

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hashicorp/go-cleanhttp"
	"github.com/hashicorp/terraform-plugin-log/tflog"

	"terraform-provider-esroles/internal/diag"
)

const (
	DefaultRequestTimeout = 90 * time.Second // a bulk put waits a minute for an unavailable shard
	DefaultMaxRetries     = 5
	DefaultFirstWait      = 200 * time.Millisecond

	// ParallelRequests is as many as one job should have under way.
	ParallelRequests = 4
	// ParallelMappingWrites is more, since mappings have no bulk call. The server
	// syncs its log to disk once for the writes that arrive together.
	ParallelMappingWrites = 32

	// MaxAnswerBytes is room for about half a million roles in one answer.
	MaxAnswerBytes = 256 << 20
)

// Config says how to reach a cluster.
type Config struct {
	Endpoints      []*url.URL    // at least one
	Header         http.Header   // sent with every request
	TLS            *tls.Config   // nil for the system's defaults
	Secrets        []string      // never shown in an error, even if a server repeats them
	RequestTimeout time.Duration // for one attempt
	Retries        Retries

	// AllowedClusters are names and UUIDs. If there are any, an endpoint gets
	// no other request until it has said that it belongs to one of them.
	AllowedClusters []string

	// Network takes the place of the real one, for tests that make very many requests.
	Network http.RoundTripper
}

// Client talks to one cluster. It is safe for concurrent use.
type Client struct {
	config     Config
	http       http.RoundTripper
	redact     redactor
	current    atomic.Int64 // the endpoint that last worked
	identified sync.Map     // the endpoints that are known to belong to an allowed cluster
}

func New(config Config) *Client {
	pool := cleanhttp.DefaultPooledTransport()
	pool.MaxIdleConnsPerHost = ParallelMappingWrites
	pool.TLSClientConfig = config.TLS
	network := cmp.Or[http.RoundTripper](config.Network, pool)
	return &Client{config: config, http: network, redact: newRedactor(config.Secrets)}
}

// Request must be safe to repeat.
type Request struct {
	Method string
	Path   string // already escaped, and without the endpoint's own
	Body   []byte // JSON, or nil
}

// Answer is a complete HTTP response.
type Answer struct {
	Status int
	Body   []byte

	header  http.Header
	request Request
	client  *Client
}

// IsSigned reports whether the answer has Elasticsearch's product header, which a proxy may strip.
func (a Answer) IsSigned() bool { return a.header.Get("X-Elastic-Product") == "Elasticsearch" }

func (a Answer) IsEmptyObject() bool { return string(bytes.Join(bytes.Fields(a.Body), nil)) == "{}" }

// isFromKibana goes by a header that Kibana puts on every answer, also on the redirect to its login page.
func (a Answer) isFromKibana() bool { return a.header.Get("Kbn-Name") != "" && !a.IsSigned() }

// Send makes a request, and repeats it after a temporary fault. An error status is not yet an error: see Refusal.
func (c *Client) Send(ctx context.Context, request Request) (Answer, error) {
	for attempt := 0; ; attempt++ {
		reply, err := c.tryEachEndpoint(ctx, request)
		if isWorthRetrying(reply, err) && c.config.Retries.wait(ctx, attempt, reply) {
			continue
		}
		if ctx.Err() != nil {
			return Answer{}, context.Cause(ctx)
		}
		return reply, err
	}
}

// tryEachEndpoint starts with the one that last worked.
func (c *Client) tryEachEndpoint(ctx context.Context, request Request) (Answer, error) {
	endpoints, first := c.config.Endpoints, int(c.current.Load())
	for tried := 1; ; tried++ {
		at := (first + tried - 1) % len(endpoints)
		reply, err := c.attemptIfAllowed(ctx, endpoints[at], request)
		switch last := tried == len(endpoints) || ctx.Err() != nil; {
		case err == nil && !IsTemporary(reply.Status):
			// A slow answer must not lead back to an endpoint that another request has since left.
			c.current.CompareAndSwap(int64(first), int64(at))
			return reply, nil
		case last || isClusterRefusal(err):
			return reply, err
		}
	}
}

// attempt logs neither headers nor bodies, which hold credentials and who may see what.
func (c *Client) attempt(ctx context.Context, endpoint *url.URL, request Request) (Answer, error) {
	// Joined as text: joining parsed paths would turn %2F in a role's name into a slash.
	target := strings.TrimRight(endpoint.String(), "/") + request.Path
	started := time.Now()
	reply, err := c.exchange(ctx, target, request)
	logged := map[string]any{
		"method": request.Method, "url": c.redact.excerpt(target, 300),
		"duration_ms": time.Since(started).Milliseconds(),
	}
	if err != nil {
		logged["error"] = c.redact.excerpt(err.Error(), maxReasonLength)
		err = &ConnectionError{Endpoint: c.redact.text(endpoint.String()), Cause: err, redact: c.redact}
		c.identified.Delete(endpoint) // another cluster may come up at this address
	} else {
		logged["status"] = reply.Status
	}
	tflog.Debug(ctx, "Sent a request", logged)
	return reply, err
}

// exchange reads the whole body, so that an answer cut short is retried like any other connection fault.
func (c *Client) exchange(ctx context.Context, target string, request Request) (Answer, error) {
	ctx, cancel := context.WithTimeout(ctx, c.config.RequestTimeout)
	defer cancel()
	outgoing, err := http.NewRequestWithContext(ctx, request.Method, target, bytes.NewReader(request.Body))
	if err != nil {
		return Answer{}, err
	}
	outgoing.Header.Set("Accept", "application/json")
	if request.Body != nil {
		outgoing.Header.Set("Content-Type", "application/json")
	}
	maps.Copy(outgoing.Header, c.config.Header)
	outgoing.Host = c.config.Header.Get("Host") // Go ignores this one among the headers

	response, err := c.http.RoundTrip(outgoing)
	if err != nil {
		return Answer{}, err
	}
	defer response.Body.Close()
	reply := Answer{Status: response.StatusCode, header: response.Header, request: request, client: c}
	switch {
	case reply.isFromKibana():
		return Answer{}, errKibana
	case reply.Status/100 == 3: // following it would carry the credentials to a host that the user did not name
		// A sign-in page puts tokens in the query.
		location := withoutQuery(c.redact.text(unescaped(response.Header.Get("Location"))))
		return Answer{}, fmt.Errorf("it redirects to %q, and %w", diag.Excerpt(location, 100), errRedirect)
	case response.ContentLength > MaxAnswerBytes:
		return Answer{}, ErrAnswerTooLarge
	}
	if reply.Body, err = io.ReadAll(io.LimitReader(response.Body, MaxAnswerBytes+1)); err != nil {
		return Answer{}, err
	}
	if len(reply.Body) > MaxAnswerBytes {
		return Answer{}, ErrAnswerTooLarge
	}
	return reply, nil
}

// LongestPrefix is the most that an endpoint adds to the path of a request.
func (c *Client) LongestPrefix() (longest int) {
	for _, endpoint := range c.config.Endpoints {
		longest = max(longest, len(endpoint.EscapedPath()))
	}
	return longest
}
