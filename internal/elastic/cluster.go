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

// Version needs the monitor privilege. Serverless has no version that says anything about its features.
func (c *Client) Version(ctx context.Context) (version role.Version, serverless bool, err error) {
	type rootAnswer struct {
		Version struct {
			Number      string `json:"number"`
			BuildFlavor string `json:"build_flavor"`
		} `json:"version"`
	}
	root, _, err := call[rootAnswer](ctx, c, http.MethodGet, "/", nil)
	if root.Version.BuildFlavor == "serverless" {
		return role.Version{}, true, err
	}
	return role.ParseVersion(root.Version.Number), false, err
}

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
