package elastic

import (
	"cmp"
	"context"
	"net/http"
	"slices"

	"terraform-provider-esroles/internal/work"
)

// builtInNames are known so that the anonymous user can be told apart: it looks like them, under any name.
var builtInNames = []string{
	"elastic", "kibana", "kibana_system", "logstash_system", "beats_system", "apm_system", "remote_monitoring_user",
}

// Users gives the native and the built-in users, sorted, even the disabled ones.
func (c *Client) Users(ctx context.Context) ([]Holder, error) {
	var native []listedUser
	var users []Holder
	err := cmp.Or(work.All(
		func() (err error) { native, err = c.nativeUsers(ctx); return err },
		func() (err error) { users, err = c.builtInUsers(ctx); return err },
	)...)
	if err != nil {
		return nil, &UnreadableHoldersError{"users", err}
	}
	for _, user := range native {
		users = append(users, user.holder())
	}
	slices.SortFunc(users, func(a, b Holder) int { return cmp.Compare(a.Name, b.Name) })
	return users, nil
}

// builtInUsers ignores the native users in the answer, since the server leaves them out if its search fails.
func (c *Client) builtInUsers(ctx context.Context) (users []Holder, err error) {
	type profile struct {
		Roles    []string `json:"roles"`
		Enabled  bool     `json:"enabled"`
		Metadata struct {
			IsReserved bool `json:"_reserved"`
		} `json:"metadata"`
	}
	all, _, err := call[map[string]profile](ctx, c, http.MethodGet, "/_security/user", nil)
	for name, user := range all {
		if user.Metadata.IsReserved {
			users = append(users, Holder{
				Name: name, Roles: user.Roles, IsDisabled: !user.Enabled,
				IsAnonymous: !slices.Contains(builtInNames, name),
			})
		}
	}
	return users, err
}
