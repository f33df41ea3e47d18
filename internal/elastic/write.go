package elastic

import (
	"context"
	"errors"
	"net/http"
	"slices"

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

// RoleErrors holds an error for each role that a write did not confirm. Roles that failed together
// share one. An error does not prove that nothing was written: only a read does.
type RoleErrors map[string]error

func (e RoleErrors) addAll(names []string, err error) {
	for _, name := range names {
		e[name] = err
	}
}

// take removes the roles that failed with target, and gives them sorted.
func (e RoleErrors) take(target error) []string {
	var names []string
	for name, err := range e {
		if errors.Is(err, target) {
			names = append(names, name)
			delete(e, name)
		}
	}
	slices.Sort(names)
	return names
}

// MergeRoles writes roles in bulk where the server can. A bulk put
// keeps some things that a role has dropped: see role.MergeKeepsRemoved.
func (c *Client) MergeRoles(ctx context.Context, roles map[string]role.Role, refresh Refresh) RoleErrors {
	bodies := encode(roles)
	return c.inBulk(ctx, lists.SortedKeys(roles), bulkWrite{
		method:  http.MethodPost,
		refresh: refresh,
		open:    `{"roles":{`,
		item:    func(name string) string { return quote(name) + ":" + bodies[name] },
		close:   `}}`,
		single:  func(name string) error { return c.putOne(ctx, name, bodies[name], refresh) },
	})
}

// ReplaceRoles writes each role with a request of its own, which replaces it as a whole.
func (c *Client) ReplaceRoles(ctx context.Context, roles map[string]role.Role, refresh Refresh) RoleErrors {
	bodies := encode(roles)
	return c.oneByOne(ctx, lists.SortedKeys(roles), func(name string) error {
		return c.putOne(ctx, name, bodies[name], refresh)
	})
}

// DeleteRoles deletes roles, in bulk where the server can. A missing role counts as deleted.
func (c *Client) DeleteRoles(ctx context.Context, names []string, refresh Refresh) RoleErrors {
	write := bulkWrite{
		method:  http.MethodDelete,
		refresh: refresh,
		open:    `{"names":[`,
		item:    quote,
		close:   `]}`,
		single:  func(name string) error { return c.deleteOne(ctx, name, refresh) },
	}
	return c.confirmDeletion(ctx, names, func(names []string) RoleErrors { return c.inBulk(ctx, names, write) })
}

func encode(roles map[string]role.Role) map[string]string {
	bodies := role.EncodeAll(roles)
	for name, body := range bodies {
		bodies[name] = withoutStandIns(body)
	}
	return bodies
}

func quote(name string) string { return jsontree.NewString(name).String() }
