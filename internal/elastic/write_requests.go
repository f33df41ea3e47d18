package elastic

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"sync"

	"github.com/go-json-experiment/json"
	"github.com/hashicorp/terraform-plugin-log/tflog"
	"golang.org/x/sync/errgroup"

	"terraform-provider-esroles/internal/elastic/transport"
)

const (
	maxBatchRoles = 1000
	maxBatchBytes = 10 << 20
)

const refusedOverAnotherRole = "not written, because the server refused the whole request over role %q"

// errNoop means that an earlier try, whose answer was lost, has stored the role. A noop does not wait for
// that try to reach the replica, from which a node may yet read the old role and cache it for good.
var errNoop = errors.New("the server had the role already, but perhaps not in every copy of its index")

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
		Details map[string]*transport.ServerError `json:"details"`
	} `json:"errors"`
}

// inBulk writes in as few requests as the limits allow. It stops at the first request that fails as a whole.
func (c *Client) inBulk(ctx context.Context, names []string, write bulkWrite) ItemErrors {
	itemErrors := ItemErrors{}
	limit := maxBatchRoles
	for rest := names; len(rest) > 0; {
		if c.lacksBulk.Load() {
			maps.Copy(itemErrors, c.oneByOne(ctx, rest, transport.ParallelRequests, write.single))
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
			itemErrors[batch[0]] = fmt.Errorf("the role is too large for the server: %w", err)
			rest = rest[1:]
		case err != nil:
			itemErrors.addAll(rest, err)
			if culprit, found := unparsableRole(err, batch); found {
				itemErrors.addAll(rest, fmt.Errorf(refusedOverAnotherRole, culprit))
				itemErrors[culprit] = err
			}
			return itemErrors
		default:
			maps.Copy(itemErrors, rejected)
			rest = rest[len(batch):]
			progress := map[string]any{"method": write.method, "done": len(names) - len(rest), "of": len(names)}
			tflog.Info(ctx, "Sent a batch of roles", progress)
		}
	}
	return itemErrors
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
func (c *Client) sendBatch(ctx context.Context, names []string, write bulkWrite) (ItemErrors, error) {
	items := make([]string, len(names))
	for i, name := range names {
		items[i] = write.item(name)
	}
	body := write.open + strings.Join(items, ",") + write.close
	result, reply, err := call[bulkAnswer](ctx, c, write.method, rolesPath+write.refresh.query(names...), []byte(body))
	if err != nil {
		return nil, err
	}

	itemErrors := ItemErrors{}
	if write.method == http.MethodDelete && reply.IsEmptyObject() { // the node sees no security index
		itemErrors.addAll(names, errNothingToDelete)
		return itemErrors, nil
	}
	confirmed := isAmong(slices.Concat(result.Created, result.Updated, result.Deleted, result.NotFound))
	isNoop := isAmong(result.Noop)
	var unmentioned []string
	for _, name := range names {
		switch serverErr := result.Errors.Details[name]; {
		case confirmed(name):
		case isNoop(name):
			itemErrors[name] = errNoop
		case serverErr != nil:
			itemErrors[name] = reply.Fault(serverErr)
		default:
			unmentioned = append(unmentioned, name)
		}
	}
	if len(unmentioned) > 0 {
		itemErrors.addAll(unmentioned, reply.Unexpected())
	}
	return itemErrors, nil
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

// oneByOne writes items a few at a time. After a fault that is not one item's own,
// it gives up on the rest: each would wait out its retries to meet the same fault.
func (c *Client) oneByOne(ctx context.Context, names []string, atOnce int, write func(name string) error) ItemErrors {
	const logEvery = 100
	itemErrors := ItemErrors{}
	var mutex sync.Mutex
	group, outage := errgroup.WithContext(ctx)
	group.SetLimit(atOnce)
	for i, name := range names {
		group.Go(func() error {
			err := context.Cause(outage)
			if err == nil {
				err = write(name)
			}
			if done := i + 1; done%logEvery == 0 || done == len(names) {
				tflog.Info(ctx, "Sent items one by one", map[string]any{"done": done, "of": len(names)})
			}
			if err == nil {
				return nil
			}
			mutex.Lock()
			defer mutex.Unlock()
			itemErrors[name] = err
			if isItemsOwnFault(err) {
				return nil
			}
			return err
		})
	}
	_ = group.Wait() // every error is in itemErrors
	return itemErrors
}

func isItemsOwnFault(err error) bool {
	serverErr, ok := errors.AsType[*transport.ServerError](err)
	if !ok {
		return isTooLarge(err) || errors.Is(err, errNothingToDelete)
	}
	_, isBlocked := blockIn(err)
	return !isBlocked && serverErr.Status != http.StatusUnauthorized && !transport.IsTemporary(serverErr.Status)
}

func (c *Client) putOne(ctx context.Context, path, body string) error {
	type outcome struct {
		Created *bool `json:"created"`
	}
	type putAnswer struct {
		Role    outcome `json:"role"`
		Mapping outcome `json:"role_mapping"`
	}
	result, reply, err := call[putAnswer](ctx, c, http.MethodPut, path, []byte(body))
	if err == nil && result.Role.Created == nil && result.Mapping.Created == nil {
		return reply.Unexpected()
	}
	return err
}

func (c *Client) deleteOne(ctx context.Context, path string) error {
	reply, err := c.send(ctx, http.MethodDelete, path, nil)
	if err != nil {
		return err
	}
	var result struct {
		Found *bool `json:"found"` // false comes with a 404
	}
	if json.Unmarshal(reply.Body, &result) != nil || result.Found == nil {
		return reply.Refusal()
	}
	if !*result.Found {
		return errNothingToDelete
	}
	return nil
}
