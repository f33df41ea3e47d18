package elastic

import (
	"context"
	"net/http"
)

// PartialViewError means that the server would show the account only a part of a listing, and not say so.
type PartialViewError struct{ Listing, Remedy string }

func (e *PartialViewError) Error() string { return "the account may not list all " + e.Listing }

// ownPrivileges are those of the account that decide how much of a listing it is shown.
type ownPrivileges struct {
	Cluster map[string]bool            `json:"cluster"`
	Index   map[string]map[string]bool `json:"index"`
}

const ownPrivilegesQuestion = `{"cluster":["read_security","manage_api_key"],` +
	`"index":[{"names":["*"],"privileges":["view_index_metadata"]}]}`

func (c *Client) ownPrivileges(ctx context.Context) (ownPrivileges, error) {
	const path = "/_security/user/_has_privileges"
	own, reply, err := call[ownPrivileges](ctx, c, http.MethodPost, path, []byte(ownPrivilegesQuestion))
	if err == nil && own.Cluster == nil {
		err = reply.Unexpected()
	}
	return own, err
}

func (p ownPrivileges) seesAllKeys() bool {
	return p.Cluster["read_security"] || p.Cluster["manage_api_key"]
}

func (p ownPrivileges) seesAllIndices() bool { return p.Index["*"]["view_index_metadata"] }
