package transport

import (
	"context"
	"crypto/tls"
	"errors"
	"math/rand/v2"
	"net"
	"net/http"
	"time"

	"github.com/hashicorp/go-retryablehttp"
	"github.com/hashicorp/terraform-plugin-log/tflog"
)

const longestWait = 30 * time.Second

// Retries says how often a temporary fault is retried, and how soon.
type Retries struct {
	Max       int
	FirstWait time.Duration
}

// isWorthRetrying reports whether the same request could do better in a moment.
func isWorthRetrying(reply Answer, err error) bool {
	if err == nil {
		return IsTemporary(reply.Status) || reply.Status == http.StatusConflict
	}
	misdirected := errors.Is(err, errRedirect) || errors.Is(err, errKibana)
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

// Wait sleeps before a retry, counted from 0, and reports whether to make it.
func (r Retries) Wait(ctx context.Context, attempt int) bool { return r.wait(ctx, attempt, Answer{}) }

func (r Retries) wait(ctx context.Context, attempt int, reply Answer) bool {
	if attempt >= r.Max {
		return false
	}
	select {
	case <-time.After(r.backoff(attempt, reply)):
		tflog.Debug(ctx, "Retrying", map[string]any{"retry": attempt + 1, "max_retries": r.Max})
		return true
	case <-ctx.Done():
		return false
	}
}

// IsTemporary reports whether a status means that the server is busy or unavailable.
func IsTemporary(status int) bool {
	switch status {
	case http.StatusTooManyRequests, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		return true
	default:
		return false
	}
}

// backoff doubles with each attempt or follows Retry-After, adds jitter, and is capped.
func (r Retries) backoff(attempt int, reply Answer) time.Duration {
	response := &http.Response{StatusCode: reply.Status, Header: reply.header}
	wait := min(retryablehttp.DefaultBackoff(r.FirstWait, longestWait, attempt, response), longestWait)
	wait = max(wait, r.FirstWait)
	return min(wait+rand.N(wait/2+1), longestWait)
}
