package elastic

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"sync"

	"github.com/go-json-experiment/json/jsontext"
	"golang.org/x/sync/errgroup"

	"terraform-provider-esroles/internal/elastic/transport"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// Roles are roles on the server, by name.
type Roles = item.Listing[role.Role]

// GetRoles reads the named roles. One that is missing from the result does not exist:
// a read that is not complete gives an error.
func (c *Client) GetRoles(ctx context.Context, names []string) (Roles, error) {
	read, err := c.readByName(ctx, names)
	if err != nil || len(read.doubtful) == 0 {
		return read.found, err
	}
	overlooked, err := c.confirmMissing(ctx, read.doubtful)
	if err != nil {
		return nil, err
	}
	maps.Copy(read.found, overlooked)
	return read.found, nil
}

// reading gathers the answers to a read by name.
type reading struct {
	found    Roles
	doubtful []string // missing from an answer that an unrecovered node could have given
}

// add judges each answer alone, as a load balancer may have got each from another node.
func (r *reading) add(asked []string, answered Roles) {
	maps.Copy(r.found, answered)
	if !HasNative(answered) {
		r.doubtful = append(r.doubtful, lists.Filter(asked, answered.Lacks)...)
	}
}

func (c *Client) readByName(ctx context.Context, names []string) (reading, error) {
	bySearch := lists.Filter(names, needsSearch)
	byPath := slices.DeleteFunc(slices.Clone(names), needsSearch)

	searched, err := c.searchByName(ctx, bySearch)
	if err != nil {
		return reading{}, err
	}
	read := reading{found: Roles{}}
	read.add(bySearch, searched)

	var mutex sync.Mutex
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(transport.ParallelRequests)
	for _, chunk := range c.fitInPaths(byPath) {
		group.Go(func() error {
			roles, err := c.getByPath(ctx, chunk)
			mutex.Lock()
			defer mutex.Unlock()
			read.add(chunk, roles)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return reading{}, err
	}
	return read, nil
}

// CheckRoles is GetRoles for roles that are expected not to have changed. When the names are so long
// that few fit in a request line, it searches instead, and reads by name only what is unexpected.
// It then misses a change that the server has not yet refreshed, which takes it a second.
func (c *Client) CheckRoles(ctx context.Context, expected map[string]role.Role) (Roles, error) {
	const maxRequestsPerPage = 8
	names := lists.SortedKeys(expected)
	if pages := (len(names) + pageSize - 1) / pageSize; len(c.fitInPaths(names)) <= pages*maxRequestsPerPage {
		return c.GetRoles(ctx, names)
	}
	found, err := c.searchByName(ctx, names)
	if err != nil {
		return nil, err
	}
	var unexpected []string
	for _, name := range names {
		stored, isFound := found[name]
		if asExpected := isFound && stored.Body.Same(expected[name]); !asExpected {
			delete(found, name)
			unexpected = append(unexpected, name)
		}
	}
	rest, err := c.GetRoles(ctx, unexpected)
	if err != nil {
		return nil, err
	}
	maps.Copy(found, rest)
	return found, nil
}

func (c *Client) getByPath(ctx context.Context, names []string) (Roles, error) {
	bodies, reply, err := call[map[string]jsontext.Value](ctx, c, http.MethodGet, rolePath(names...), nil)
	if reply.Status == http.StatusNotFound && reply.IsEmptyObject() {
		return nil, c.checkGenuine(ctx, reply)
	}
	if err != nil {
		return nil, err
	}
	roles, err := parseRoles(bodies, names)
	if err != nil || len(roles) == 0 || len(roles) != len(bodies) {
		return nil, reply.Unreadable(err)
	}
	return roles, nil
}

// getAll reads every role in one request. It sees only refreshed data.
func (c *Client) getAll(ctx context.Context, keep func(name string) bool) (Roles, error) {
	bodies, reply, err := call[map[string]jsontext.Value](ctx, c, http.MethodGet, rolesPath, nil)
	if err != nil {
		return nil, err
	}
	if len(bodies) == 0 {
		return Roles{}, c.checkGenuine(ctx, reply)
	}
	names := slices.Collect(maps.Keys(bodies))
	// Reading any one role proves that this is a list of roles, even when none is kept.
	isReadable := func(name string) bool {
		_, err = parseRoles(bodies, []string{name})
		return err == nil
	}
	if !slices.ContainsFunc(names, isReadable) {
		return nil, reply.Unreadable(err)
	}
	roles, err := parseRoles(bodies, lists.Filter(names, keep))
	if err != nil {
		return nil, reply.Unreadable(err)
	}
	return roles, nil
}

func parseRoles(bodies map[string]jsontext.Value, names []string) (Roles, error) {
	roles := make(Roles, len(names))
	for _, name := range names {
		body, found := bodies[name]
		if !found {
			continue
		}
		document, err := jsontree.Parse(string(body))
		if err == nil {
			roles[name], err = role.ParseStored(document)
		}
		if err != nil {
			return nil, fmt.Errorf("role %q: %w", name, err)
		}
	}
	return roles, nil
}
