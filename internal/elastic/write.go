package elastic

import (
	"context"
	"errors"
	"maps"
	"net/http"
	"slices"

	"terraform-provider-esroles/internal/elastic/transport"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// Refresh says when a write becomes visible to search.
type Refresh string

const (
	RefreshNow   Refresh = "true"
	RefreshWait  Refresh = "wait_for"
	RefreshLater Refresh = "false"
)

// query gives the query string for a write of the named roles.
func (r Refresh) query(names ...string) string {
	if r == RefreshLater && slices.ContainsFunc(names, needsSearch) {
		r = RefreshWait // or the role could not be read back
	}
	return "?refresh=" + string(r)
}

// ItemErrors holds an error for each item that a write did not confirm. Items that failed together
// share one. An error does not prove that nothing was written: only a read does.
type ItemErrors map[string]error

func (e ItemErrors) addAll(names []string, err error) {
	for _, name := range names {
		e[name] = err
	}
}

// WriteRoles creates or replaces roles, in bulk where it can.
// before is what the server had just now: a missing key means no such role.
func (c *Client) WriteRoles(ctx context.Context, roles map[string]role.Role, before Roles, refresh Refresh) ItemErrors {
	bodies := encode(roles)
	write := bulkWrite{
		method:  http.MethodPost,
		refresh: refresh,
		open:    `{"roles":{`,
		item:    func(name string) string { return quote(name) + ":" + bodies[name] },
		close:   `}}`,
		single:  func(name string) error { return c.putOne(ctx, rolePath(name)+refresh.query(name), bodies[name]) },
	}
	isDone := func(name string, now Roles) bool { return !now.Lacks(name) && now[name].Whole().Same(roles[name]) }
	return c.sendAndResend(ctx, lists.SortedKeys(roles), before, isDone, func(names []string) ItemErrors {
		var mergeable, toReplace []string
		for _, name := range names {
			if role.MergeKeepsRemoved(before[name].Whole(), roles[name]) {
				toReplace = append(toReplace, name) // a bulk put merges, and a single one replaces
			} else {
				mergeable = append(mergeable, name)
			}
		}
		itemErrors := c.inBulk(ctx, mergeable, write)
		for _, name := range mergeable {
			if errors.Is(itemErrors[name], errNoop) {
				delete(itemErrors, name)
				toReplace = append(toReplace, name) // a single put is never a noop
			}
		}
		maps.Copy(itemErrors, c.oneByOne(ctx, toReplace, transport.ParallelRequests, write.single))
		return itemErrors
	})
}

// DeleteRoles deletes roles, in bulk where it can. They are given as the server had them
// just now. One that has gone since counts as deleted.
func (c *Client) DeleteRoles(ctx context.Context, doomed Roles, refresh Refresh) ItemErrors {
	write := bulkWrite{
		method:  http.MethodDelete,
		refresh: refresh,
		open:    `{"names":[`,
		item:    quote,
		close:   `]}`,
		single:  func(name string) error { return c.deleteOne(ctx, rolePath(name)+refresh.query(name)) },
	}
	isDone := func(name string, now Roles) bool { return now.Lacks(name) }
	return c.sendAndResend(ctx, lists.SortedKeys(doomed), doomed, isDone, func(names []string) ItemErrors {
		return c.inBulk(ctx, names, write)
	})
}

// sendAndResend sends roles, and then again those that met a temporary fault, unless someone else has changed them.
// A role that reads as done is sent again too: only an answer says that every copy of the index has the write.
func (c *Client) sendAndResend(
	ctx context.Context, names []string, before Roles,
	isDone func(name string, now Roles) bool, send func(names []string) ItemErrors,
) ItemErrors {
	itemErrors := send(names)
	for attempt := 0; ; attempt++ {
		names = lists.Filter(names, func(name string) bool { return isWorthResending(itemErrors[name]) })
		if len(names) == 0 {
			return itemErrors
		}
		mayResend := c.retries.Wait(ctx, attempt)
		now, err := c.GetRoles(ctx, names) // after the wait, so that it sees what others did during it
		itemErrors.settleDeletions(names, now.Lacks, err)
		if err != nil || !mayResend {
			return itemErrors
		}
		names = lists.Filter(names, func(name string) bool {
			isSettled := itemErrors[name] == nil
			return !isSettled && (isUnchanged(name, before, now) || isDone(name, now))
		})
		for _, name := range names {
			delete(itemErrors, name)
		}
		maps.Copy(itemErrors, send(names))
	}
}

// isWorthResending is for the faults that a repeat of the same request, unchecked, must not or cannot cure.
func isWorthResending(err error) bool {
	switch transport.StatusOf(err) {
	case http.StatusInternalServerError: // the write may have happened all the same
		return true
	case 0: // the request itself went well
		return isTemporaryRoleFault(err) || errors.Is(err, errNothingToDelete)
	default:
		return false
	}
}

// settleDeletions lets a read decide about each delete that found nothing, as an unrecovered node's would.
func (e ItemErrors) settleDeletions(names []string, isGone func(name string) bool, readErr error) {
	for _, name := range names {
		switch {
		case !errors.Is(e[name], errNothingToDelete):
		case readErr != nil:
			e[name] = readErr
		case isGone(name):
			delete(e, name)
		}
	}
}

func isUnchanged(name string, before, after Roles) bool {
	old, existed := before[name]
	now, exists := after[name]
	if !existed || !exists {
		return existed == exists
	}
	return old.Whole().Same(now.Whole()) && old.Flags.Equal(now.Flags)
}

func encode(roles map[string]role.Role) map[string]string {
	bodies := item.Texts(roles)
	for name, body := range bodies {
		bodies[name] = withoutStandIns(body)
	}
	return bodies
}

func quote(name string) string { return jsontree.NewString(name).String() }
