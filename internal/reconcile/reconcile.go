// Package reconcile is the I/O around a plan: it refreshes, plans, applies, destroys and imports
// a set, in an order that never deletes or widens what the plan did not show.
package reconcile

import (
	"context"
	"errors"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/run"
	"terraform-provider-esroles/internal/wildcard"
)

// Reconciler serves all the sets of one provider configuration, in one process.
type Reconciler struct {
	store Store
	run   *run.Run
}

func New(store Store, run *run.Run) *Reconciler { return &Reconciler{store, run} }

// Store is where the roles are. A role that is missing from an answer does not exist.
type Store interface {
	GetRoles(ctx context.Context, names []string) (elastic.Roles, error)
	// CheckRoles is GetRoles for roles that are expected not to have changed.
	CheckRoles(ctx context.Context, expected map[string]role.Role) (elastic.Roles, error)
	ListRoles(ctx context.Context, patterns wildcard.List, except []string) (elastic.Roles, error)
	// TrustedAnEmptyAnswer reports whether some roles seemed to be missing, and that could not be confirmed.
	TrustedAnEmptyAnswer() bool

	WriteRoles(context.Context, map[string]role.Role, elastic.Roles, elastic.Refresh) elastic.ItemErrors
	DeleteRoles(context.Context, elastic.Roles, elastic.Refresh) elastic.ItemErrors

	Actions(context.Context, access.PrivilegeNames) (access.Actions, error)
	// Impact also finds who holds the lifters together with other roles.
	Impact(ctx context.Context, changes plan.Changes, lifters []string) plan.Impact
}

// Offline is the Store of a provider whose configuration is not known yet. Every read gives errOffline.
// It has no writes, since each write follows a read that succeeded.
type Offline struct{ Store }

var errOffline = errors.New("the provider's configuration is not known yet")

func (Offline) GetRoles(context.Context, []string) (elastic.Roles, error) { return nil, errOffline }

func (Offline) CheckRoles(context.Context, map[string]role.Role) (elastic.Roles, error) {
	return nil, errOffline
}

func (Offline) ListRoles(context.Context, wildcard.List, []string) (elastic.Roles, error) {
	return nil, errOffline
}

func (Offline) Actions(context.Context, access.PrivilegeNames) (access.Actions, error) {
	return nil, errOffline
}

func (Offline) Impact(context.Context, plan.Changes, []string) plan.Impact { return plan.Impact{} }

func cannotRead(err error) (problems diag.Problems) {
	if errors.Is(err, errOffline) {
		problems.Fail(diag.Place{}, "Provider not configured",
			"The provider's configuration is not known yet. Apply what it depends on first, with -target.")
	} else {
		problems.Fail(diag.Place{}, "Cannot read roles", "%s\n\nNothing was changed.", elastic.Explain(err))
	}
	return problems
}

func countRoles(names []string) string { return diag.Count(len(names), "role") }

func bodies(stored elastic.Roles) plan.Roles {
	roles := make(plan.Roles, len(stored))
	for name, s := range stored {
		roles[name] = s.Body
	}
	return roles
}

// isPossibleName spares the server a name that would fail the whole read.
func isPossibleName(name string) bool { return len(lint.Name(name)) == 0 }
