package elastic

import (
	"context"
	"fmt"
	"net/http"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/role"
)

// This file reads what gives access, and is in no plain listing of roles or mappings.

// ServiceAccounts gives the role of each, by the account's name. It gives nil if the server does not show them.
func (c *Client) ServiceAccounts(ctx context.Context) (map[string]role.Role, error) {
	type account struct {
		Role jsontext.Value `json:"role_descriptor"`
	}
	accounts, reply, err := call[map[string]account](ctx, c, http.MethodGet, "/_security/service", nil)
	if err != nil || len(accounts) == 0 {
		return nil, FirstFault(err)
	}
	roles := map[string]role.Role{}
	for name, account := range accounts {
		if roles[name], err = parseBody(account.Role); err != nil {
			return nil, reply.Unreadable(fmt.Errorf("service account %q: %w", name, err))
		}
	}
	return roles, nil
}

// ImpliedReads gives the application entries of each role that has any, with the index entries that the server adds
// for them. Only 9.5 and later add any, for some of Kibana's privileges.
func (c *Client) ImpliedReads(ctx context.Context) (implied []role.Role, err error) {
	const path = rolesPath + "?include_implicit=true"
	bodies, reply, err := call[map[string]jsontext.Value](ctx, c, http.MethodGet, path, nil)
	if isBadRequest(err) && reasonMentions(err, "include_implicit") {
		return nil, nil
	}
	for _, name := range lists.SortedKeys(bodies) {
		var marks struct {
			Applications []struct{} `json:"applications"`
			Indices      []struct {
				IsImplied bool `json:"implicitly_granted"`
			} `json:"indices"`
		}
		if err := json.Unmarshal(bodies[name], &marks, jsontext.AllowInvalidUTF8(true)); err != nil {
			return nil, reply.Unreadable(err)
		}
		if len(marks.Applications) == 0 {
			continue
		}
		body, err := parseBody(bodies[name])
		if err != nil || len(body.Indices) != len(marks.Indices) {
			return nil, reply.Unreadable(err)
		}
		found := role.Role{Applications: body.Applications}
		for i, entry := range body.Indices {
			if marks.Indices[i].IsImplied {
				found.Indices = append(found.Indices, entry)
			}
		}
		implied = append(implied, found)
	}
	return implied, err
}

// The patches of 8.15 from this one on apply the operator's mappings, but may leave them out of the listing.
var firstToHideMappings = role.Version{Major: 8, Minor: 15, Patch: 3}

// HiddenMappings gives the operator's mappings on a version that may hide them. They have no names there, so they are
// numbered.
func (c *Client) HiddenMappings(ctx context.Context) (Mappings, error) {
	version, _, err := c.Version(ctx)
	if IsUnavailableToCaller(err) {
		return nil, c.doubtAboutHiddenMappings(ctx)
	}
	if !version.AtLeast(firstToHideMappings) || version.AtLeast(role.Version{Major: 8, Minor: 16}) {
		return nil, err
	}
	const path = "/_cluster/state/metadata?filter_path=metadata.role_mappings"
	state, reply, err := call[jsontext.Value](ctx, c, http.MethodGet, path, nil)
	if err != nil {
		return nil, err
	}
	document, err := jsontree.Parse(string(state))
	if err != nil {
		return nil, reply.Unreadable(err)
	}
	hidden := Mappings{}
	for i, body := range document.Get("metadata", "role_mappings", "role_mappings").Items {
		if hidden[fmt.Sprint(i+1, "-read-only-operator-mapping")], err = mapping.ParseStored(body); err != nil {
			return nil, reply.Unreadable(err)
		}
	}
	return hidden, nil
}

// doubtAboutHiddenMappings is for an account that may not ask for the version. Only 8.15 and 8.16 have exactly one
// privilege for remote clusters.
func (c *Client) doubtAboutHiddenMappings(ctx context.Context) error {
	privileges, err := c.BuiltinPrivileges(ctx)
	if len(privileges.RemoteCluster) != 1 {
		return FirstFault(err)
	}
	return &PartialViewError{"operator mappings", "This server may be an 8.15 that applies them without listing " +
		"them. To see them, the account needs the cluster privilege monitor."}
}
