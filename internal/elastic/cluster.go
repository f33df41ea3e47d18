package elastic

import (
	"context"
	"net/http"
	"slices"

	"terraform-provider-esroles/internal/elastic/transport"
	"terraform-provider-esroles/internal/role"
)

// BuiltinPrivileges gives the privilege names that the server knows.
func (c *Client) BuiltinPrivileges(ctx context.Context) (role.Privileges, error) {
	privileges, _, err := c.builtinPrivileges(ctx)
	return privileges, err
}

func (c *Client) builtinPrivileges(ctx context.Context) (role.Privileges, transport.Answer, error) {
	privileges, reply, err := call[role.Privileges](ctx, c, http.MethodGet, "/_security/privilege/_builtin", nil)
	if err == nil && (len(privileges.Cluster) == 0 || len(privileges.Index) == 0) {
		return role.Privileges{}, reply, reply.Unexpected()
	}
	return privileges, reply, err
}

// Cluster is what a cluster says of itself.
type Cluster struct {
	Name    string `json:"cluster_name"`
	UUID    string `json:"cluster_uuid"`
	Version struct {
		Number      string `json:"number"`
		BuildFlavor string `json:"build_flavor"`
	} `json:"version"`
}

// describe needs the monitor privilege. It asks only once if it gets an answer or a refusal.
func (c *Client) describe(ctx context.Context) (Cluster, error) {
	c.description.Lock()
	defer c.description.Unlock()
	if known := &c.description; known.cluster.UUID == "" && !IsUnavailableToCaller(known.err) {
		known.cluster, _, known.err = call[Cluster](ctx, c, http.MethodGet, "/", nil)
		if known.cluster.UUID == transport.NoUUID {
			known.cluster.UUID = ""
		}
	}
	return c.description.cluster, c.description.err
}

// Version needs the monitor privilege. Serverless has no version that says anything about its features.
func (c *Client) Version(ctx context.Context) (version role.Version, serverless bool, err error) {
	cluster, err := c.describe(ctx)
	if cluster.Version.BuildFlavor == "serverless" {
		return role.Version{}, true, err
	}
	return role.ParseVersion(cluster.Version.Number), false, err
}

// Identify says which cluster this is. The UUID is empty if the account may not ask.
func (c *Client) Identify(ctx context.Context) (Cluster, error) {
	cluster, err := c.describe(ctx)
	switch {
	case IsUnavailableToCaller(err):
		return Cluster{}, nil
	case err == nil && cluster.UUID == "":
		return Cluster{}, transport.ErrNotJoined
	default:
		return cluster, err
	}
}

// IsClusterListed reports whether allowed_clusters has this cluster: with such a list, no other gets a request.
func (c *Client) IsClusterListed() bool { return c.hasAllowedClusters }

// InsufficientLicence describes the licence if it does not cover document
// and field security, and is empty otherwise. It needs the monitor privilege.
func (c *Client) InsufficientLicence(ctx context.Context) (string, error) {
	type licenceAnswer struct {
		Licence struct {
			Type   string `json:"type"`
			Status string `json:"status"`
		} `json:"license"`
	}
	result, _, err := call[licenceAnswer](ctx, c, http.MethodGet, "/_license", nil)
	switch licence := result.Licence; {
	case licence.Status == "expired":
		return "expired", err
	case slices.Contains([]string{"basic", "standard", "gold"}, licence.Type):
		return licence.Type, err
	default:
		return "", err
	}
}
