package elastic

import (
	"context"
	"net/http"
	"time"

	"github.com/hashicorp/terraform-plugin-log/tflog"
)

// logRequest leaves out headers and bodies, which hold credentials and who may see what.
func (n *nodes) logRequest(request *http.Request, target string, took time.Duration, status int, err error) {
	fields := map[string]any{
		"method": request.Method, "url": n.redact.excerpt(target, 300), "duration_ms": took.Milliseconds(),
	}
	if err != nil {
		fields["error"] = n.redact.excerpt(err.Error(), maxReasonLength)
	} else {
		fields["status"] = status
	}
	tflog.Debug(request.Context(), "Sent a request", fields)
}

// logRetry counts from 1.
func (r Retries) logRetry(ctx context.Context, retry int) {
	tflog.Debug(ctx, "Retrying", map[string]any{"retry": retry, "max_retries": r.Max})
}
