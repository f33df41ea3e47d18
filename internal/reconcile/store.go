package reconcile

import (
	"context"
	"errors"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/wildcard"
)

// Store is where the items of one kind are. An item that is missing from an answer does not exist.
type Store[B item.Body[B]] interface {
	Get(ctx context.Context, names []string) (item.Listing[B], error)
	// Survey gives the items that are expected, most often unchanged, and the native ones that the search finds.
	Survey(ctx context.Context, expected item.Bodies[B], search Search) (held, found item.Listing[B], err error)
	// IsPossibleName is false of a name that would fail a whole read.
	IsPossibleName(name string) bool
	// TrustedAnEmptyAnswer reports whether some items seemed to be missing, and that could not be confirmed.
	TrustedAnEmptyAnswer() bool

	// Write and Delete are told what the server had just now.
	Write(
		ctx context.Context, bodies item.Bodies[B], before item.Listing[B], refresh elastic.Refresh,
	) elastic.ItemErrors
	Delete(ctx context.Context, doomed item.Listing[B], refresh elastic.Refresh) elastic.ItemErrors
	// ClearCaches makes every node forget what it has cached of some items. With no names, it is all of them.
	ClearCaches(ctx context.Context, names []string) error

	Identify(ctx context.Context) (elastic.Cluster, error)
	IsClusterListed() bool
}

// Search is for the names that match a pattern, but for some.
type Search struct {
	Patterns wildcard.List
	Except   []string // sorted
}

// Offline is the Store of a provider whose configuration is not known yet.
// Every read gives errOffline. It has no writes, since each follows a read that succeeded.
type Offline[B item.Body[B]] struct{ Store[B] }

var errOffline = errors.New("the provider's configuration is not known yet")

func (Offline[B]) Get(context.Context, []string) (item.Listing[B], error) { return nil, errOffline }

func (Offline[B]) Survey(context.Context, item.Bodies[B], Search) (_, _ item.Listing[B], _ error) {
	return nil, nil, errOffline
}

func (Offline[B]) IsPossibleName(string) bool { return true }

func (Offline[B]) Identify(context.Context) (elastic.Cluster, error) { return elastic.Cluster{}, nil }
