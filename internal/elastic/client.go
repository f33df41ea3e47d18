// Package elastic is a client for Elasticsearch's security API. It reports an answer
// that it does not fully recognise as an error, never as "no such role".
package elastic

import (
	"bytes"
	"context"
	"net/http"
	"sync"
	"sync/atomic"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"golang.org/x/sync/singleflight"

	"terraform-provider-esroles/internal/elastic/transport"
)

// Client talks to one cluster. It is safe for concurrent use.
type Client struct {
	transport *transport.Client
	retries   transport.Retries

	hasAllowedClusters bool
	description        struct {
		sync.Mutex
		cluster Cluster
		err     error
	}

	recoveryCheck singleflight.Group

	lacksBulk            atomic.Bool
	lacksMasterTimeout   atomic.Bool
	trustedAnEmptyAnswer atomic.Bool
}

func New(config transport.Config) *Client {
	return &Client{
		transport: transport.New(config), retries: config.Retries, hasAllowedClusters: len(config.AllowedClusters) > 0,
	}
}

// send makes a request, with retries. The path is already escaped.
func (c *Client) send(ctx context.Context, method, path string, body []byte) (transport.Answer, error) {
	reply, err := c.transport.Send(ctx, transport.Request{Method: method, Path: path, Body: body})
	reply.Body = withStandIns(reply.Body)
	return reply, err
}

// call sends a request and reads its JSON answer as a T.
func call[T any](ctx context.Context, c *Client, method, path string, body []byte) (T, transport.Answer, error) {
	var result T
	reply, err := c.send(ctx, method, path, body)
	if err != nil {
		return result, reply, err
	}
	if reply.Status != http.StatusOK {
		return result, reply, reply.Refusal()
	}
	isObject := bytes.HasPrefix(bytes.TrimSpace(reply.Body), []byte("{"))
	if err := json.Unmarshal(reply.Body, &result, jsontext.AllowInvalidUTF8(true)); err != nil || !isObject {
		return result, reply, reply.Unexpected()
	}
	return result, reply, nil
}

// checkGenuine makes sure that an answer of {} is Elasticsearch's, since anything could say that.
// An answer without the product header counts only if a proxy strips it from true answers too.
func (c *Client) checkGenuine(ctx context.Context, reply transport.Answer) error {
	if reply.IsSigned() {
		return nil
	}
	if _, genuine, err := c.builtinPrivileges(ctx); err != nil || genuine.IsSigned() {
		return reply.Unexpected()
	}
	return nil
}
