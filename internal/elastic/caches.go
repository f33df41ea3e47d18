package elastic

import (
	"context"
	"fmt"
	"net/http"
	"slices"
)

// The node that takes a write clears the other nodes' caches afterwards. It may die first, and it does not say when
// a node has failed to. So a write is in force only after one of these calls has succeeded.

// everything stands for all roles, or all realms.
const everything = "*"

// ClearRoleCaches makes every node forget what it has cached of some roles. With no names, it is all roles.
func (c *Client) ClearRoleCaches(ctx context.Context, names []string) error {
	path := rolesPath + "/" + everything
	if fitInOnePath := len(c.fitInPaths(names)) == 1 && !slices.ContainsFunc(names, needsSearch); fitInOnePath {
		path = rolePath(names...)
	}
	return c.clearCaches(ctx, path)
}

// ClearRealmCaches makes every node forget which roles the mappings gave to those who have signed in.
func (c *Client) ClearRealmCaches(ctx context.Context) error {
	return c.clearCaches(ctx, "/_security/realm/"+everything)
}

// NodesFailedError means that some nodes of the cluster did not clear their caches.
type NodesFailedError struct{ Failed, Total int }

func (e *NodesFailedError) Error() string {
	return fmt.Sprintf("%d of %d nodes did not clear their caches", e.Failed, e.Total)
}

func (c *Client) clearCaches(ctx context.Context, path string) error {
	type cleared struct {
		Nodes struct {
			Total  int `json:"total"`
			Failed int `json:"failed"`
		} `json:"_nodes"`
	}
	for attempt := 0; ; attempt++ {
		answer, reply, err := call[cleared](ctx, c, http.MethodPost, path+"/_clear_cache", nil)
		switch nodes := answer.Nodes; {
		case IsNotOnServerless(err): // its caches are not the customer's to clear
			return nil
		case err != nil:
			return err
		case nodes.Total == 0:
			return reply.Unexpected()
		case nodes.Failed == 0:
			return nil
		case !c.retries.Wait(ctx, attempt): // a node that has died soon leaves the cluster
			return &NodesFailedError{nodes.Failed, nodes.Total}
		}
	}
}
