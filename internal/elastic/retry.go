package elastic

import (
	"context"
	"crypto/tls"
	"errors"
	"math/rand/v2"
	"net"
	"net/http"
	"slices"
	"time"

	"github.com/hashicorp/go-retryablehttp"
)

const longestWait = 30 * time.Second

// Retries says how often a temporary fault is retried, and how soon.
type Retries struct {
	Max       int
	FirstWait time.Duration
}

// newRetryingClient may repeat any request: all of ours are safe to repeat.
func newRetryingClient(transport http.RoundTripper, retries Retries) *retryablehttp.Client {
	return &retryablehttp.Client{
		HTTPClient:   &http.Client{Transport: transport},
		RetryMax:     retries.Max,
		ErrorHandler: retryablehttp.PassthroughErrorHandler,
		RequestLogHook: func(_ retryablehttp.Logger, request *http.Request, retry int) {
			if retry > 0 {
				retries.logRetry(request.Context(), retry)
			}
		},
		CheckRetry: func(ctx context.Context, response *http.Response, err error) (bool, error) {
			return ctx.Err() == nil && isWorthRetrying(response, err), context.Cause(ctx)
		},
		Backoff: func(_, _ time.Duration, attempt int, response *http.Response) time.Duration {
			return retries.backoff(attempt, response)
		},
	}
}

// isWorthRetrying reports whether the same request could do better in a moment.
func isWorthRetrying(response *http.Response, err error) bool {
	if err == nil {
		return isTemporary(response.StatusCode) || response.StatusCode == http.StatusConflict
	}
	_, redirected := errors.AsType[*RedirectError](err)
	misdirected := redirected || errors.Is(err, ErrKibana)
	permanent := misdirected || errors.Is(err, ErrAnswerTooLarge) || isTLSRefusal(err) || isClusterRefusal(err)
	return !permanent
}

func isTLSRefusal(err error) bool {
	_, distrusted := errors.AsType[*tls.CertificateVerificationError](err)
	_, notTLS := errors.AsType[tls.RecordHeaderError](err)
	network, _ := errors.AsType[*net.OpError](err)
	serverSentAlert := network != nil && network.Op == "remote error"
	return distrusted || notTLS || serverSentAlert
}

// temporaryRoleFaults are the types of fault that a resend can cure, when they come for one role inside a 200.
var temporaryRoleFaults = []string{
	"version_conflict_engine_exception", "es_rejected_execution_exception", "circuit_breaking_exception",
	"unavailable_shards_exception", "no_shard_available_action_exception", "node_closed_exception",
}

func isTemporaryRoleFault(err error) bool {
	for _, cause := range serverCauses(err) {
		if slices.Contains(temporaryRoleFaults, cause.Type) {
			return true
		}
	}
	return false
}

// wait sleeps before a retry, and reports whether to make it.
func (r Retries) wait(ctx context.Context, attempt int) bool {
	if attempt >= r.Max {
		return false
	}
	select {
	case <-time.After(r.backoff(attempt, nil)):
		r.logRetry(ctx, attempt+1)
		return true
	case <-ctx.Done():
		return false
	}
}

func isTemporary(status int) bool {
	switch status {
	case http.StatusTooManyRequests, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		return true
	default:
		return false
	}
}

// backoff doubles with each attempt or follows Retry-After, adds jitter, and is capped.
func (r Retries) backoff(attempt int, response *http.Response) time.Duration {
	wait := min(retryablehttp.DefaultBackoff(r.FirstWait, longestWait, attempt, response), longestWait)
	wait = max(wait, r.FirstWait)
	return min(wait+rand.N(wait/2+1), longestWait)
}
