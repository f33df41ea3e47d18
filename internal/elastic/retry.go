package elastic

import (
	"context"
	"math/rand/v2"
	"net/http"
	"time"

	"github.com/hashicorp/go-retryablehttp"
)

const (
	firstWait   = 200 * time.Millisecond
	longestWait = 30 * time.Second
)

// newRetryingClient may repeat any request: all of ours are safe to repeat.
func newRetryingClient(transport http.RoundTripper, maxRetries int) *retryablehttp.Client {
	return &retryablehttp.Client{
		HTTPClient: &http.Client{
			Transport: transport,
			// A redirect would carry the credentials to a host that the user did not name.
			CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		},
		RetryMax:     maxRetries,
		CheckRetry:   shouldRetry,
		ErrorHandler: retryablehttp.PassthroughErrorHandler,
		Backoff: func(_, _ time.Duration, attempt int, response *http.Response) time.Duration {
			return backoff(attempt, response)
		},
	}
}

func shouldRetry(ctx context.Context, response *http.Response, err error) (bool, error) {
	if ctx.Err() != nil {
		return false, ctx.Err()
	}
	return err != nil || isTemporary(response.StatusCode), nil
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
func backoff(attempt int, response *http.Response) time.Duration {
	wait := min(retryablehttp.DefaultBackoff(firstWait, longestWait, attempt, response), longestWait)
	wait = max(wait, firstWait)
	return min(wait+rand.N(wait/2), longestWait)
}
