// Package reconcile decides what happens to each role of a set, and carries that out
// in an order that never deletes or widens what the plan did not show.
package reconcile

import (
	"maps"
	"slices"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

// Verdict is what one run does to one role.
type Verdict string

const (
	Created   Verdict = "created"
	Updated   Verdict = "updated"
	Noop      Verdict = "noop"
	Deleted   Verdict = "deleted"
	Released  Verdict = "released" // dropped from the set, and left on the server
	Undecided Verdict = ""         // until the values are known
)

// Roles are role bodies by name.
type Roles map[string]role.Role

// Set is a role set as a configuration declares it, or as state records it.
type Set struct {
	Roles   Roles
	Refresh elastic.Refresh

	Overwrite, Prune, NeverDelete, ForbidWidening wildcard.List
	MaxDeletions                                  *int // nil for no limit

	// Strays are the roles that Prune matched at the last refresh.
	Strays []string
}

func (s Set) holds(name string) bool {
	_, found := s.Roles[name]
	return found
}

// Reconciler serves all the sets of one provider configuration, for one run.
type Reconciler struct {
	client *elastic.Client
	ledger *ledger
	claims *claims
	facts  facts
}

// New gives a Reconciler. The client is nil while the provider's configuration is unknown.
func New(client *elastic.Client) *Reconciler {
	return &Reconciler{client: client, ledger: newLedger(), claims: newClaims()}
}

func (r *Reconciler) connected() bool { return r.client != nil }

func sortedKeys[M ~map[string]V, V any](m M) []string { return slices.Sorted(maps.Keys(m)) }

// namesWith gives the roles that have a verdict, sorted.
func namesWith(verdicts map[string]Verdict, wanted Verdict) []string {
	return slices.DeleteFunc(sortedKeys(verdicts), func(name string) bool { return verdicts[name] != wanted })
}
