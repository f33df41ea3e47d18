// Package elastic is a client for Elasticsearch's role APIs. It reports an answer
// that it does not fully recognise as an error, never as "no such role".
package elastic

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"io"
	"maps"
	"net/http"
	"net/url"
	"sync/atomic"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/hashicorp/go-cleanhttp"
	"github.com/hashicorp/go-retryablehttp"
)

const (
	DefaultRequestTimeout = 90 * time.Second // a bulk put waits a minute for an unavailable shard
	DefaultMaxRetries     = 5
	DefaultFirstWait      = 200 * time.Millisecond

	parallelRequests = 4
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
}

// Client talks to one cluster. It is safe for concurrent use.
type Client struct {
	http      *retryablehttp.Client
	nodes     *nodes
	header    http.Header
	retries   Retries
	redact    redactor
	lacksBulk atomic.Bool

	lacksMasterTimeout   atomic.Bool
	trustedAnEmptyAnswer atomic.Bool
}

func New(config Config) *Client {
	transport := cleanhttp.DefaultPooledTransport()
	transport.MaxIdleConnsPerHost = 2 * parallelRequests
	transport.TLSClientConfig = config.TLS
	redact := newRedactor(config.Secrets)
	pool := &nodes{endpoints: config.Endpoints, timeout: config.RequestTimeout, transport: transport, redact: redact}
	client := &Client{
		http:    newRetryingClient(pool, config.Retries),
		redact:  redact,
		nodes:   pool,
		header:  config.Header,
		retries: config.Retries,
	}
	if len(config.AllowedClusters) > 0 {
		pool.checkIdentity = func(endpoint *url.URL, reply answer) error {
			return client.checkIdentity(endpoint, reply, config.AllowedClusters)
		}
	}
	return client
}

// answer is a complete HTTP response.
type answer struct {
	method string
	path   string // as asked for, without the endpoint's own
	status int
	header http.Header
	body   []byte
}

func (a answer) isSigned() bool { return a.header.Get("X-Elastic-Product") == "Elasticsearch" }

func (a answer) isEmptyObject() bool { return string(bytes.Join(bytes.Fields(a.body), nil)) == "{}" }

// send makes a request, with retries. The path is already escaped.
func (c *Client) send(ctx context.Context, method, path string, body []byte) (answer, error) {
	var payload any // a nil []byte in here would be sent as an empty body, which CloudFront refuses on a GET
	if body != nil {
		payload = body
	}
	request, err := retryablehttp.NewRequestWithContext(ctx, method, path, payload)
	if err != nil {
		return answer{}, err
	}
	request.Header.Set("Accept", "application/json")
	if body != nil {
		request.Header.Set("Content-Type", "application/json")
	}
	maps.Copy(request.Header, c.header)
	request.Host = c.header.Get("Host") // Go ignores this one among the headers

	response, err := c.http.Do(request)
	if wrapper, ok := errors.AsType[*url.Error](err); ok {
		err = wrapper.Err // the wrapper would repeat up to 4 KB of role names
	}
	if err != nil {
		return answer{}, err
	}
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	return answer{method, path, response.StatusCode, response.Header, withStandIns(content)}, err
}

// call sends a request and reads its JSON answer as a T.
func call[T any](ctx context.Context, c *Client, method, path string, body []byte) (T, answer, error) {
	var result T
	reply, err := c.send(ctx, method, path, body)
	if err != nil {
		return result, reply, err
	}
	if reply.status != http.StatusOK {
		return result, reply, c.refusal(reply)
	}
	isObject := bytes.HasPrefix(bytes.TrimSpace(reply.body), []byte("{"))
	if err := json.Unmarshal(reply.body, &result, jsontext.AllowInvalidUTF8(true)); err != nil || !isObject {
		return result, reply, c.unexpected(reply)
	}
	return result, reply, nil
}
