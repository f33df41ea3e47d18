package elastic

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-log/tflog"
)

const (
	maxBatchRoles = 1000
	maxBatchBytes = 10 << 20
)

const refusedOverAnotherRole = "not written, because the server refused the whole request over role %q"

// bulkWrite describes a bulk put or a bulk delete.
type bulkWrite struct {
	method      string
	refresh     Refresh
	open, close string                   // the JSON around the items
	item        func(name string) string // one role's part of the body
	single      func(name string) error  // the same write on a server without the bulk API
}

type bulkAnswer struct {
	Created  []string `json:"created"`
	Updated  []string `json:"updated"`
	Noop     []string `json:"noop"`
	Deleted  []string `json:"deleted"`
	NotFound []string `json:"not_found"`
	Errors   struct {
		Details map[string]*ServerError `json:"details"`
	} `json:"errors"`
}

// inBulk writes in as few requests as the limits allow. It stops at the first request that fails as a whole.
func (c *Client) inBulk(ctx context.Context, names []string, write bulkWrite) RoleErrors {
	roleErrors := RoleErrors{}
	limit := maxBatchRoles
	for rest := names; len(rest) > 0; {
		if c.lacksBulk.Load() {
			maps.Copy(roleErrors, c.oneByOne(ctx, rest, write.single))
			break
		}
		batch := write.nextBatch(rest, limit)
		rejected, err := c.sendBatch(ctx, batch, write)
		tooLarge := isTooLarge(err)
		switch {
		case isMissingAPI(err):
			c.lacksBulk.Store(true)
		case tooLarge && len(batch) > 1:
			limit = (len(batch) + 1) / 2
		case tooLarge:
			roleErrors[batch[0]] = fmt.Errorf("the role is too large for the server: %w", err)
			rest = rest[1:]
		case err != nil:
			roleErrors.addAll(rest, err)
			if culprit, found := unparsableRole(err, batch); found {
				roleErrors.addAll(rest, fmt.Errorf(refusedOverAnotherRole, culprit))
				roleErrors[culprit] = err
			}
			return roleErrors
		default:
			maps.Copy(roleErrors, rejected)
			rest = rest[len(batch):]
			progress := map[string]any{"method": write.method, "done": len(names) - len(rest), "of": len(names)}
			tflog.Info(ctx, "Sent a batch of roles", progress)
		}
	}
	return roleErrors
}

func (w bulkWrite) nextBatch(names []string, limit int) []string {
	names = names[:min(len(names), limit)]
	size := len(w.open) + len(w.close)
	for i, name := range names {
		if size += len(w.item(name)) + len(","); size > maxBatchBytes && i > 0 {
			return names[:i]
		}
	}
	return names
}

// sendBatch makes one bulk request, which answers 200 however many of its roles failed.
func (c *Client) sendBatch(ctx context.Context, names []string, write bulkWrite) (RoleErrors, error) {
	items := make([]string, len(names))
	for i, name := range names {
		items[i] = write.item(name)
	}
	body := write.open + strings.Join(items, ",") + write.close
	result, reply, err := call[bulkAnswer](ctx, c, write.method, rolesPath+write.refresh.query(names...), []byte(body))
	if err != nil {
		return nil, err
	}

	roleErrors := RoleErrors{}
	if write.method == http.MethodDelete && reply.isEmptyObject() { // the node sees no security index
		roleErrors.addAll(names, errNothingToDelete)
		return roleErrors, nil
	}
	confirmed := isAmong(slices.Concat(result.Created, result.Updated, result.Noop, result.Deleted, result.NotFound))
	var unmentioned []string
	for _, name := range names {
		switch serverErr := result.Errors.Details[name]; {
		case confirmed(name):
		case serverErr != nil:
			roleErrors[name] = c.redact.serverError(serverErr)
		default:
			unmentioned = append(unmentioned, name)
		}
	}
	if len(unmentioned) > 0 {
		roleErrors.addAll(unmentioned, c.unexpected(reply))
	}
	return roleErrors, nil
}

// unparsableRole finds the role over which the server refused a whole bulk put.
// Only the text of a nested reason names it.
func unparsableRole(err error, names []string) (string, bool) {
	for _, cause := range serverCauses(err) {
		if _, field, found := strings.Cut(cause.Reason, "[roles] failed to parse field ["); found {
			name := strings.TrimSuffix(field, "]")
			return name, slices.Contains(names, name)
		}
	}
	return "", false
}
