package reconcile

import (
	"context"
	"errors"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/wildcard"
)

// Store is where the roles of one kind are. A role that is missing from an answer does not exist.
type Store interface {
	Get(ctx context.Context, names []string) (elastic.Roles, error)
	// Survey gives the roles that are expected, most often unchanged, and the native ones that the search finds.
	Survey(ctx context.Context, expected plan.Roles, search Search) (held, found elastic.Roles, err error)
	// IsPossibleName is false of a name that would fail a whole read.
	IsPossibleName(name string) bool
	// TrustedAnEmptyAnswer reports whether some roles seemed to be missing, and that could not be confirmed.
	TrustedAnEmptyAnswer() bool

	// Write and Delete are told what the server had just now.
	Write(ctx context.Context, bodies plan.Roles, before elastic.Roles, refresh elastic.Refresh) elastic.ItemErrors
	Delete(ctx context.Context, doomed elastic.Roles, refresh elastic.Refresh) elastic.ItemErrors
	// CallToClearCaches is what a user can do if a write may have left old access cached.
	CallToClearCaches() string

	// Examine says what changes do to access, whether they can work, and whom they affect. Old may be nil.
	Examine(
		ctx context.Context, p plan.Proposal, changes plan.Changes, old *plan.Predecessor,
	) (plan.Findings, error)
}

// Search is for the names that match a pattern, but for some.
type Search struct {
	Patterns wildcard.List
	Except   []string // sorted
}

// Offline is the Store of a provider whose configuration is not known yet, once a kind has added
// its Examine. Every read gives errOffline. It has no writes, since each follows a read that succeeded.
type Offline struct{ Store }

var errOffline = errors.New("the provider's configuration is not known yet")

func (Offline) Get(context.Context, []string) (elastic.Roles, error) { return nil, errOffline }

func (Offline) Survey(context.Context, plan.Roles, Search) (_, _ elastic.Roles, _ error) {
	return nil, nil, errOffline
}

func (Offline) IsPossibleName(string) bool { return true }
