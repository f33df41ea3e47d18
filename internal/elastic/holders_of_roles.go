package elastic

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/lists"
)

const queryUsersPath = "/_security/_query/user"

// Holder is a user, with the roles that it names.
type Holder struct {
	Name  string   `json:"username"`
	Roles []string `json:"roles"`
	// IsDisabled is not set by Caller.
	IsDisabled bool `json:"-"`
	// IsAnonymous marks the user for requests without credentials. Every other user gets its roles too.
	IsAnonymous bool `json:"-"`
}

// Account is a user who has signed in.
type Account struct {
	Holder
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

const (
	// countedPages are read for every role. Later pages ask only about the roles that nobody holds so far.
	countedPages = 10
	maxUserPages = 50
)

var errTooManyUsers = errors.New("so many users hold the roles to be deleted or widened that not all were read, " +
	"and more of those roles may be in use than are listed. Change fewer roles in one run to see them all")

// RoleUsers are the native users that hold one role, even the disabled ones.
type RoleUsers struct {
	Users     []Holder // sorted
	IsPartial bool     // there may be more
}

// UsersHolding gives the users of each of the roles that has any. With an error, it gives those that it found.
func (c *Client) UsersHolding(ctx context.Context, roles []string) (map[string]RoleUsers, error) {
	byRole := map[string]RoleUsers{}
	err := inParts(roles, maxValues, func(part []string) error {
		found, finished, err := c.findUsers(ctx, part)
		isFinished := isAmong(finished)
		for _, role := range part {
			if len(found[role]) > 0 {
				byRole[role] = RoleUsers{Users: found[role], IsPartial: !isFinished(role)}
			}
		}
		return err
	})
	return byRole, err
}

// findUsers gives the users by role, and the roles for which it has read them all.
func (c *Client) findUsers(
	ctx context.Context, roles []string,
) (found map[string][]Holder, finished []string, err error) {
	found = map[string][]Holder{}
	last, seen := "", 0
	for pages := range maxUserPages {
		if pages >= countedPages {
			roles = lists.Filter(roles, func(role string) bool { return len(found[role]) == 0 })
			seen = 0 // none of the users so far holds one of these
		}
		if len(roles) == 0 {
			return found, nil, nil
		}
		users, total, err := c.usersAfter(ctx, query{Terms: map[string][]string{"roles": roles}}, last)
		if err != nil {
			return found, nil, err
		}
		isAsked := isAmong(roles)
		for _, user := range users {
			for _, role := range lists.Filter(lists.SortedSet(user.Roles), isAsked) {
				found[role] = append(found[role], user.holder())
			}
			last = user.Name
		}
		if seen += len(users); seen >= total || len(users) == 0 {
			return found, roles, nil
		}
	}
	return found, nil, errTooManyUsers
}
