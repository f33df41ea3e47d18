package elastic

import (
	"context"
	"net/http"
)

// Privileges are the privilege names that a server knows.
type Privileges struct {
	Cluster       []string `json:"cluster"`
	Index         []string `json:"index"`
	RemoteCluster []string `json:"remote_cluster"` // nil before 8.15
}

func (c *Client) BuiltinPrivileges(ctx context.Context) (Privileges, error) {
	privileges, reply, err := call[Privileges](ctx, c, http.MethodGet, "/_security/privilege/_builtin", nil)
	if err == nil && (len(privileges.Cluster) == 0 || len(privileges.Index) == 0) {
		err = c.unexpected(reply)
	}
	return privileges, err
}
