package reconcile

import (
	"context"
	"maps"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// sendAndResend writes or deletes roles, and then again those that an HTTP 500 has left as they were.
// A role that was written despite the 500, or that someone else has changed, keeps its failure.
func (a *applier) sendAndResend(
	ctx context.Context, names []string, send func(names []string) elastic.RoleErrors,
) elastic.RoleErrors {
	roleErrors := send(names)
	for attempt := 0; ; attempt++ {
		names = lists.Filter(names, func(name string) bool { return elastic.IsInternalError(roleErrors[name]) })
		if len(names) == 0 || !a.client.WaitToRetry(ctx, attempt) {
			return roleErrors
		}
		// The read follows the wait, so that it sees what others did during it.
		now, err := a.client.GetRoles(ctx, names)
		if err != nil {
			return roleErrors
		}
		names = lists.Filter(names, func(name string) bool { return isUnchanged(name, a.before, now) })
		for _, name := range names {
			delete(roleErrors, name)
		}
		maps.Copy(roleErrors, send(names))
	}
}

func isUnchanged(name string, before, after elastic.Roles) bool {
	old, existed := before[name]
	now, exists := after[name]
	if !existed || !exists {
		return existed == exists
	}
	return role.Same(old.Role, now.Role) && old.Marks.Equal(now.Marks)
}
