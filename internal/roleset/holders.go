package roleset

import (
	"context"
	"fmt"
	"slices"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"

	"terraform-provider-esroles/internal/role"

	"terraform-provider-esroles/internal/work"
)

// holders are the users of some roles, and all role mappings.
type holders struct {
	users    map[string]elastic.RoleUsers
	mappings []elastic.Holder
}

// readHolders gives what it has found, with errors too.
func (s *store) readHolders(ctx context.Context, roles []string) (holders, []error) {
	var h holders
	errs := work.All(
		func() (err error) { h.users, err = s.UsersHolding(ctx, roles); return err },
		func() (err error) { h.mappings, err = s.RoleMappings(ctx); return err },
	)
	return h, errs
}

func (h holders) byRole() map[string]plan.Holders {
	byRole := map[string]plan.Holders{}
	for name, found := range h.users {
		ofRole := plan.Holders{MayHaveMoreUsers: found.IsPartial}
		for _, user := range found.Users {
			ofRole.Users = append(ofRole.Users, user.Name)
		}
		byRole[name] = ofRole
	}
	for _, mapping := range h.mappings {
		for _, name := range lists.SortedSet(mapping.Roles) {
			ofRole := byRole[name]
			ofRole.Mappings = append(ofRole.Mappings, mapping.Name)
			byRole[name] = ofRole
		}
	}
	return byRole
}

func (h holders) areWhole(roles []string) bool {
	return !slices.ContainsFunc(roles, func(name string) bool { return h.users[name].IsPartial })
}

// combinations gives those who hold one of the roles, which are sorted, together with another.
func (h holders) combinations(roles []string) (all []plan.Combination) {
	isAsked := func(name string) bool { return lists.HasSorted(roles, name) }
	add := func(kind string, holders []elastic.Holder) {
		for _, holder := range holders {
			held := lists.SortedSet(holder.Roles)
			if !holder.IsDisabled && len(held) > 1 && slices.ContainsFunc(held, isAsked) {
				all = append(all, plan.Combination{Holder: fmt.Sprintf("%s %q", kind, holder.Name), Roles: held})
			}
		}
	}
	for _, name := range roles {
		add("user", h.users[name].Users)
	}
	add("role mapping", h.mappings)
	return lists.DistinctBy(all, func(c plan.Combination) string { return c.Holder })
}

// readOtherRoles reads the roles that are held together with the set's own. One that is disabled counts as missing.
func (s *store) readOtherRoles(
	ctx context.Context, held []plan.Combination, own plan.RoleChanges,
) (plan.Bodies[role.Role], error) {
	var names []string
	for _, combination := range held {
		names = append(names, combination.Roles...)
	}
	isOther := func(name string) bool { return !own.Has(name) && lint.CanBeRead(name) }
	stored, err := s.GetRoles(ctx, lists.Filter(lists.SortedSet(names), isOther))
	roles := plan.Bodies[role.Role]{}
	for name, other := range stored {
		if !other.Disabled {
			roles[name] = other.Body
		}
	}
	return roles, err
}
