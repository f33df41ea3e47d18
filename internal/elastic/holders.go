package elastic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"

	"github.com/go-json-experiment/json"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/wildcard"
)

// A holder that is overlooked makes a role look unused, and someone may then delete it.
// So the listings in this file are complete, or they are errors.

// Holders are the enabled native users and role mappings, and the roles that there are to hold.
type Holders struct {
	Users, Mappings   map[string][]string // the names of the roles, by holder
	TemplatedMappings []string            // sorted; their roles are chosen at sign-in
	templated         []mapping.Mapping

	Roles Roles // native and built-in
}

// UnreadableHoldersError says which listing Holders could not make.
type UnreadableHoldersError struct {
	Listing string // such as "users"
	Cause   error
}

func (e *UnreadableHoldersError) Error() string {
	return "cannot list the " + e.Listing + ": " + e.Cause.Error()
}

func (e *UnreadableHoldersError) Unwrap() error { return e.Cause }

const droppedUsers = "the server counts %d but shows only %d, as it does when it cannot read a user's document. " +
	"Look for that user in the server's log, and put it again or delete it"

var (
	errUsersChanged = errors.New("their number kept changing between two pages. " +
		"Run again when no users are being added or deleted, and no node is restarting")
	errUnconfirmed = errors.New("the server lists none, as a restarting node would, and a call that tells the two " +
		"apart is refused: GET /_security/settings or GET /_security/user/NAMES. Have any proxy pass that call on")
)

// Holders needs only read_security.
func (c *Client) Holders(ctx context.Context) (Holders, error) {
	users, err := c.nativeUsers(ctx)
	if err != nil {
		return Holders{}, &UnreadableHoldersError{"users", err}
	}
	mappings, err := c.ListMappings(ctx)
	if err := cmp.Or(err, c.checkConfirmed(HasNative(mappings))); err != nil {
		return Holders{}, &UnreadableHoldersError{"role mappings", err}
	}
	roles, err := c.ListRolesWithBuiltIn(ctx, wildcard.Everything)
	if err := cmp.Or(err, c.checkConfirmed(HasNative(roles))); err != nil {
		return Holders{}, &UnreadableHoldersError{"roles", err}
	}

	holders := Holders{Users: map[string][]string{}, Mappings: map[string][]string{}, Roles: roles}
	for _, user := range users {
		if *user.Enabled {
			holders.Users[user.Name] = user.Roles
		}
	}
	for _, name := range lists.SortedKeys(mappings) {
		switch body := mappings[name].Body; {
		case !body.Enabled:
		case len(body.Templates) > 0:
			holders.TemplatedMappings = append(holders.TemplatedMappings, name)
			holders.templated = append(holders.templated, body)
		default:
			holders.Mappings[name] = body.Roles
		}
	}
	return holders, nil
}

func (c *Client) nativeUsers(ctx context.Context) ([]listedUser, error) {
	isAnyone := func(users []listedUser) bool { return len(users) > 0 }
	users, err := confirmListing(ctx, c, func() ([]listedUser, error) { return c.allUsers(ctx) }, isAnyone)
	return users, cmp.Or(err, c.checkConfirmed(isAnyone(users)))
}

// checkConfirmed refuses a listing without anything native, if that had to be taken on trust.
func (c *Client) checkConfirmed(hasNative bool) error {
	if !hasNative && c.TrustedAnEmptyAnswer() {
		return errUnconfirmed
	}
	return nil
}

// Unused gives the native roles that no holder names, sorted.
func (h Holders) Unused() []string {
	isHeld := isAmong(h.held())
	isUnused := func(name string) bool { return !isHeld(name) && !h.Roles[name].Body.IsBuiltIn() }
	return lists.Filter(lists.SortedKeys(h.Roles), isUnused)
}

// MaybeTemplated gives those of the Unused roles whose names a template could produce.
func (h Holders) MaybeTemplated() []string {
	return lists.Filter(h.Unused(), func(name string) bool {
		return slices.ContainsFunc(h.templated, func(m mapping.Mapping) bool { return m.CouldGive(name) })
	})
}

// Missing gives the names that are held but that no role has, sorted.
func (h Holders) Missing() []string { return lists.Filter(h.held(), h.Roles.Lacks) }

func (h Holders) held() []string {
	ofUsers, ofMappings := slices.Collect(maps.Values(h.Users)), slices.Collect(maps.Values(h.Mappings))
	return lists.SortedSet(slices.Concat(ofUsers, ofMappings)...)
}

// listedUser is a user as the server lists it.
type listedUser struct {
	Holder
	Enabled *bool `json:"enabled"`
}

func (u listedUser) holder() Holder {
	return Holder{Name: u.Name, Roles: u.Roles, IsDisabled: !*u.Enabled}
}

// allUsers starts again if the users change under it, since the query API has no point in time.
func (c *Client) allUsers(ctx context.Context) ([]listedUser, error) {
	for attempt := 0; ; attempt++ {
		users, err := c.pageThroughUsers(ctx)
		if !errors.Is(err, errUsersChanged) || !c.retries.Wait(ctx, attempt) {
			return users, err
		}
	}
}

// pageThroughUsers goes on until a page is empty: the server drops unreadable users
// after it cuts a page, so a short one need not be the last.
func (c *Client) pageThroughUsers(ctx context.Context) (users []listedUser, err error) {
	page, total, err := c.usersAfter(ctx, query{}, "")
	for err == nil && len(page) > 0 {
		users = append(users, page...)
		var totalNow int
		page, totalNow, err = c.usersAfter(ctx, query{}, page[len(page)-1].Name)
		if err == nil && totalNow != total {
			err = errUsersChanged
		}
	}
	if err != nil {
		return nil, err
	}
	if len(users) < total {
		return nil, fmt.Errorf(droppedUsers, total, len(users))
	}
	return users, nil
}

// usersAfter gives the page that follows a username, or the first page for "". The total counts all pages.
func (c *Client) usersAfter(
	ctx context.Context, selection query, last string,
) (users []listedUser, total int, err error) {
	request := searchRequest{Query: selection, Size: pageSize, Sort: []string{"username"}}
	if last != "" {
		request.SearchAfter = []string{last}
	}
	body, err := json.Marshal(request)
	if err != nil {
		return nil, 0, err
	}
	type usersPage struct {
		Total *int         `json:"total"`
		Count int          `json:"count"`
		Users []listedUser `json:"users"`
	}
	page, reply, err := call[usersPage](ctx, c, http.MethodPost, queryUsersPath, body)
	if err != nil {
		return nil, 0, err
	}
	if page.Total == nil || page.Users == nil || page.Count != len(page.Users) {
		return nil, 0, reply.Unexpected()
	}
	for _, user := range page.Users {
		// A page that does not move on would be asked for without end.
		if movesOn := user.Name > last; !movesOn || user.Enabled == nil || user.Roles == nil {
			return nil, 0, reply.Unexpected()
		}
		last = user.Name
	}
	return page.Users, *page.Total, nil
}
