package elastic

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"terraform-provider-esroles/internal/elastic/transport"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/work"
)

// Mappings have no bulk call, and a refresh for each write is slow. But until a refresh, whoever signs in gets the
// old roles, and the realm caches them. So one last write refreshes, and every write then clears those caches.

// afterInterrupt is how long the writes under way may still take, and then the last one.
const afterInterrupt = 3 * time.Second

// noMapping is what the last write deletes. It is too long for a name, so no mapping can have it.
var noMapping = "esroles-refresh" + strings.Repeat("-", 499)

// StaleCachesError means that the last write failed. It stands even if a read shows the mapping as it should be.
type StaleCachesError struct {
	Cause error
	Own   error // nil if the mapping's own write was confirmed
}

func (e *StaleCachesError) Error() string { return Explain(e) }

func (e *StaleCachesError) Unwrap() error { return cmp.Or(e.Own, e.Cause) }

// WriteMappings creates or replaces role mappings. What it wrote is in force when it returns.
func (c *Client) WriteMappings(ctx context.Context, mappings map[string]mapping.Mapping) ItemErrors {
	return c.writeAndRefresh(ctx, lists.SortedKeys(mappings), func(ctx context.Context, name string) error {
		return c.putOne(ctx, mappingPath(name, RefreshLater), withoutStandIns(mappings[name].Text()))
	})
}

// DeleteMappings deletes role mappings. One that has already gone counts as deleted.
func (c *Client) DeleteMappings(ctx context.Context, names []string) ItemErrors {
	itemErrors := c.writeAndRefresh(ctx, names, func(ctx context.Context, name string) error {
		return c.deleteOne(ctx, mappingPath(name, RefreshLater))
	})
	foundNothing := func(name string) bool {
		_, isStale := errors.AsType[*StaleCachesError](itemErrors[name])
		return !isStale && errors.Is(itemErrors[name], errNothingToDelete)
	}
	if notFound := lists.Filter(names, foundNothing); len(notFound) > 0 {
		now, err := c.ListMappings(ctx)
		itemErrors.settleDeletions(notFound, now.Lacks, err)
	}
	return itemErrors
}

func (c *Client) writeAndRefresh(
	ctx context.Context, names []string, write func(ctx context.Context, name string) error,
) ItemErrors {
	if len(names) == 0 {
		return ItemErrors{}
	}
	// The server finishes a write that we hang up on, and it could then land after the refresh.
	lasting, release := work.Outlast(ctx, afterInterrupt)
	defer release()
	itemErrors := c.oneByOne(ctx, names, transport.ParallelMappingWrites, func(name string) error {
		return write(lasting, name)
	})

	err := c.refreshMappings(ctx)
	mayBeWritten := func(name string) bool {
		wasRefused := transport.StatusOf(itemErrors[name])/100 == 4
		return !wasRefused
	}
	if err != nil && slices.ContainsFunc(names, mayBeWritten) {
		for _, name := range names {
			itemErrors[name] = &StaleCachesError{Cause: err, Own: itemErrors[name]}
		}
	}
	return itemErrors
}

// refreshMappings is the last write. It changes nothing, so it is as safe after a failure as after success.
func (c *Client) refreshMappings(ctx context.Context) error {
	lasting, release := work.Outlast(ctx, afterInterrupt)
	defer release()
	if err := c.deleteOne(lasting, mappingPath(noMapping, RefreshNow)); !errors.Is(err, errNothingToDelete) {
		return err
	}
	return nil
}

func mappingPath(name string, refresh Refresh) string {
	return pathUnder(mappingsPath, []string{name}) + refresh.query()
}
