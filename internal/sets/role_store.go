package sets

import (
	"context"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/role"
)

// roleStore is a cluster's roles.
type roleStore struct{ *elastic.Client }

func (s roleStore) Get(ctx context.Context, names []string) (elastic.Roles, error) {
	return s.GetRoles(ctx, names)
}

func (s roleStore) Survey(
	ctx context.Context, expected item.Bodies[role.Role], search reconcile.Search,
) (held, found elastic.Roles, err error) {
	if held, err = s.CheckRoles(ctx, expected); err == nil {
		found, err = s.ListRoles(ctx, search.Patterns, search.Except)
	}
	return held, found, err
}

func (roleStore) IsPossibleName(name string) bool { return len(lint.Name(name)) == 0 }

func (s roleStore) Write(
	ctx context.Context, bodies item.Bodies[role.Role], before elastic.Roles, refresh elastic.Refresh,
) elastic.ItemErrors {
	return s.WriteRoles(ctx, bodies, before, refresh)
}

func (s roleStore) Delete(ctx context.Context, doomed elastic.Roles, refresh elastic.Refresh) elastic.ItemErrors {
	return s.DeleteRoles(ctx, doomed, refresh)
}

func (s roleStore) ClearCaches(ctx context.Context, names []string) error {
	return s.ClearRoleCaches(ctx, names)
}
