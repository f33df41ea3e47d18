package elastic

import (
	"context"
	"net/http"

	"terraform-provider-esroles/internal/lists"
)

const (
	queryUsersPath = "/_security/_query/user"
	mappingsPath   = "/_security/role_mapping"
)

// Holder is a user or a role mapping, with the roles that it names.
type Holder struct {
	Name  string   `json:"username"`
	Roles []string `json:"roles"`
}

// Caller gives the user that the client signs in as.
func (c *Client) Caller(ctx context.Context) (Holder, error) {
	caller, _, err := call[Holder](ctx, c, http.MethodGet, "/_security/_authenticate", nil)
	return caller, err
}

// RoleMappings gives every role mapping, sorted, even a disabled one: it breaks too if its role
// is deleted, though only once it is enabled. Roles that come from templates cannot be seen.
func (c *Client) RoleMappings(ctx context.Context) ([]Holder, error) {
	byName, _, err := call[map[string]Holder](ctx, c, http.MethodGet, mappingsPath, nil)
	var mappings []Holder
	for _, name := range lists.SortedKeys(byName) {
		mappings = append(mappings, Holder{name, byName[name].Roles})
	}
	return mappings, err
}
