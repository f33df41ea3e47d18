package transport

import (
	"net/http"
	"testing"
	"time"
)

func TestBackoffGrowsAndIsCapped(t *testing.T) {
	retries := Retries{FirstWait: time.Second}
	tests := []struct {
		attempt     int
		retryAfter  string
		least, most time.Duration
	}{
		{0, "", time.Second, 1500 * time.Millisecond},
		{3, "", 8 * time.Second, 12 * time.Second},
		{500, "", longestWait, longestWait},
		{0, "4", 4 * time.Second, 6 * time.Second},
		{0, "86400", longestWait, longestWait},
	}
	for _, test := range tests {
		response := Answer{Status: http.StatusTooManyRequests, header: http.Header{"Retry-After": {test.retryAfter}}}
		if wait := retries.backoff(test.attempt, response); wait < test.least || wait > test.most {
			t.Errorf("attempt %d waits %v, not %v to %v", test.attempt, wait, test.least, test.most)
		}
	}
}
