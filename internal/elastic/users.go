package elastic

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"slices"

	"terraform-provider-esroles/internal/lists"
)

const (
	usersPath      = "/_security/user"
	queryUsersPath = "/_security/_query/user"
)

// User is a native or a built-in user.
type User struct {
	Name                  string
	Roles                 []string
	IsDisabled, IsBuiltIn bool
	// IsAnonymous marks the user for requests without credentials. Every other user gets its roles too.
	IsAnonymous bool
}

// builtInNames are known so that the anonymous user can be told apart: it looks like them, under any name.
var builtInNames = []string{
	"elastic", "kibana", "kibana_system", "logstash_system", "beats_system", "apm_system", "remote_monitoring_user",
}

// UnreadableHoldersError says which listing could not be made, of those that show who holds what.
type UnreadableHoldersError struct {
	Listing string // such as "users"
	Cause   error
}

func (e *UnreadableHoldersError) Error() string {
	return "cannot list the " + e.Listing + ": " + e.Cause.Error()
}

func (e *UnreadableHoldersError) Unwrap() error { return e.Cause }

// VisibleUsers gives the users, sorted, even the disabled ones. Native users may be missing: see ConfirmUsers.
func (c *Client) VisibleUsers(ctx context.Context) (users []User, err error) {
	type profile struct {
		Roles    []string `json:"roles"`
		Enabled  *bool    `json:"enabled"`
		Metadata struct {
			IsReserved bool `json:"_reserved"`
		} `json:"metadata"`
	}
	all, reply, err := call[map[string]profile](ctx, c, http.MethodGet, usersPath, nil)
	if err == nil && len(all) == 0 {
		err = c.checkGenuine(ctx, reply)
	}
	for _, name := range lists.SortedKeys(all) {
		user := all[name]
		if user.Enabled == nil || user.Roles == nil {
			err = cmp.Or(err, reply.Unexpected())
			break
		}
		users = append(users, User{
			Name: name, Roles: user.Roles, IsDisabled: !*user.Enabled, IsBuiltIn: user.Metadata.IsReserved,
			IsAnonymous: user.Metadata.IsReserved && !slices.Contains(builtInNames, name),
		})
	}
	if err != nil {
		return nil, &UnreadableHoldersError{"users", err}
	}
	return users, nil
}

const droppedUsers = "the server counts %d but shows only %d, as it does when its search fails or it cannot read " +
	"a user's document. Run again. If that does not help, look for the user in the server's log, " +
	"and put it again or delete it"

// ConfirmUsers takes VisibleUsers, and gives a listing that has as many native users as the server counts.
// With an error it still gives the users that were shown, so that a guard can refuse for their sake.
func (c *Client) ConfirmUsers(ctx context.Context, users []User) ([]User, error) {
	for attempt := 0; ; attempt++ {
		shown := len(lists.Filter(users, func(user User) bool { return !user.IsBuiltIn }))
		total, err := c.confirmedCount(ctx, shown)
		switch {
		case err != nil:
		case total == 0 && c.TrustedAnEmptyAnswer():
			err = ErrUnconfirmed
		case shown >= total:
			return users, nil
		case !c.retries.Wait(ctx, attempt):
			err = fmt.Errorf(droppedUsers, total, shown)
		}
		if err != nil {
			return users, &UnreadableHoldersError{"users", err}
		}
		again, err := c.VisibleUsers(ctx)
		if err != nil {
			return users, err
		}
		users = again
	}
}

func (c *Client) confirmedCount(ctx context.Context, shown int) (int, error) {
	count := func() (int, error) { return c.countNativeUsers(ctx) }
	isProof := func(total int) bool { return total > 0 }
	if shown == 0 { // a count made before the check of recovery would leave the same doubt
		return confirm(ctx, c, shown, count, isProof)
	}
	return confirmListing(ctx, c, count, isProof)
}

func (c *Client) countNativeUsers(ctx context.Context) (int, error) {
	type count struct {
		Total *int `json:"total"`
	}
	answer, reply, err := call[count](ctx, c, http.MethodPost, queryUsersPath, []byte(`{"size":0}`))
	if err != nil {
		return 0, err
	}
	if answer.Total == nil {
		return 0, reply.Unexpected()
	}
	return *answer.Total, nil
}
