package elastic

import (
	"context"
	"math/rand/v2"
	"net/http"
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
		HTTPClient: &http.Client{
			Transport: transport,
			// A redirect would carry the credentials to a host that the user did not name.
			CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		},
		RetryMax:     retries.Max,
		CheckRetry:   shouldRetry,
		ErrorHandler: retryablehttp.PassthroughErrorHandler,
		Backoff: func(_, _ time.Duration, attempt int, response *http.Response) time.Duration {
			return retries.backoff(attempt, response)
		},
	}
}

func shouldRetry(ctx context.Context, response *http.Response, err error) (bool, error) {
	retry := err != nil || isTemporary(response.StatusCode)
	return retry && ctx.Err() == nil, context.Cause(ctx)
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
