package elastic

import (
	"context"
	"net/http"
	"slices"
	"strings"
)

// Account is a user who has signed in.
type Account struct {
	Name  string   `json:"username"`
	Roles []string `json:"roles"`
	Realm struct {
		Name string `json:"name"`
		Type string `json:"type"`
	} `json:"lookup_realm"`
}

// IsMapped reports whether the account's roles come from role mappings.
func (a Account) IsMapped() bool {
	isInternal := strings.HasPrefix(a.Realm.Type, "_") // API keys, service accounts and anonymous access
	return !isInternal && !slices.Contains([]string{"", "native", "file", "reserved"}, a.Realm.Type)
}

// Caller gives the user that the client signs in as.
func (c *Client) Caller(ctx context.Context) (Account, error) {
	caller, _, err := call[Account](ctx, c, http.MethodGet, "/_security/_authenticate", nil)
	return caller, err
}
