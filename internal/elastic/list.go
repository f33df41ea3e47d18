package elastic

import (
	"context"
	"maps"

	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

// ListRoles gives the native roles whose names match, apart from those in except. The
// server does the selecting where it can. A listing sees a write only after a refresh.
func (c *Client) ListRoles(ctx context.Context, patterns wildcard.List, except []string) (Roles, error) {
	if len(patterns) == 0 {
		return Roles{}, nil
	}
	excepted := isAmong(except)
	keep := func(name string) bool { return patterns.Matches(name) && !excepted(name) }
	searchExcept := func(names []string) (Roles, error) {
		selection := func(part wildcard.List) query { return matching(part, names) }
		return search(ctx, c, patterns, maxPatterns, selection, keep)
	}
	list := func() (Roles, error) {
		roles, err := searchExcept(except)
		if isTooLarge(err) && len(except) > 0 { // exceptions cannot be split, so keep alone applies them
			roles, err = searchExcept(nil)
		}
		maps.DeleteFunc(roles, func(_ string, stored role.Stored) bool { return stored.IsBuiltIn() })
		return roles, err
	}
	if len(except) > 0 {
		// This is a search for strays. None is the usual answer, and a false one deletes nothing.
		return list()
	}
	return c.confirmListing(ctx, list)
}

// ListRolesWithBuiltIn downloads every role, since the query API has the built-in ones only from 8.18.
func (c *Client) ListRolesWithBuiltIn(ctx context.Context, patterns wildcard.List) (Roles, error) {
	if len(patterns) == 0 {
		return Roles{}, nil
	}
	return c.confirmListing(ctx, func() (Roles, error) { return c.getAll(ctx, patterns.Matches) })
}
