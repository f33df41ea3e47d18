package elastic

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"terraform-provider-esroles/internal/elastic/transport"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/work"
)

// Mappings have no bulk call, and a refresh for each write is slow. But until a refresh, whoever signs in gets the
// old roles, and the realm may cache them even after it has been told to forget. So each write that takes a role
// from somebody refreshes at once. The others share the refresh of one last write.

// afterInterrupt is how long the writes under way may still take, and then the last one.
const afterInterrupt = 3 * time.Second

// noMapping is what the last write deletes. It is too long for a name, so no mapping can have it.
var noMapping = "esroles-refresh" + strings.Repeat("-", 499)

// WriteMappings creates or replaces role mappings. Revokes says which of them take a role from somebody.
func (c *Client) WriteMappings(
	ctx context.Context, mappings map[string]mapping.Mapping, revokes func(name string) bool,
) ItemErrors {
	return c.writeAndRefresh(ctx, lists.SortedKeys(mappings), func(ctx context.Context, name string) error {
		refresh := RefreshLater
		if revokes(name) {
			refresh = RefreshNow
		}
		return c.putOne(ctx, mappingPath(name, refresh), withoutStandIns(mappings[name].Text()))
	})
}

// DeleteMappings deletes role mappings. One that has already gone counts as deleted.
func (c *Client) DeleteMappings(ctx context.Context, names []string) ItemErrors {
	itemErrors := c.writeAndRefresh(ctx, names, func(ctx context.Context, name string) error {
		return c.deleteOne(ctx, mappingPath(name, RefreshNow))
	})
	foundNothing := func(name string) bool { return errors.Is(itemErrors[name], errNothingToDelete) }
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

	if err := c.refreshMappings(ctx); err != nil {
		for _, name := range names {
			itemErrors[name] = cmp.Or(itemErrors[name], err)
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
