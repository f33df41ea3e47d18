package roleset

import (
	"context"
	"fmt"
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
)

// holders are the users of some roles, and all role mappings.
type holders struct {
	users    map[string]elastic.RoleUsers
	mappings elastic.Mappings
}

// mappings spends the requests that confirm an empty answer only where the gate depends on it.
func (s *store) mappings(ctx context.Context, isForGate bool) (elastic.Mappings, error) {
	if isForGate {
		return s.ListMappings(ctx)
	}
	return s.VisibleMappings(ctx)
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
	// A disabled mapping counts: it breaks too if its role is deleted, though only once it is enabled.
	for _, mappingName := range lists.SortedKeys(h.mappings) {
		for _, name := range lists.SortedSet(h.mappings[mappingName].Body.Roles) {
			ofRole := byRole[name]
			ofRole.Mappings = append(ofRole.Mappings, mappingName)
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
	if len(roles) == 0 {
		return nil
	}
	isAsked := func(name string) bool { return lists.HasSorted(roles, name) }
	for _, name := range roles {
		for _, user := range h.users[name].Users {
			if !user.IsDisabled {
				all = append(all, plan.Combination{
					Holder: fmt.Sprintf("user %q", user.Name), Roles: lists.SortedSet(user.Roles),
				})
			}
		}
	}
	all = lists.Filter(append(all, h.peopleOfMappings()...), func(c plan.Combination) bool {
		return len(c.Roles) > 1 && slices.ContainsFunc(c.Roles, isAsked)
	})
	return lists.DistinctBy(all, func(c plan.Combination) string { return c.Holder })
}

// peopleOfMappings gives each enabled mapping with its own roles, and those of the mappings that its people match too.
func (h holders) peopleOfMappings() (all []plan.Combination) {
	const mostNamed = 3
	bodies := h.mappings.Bodies()
	alsoMatched := mapping.AlsoMatched(bodies)
	for _, name := range lists.SortedKeys(alsoMatched) {
		held := lists.SortedSet(bodies[name].Roles)
		var adding []string
		for _, other := range alsoMatched[name] {
			if together := lists.SortedSet(held, bodies[other].Roles); len(together) > len(held) {
				held, adding = together, append(adding, other)
			}
		}
		holder := fmt.Sprintf("role mapping %q", name)
		if len(adding) > 0 {
			holder += " (whose people also match " + diag.ListAtMost(mostNamed, adding) + ")"
		}
		all = append(all, plan.Combination{Holder: holder, Roles: held})
	}
	return all
}

// apiKeys asks once in a process.
func (s *store) apiKeys(ctx context.Context) ([]plan.APIKey, error) {
	s.keysOnce.Do(func() {
		var listed []elastic.APIKey
		listed, s.keysErr = s.VisibleAPIKeys(ctx)
		for _, key := range listed {
			s.keys = append(s.keys, plan.APIKey{ID: key.ID, Name: key.Name, Owner: key.Owner, Roles: key.LimitedBy})
		}
	})
	return s.keys, s.keysErr
}

// readOtherRoles reads the roles that are held together with the set's own. One that is disabled counts as missing.
func (s *store) readOtherRoles(
	ctx context.Context, held []plan.Combination, own plan.RoleChanges,
) (item.Bodies[role.Role], error) {
	var names []string
	for _, combination := range held {
		names = append(names, combination.Roles...)
	}
	isOther := func(name string) bool { return !own.Has(name) && lint.CanBeRead(name) }
	stored, err := s.GetRoles(ctx, lists.Filter(lists.SortedSet(names), isOther))
	roles := item.Bodies[role.Role]{}
	for name, other := range stored {
		if !other.Disabled {
			roles[name] = other.Body
		}
	}
	return roles, err
}
