package plan

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
)

// Verdict is what one run does to one item.
type Verdict string

const (
	Created   Verdict = "created"
	Updated   Verdict = "updated"
	Noop      Verdict = "noop"
	Deleted   Verdict = "deleted"
	Released  Verdict = "released"  // dropped from the set, and left on the server
	Undecided Verdict = "undecided" // until the values are known
)

// Change is what one run does to one item.
type Change[B item.Body[B]] struct {
	Name    string
	Verdict Verdict
	// Before is the item on the server. It is nil if there is none, or it could not be looked up.
	Before *item.Stored[B]
	// After is the item as it is declared, or nil.
	After *B
	// Unknown are the places in After whose values are not known yet.
	Unknown []diag.Path
	// IsForeign means that the item exists and was not the set's: it is a takeover or a stray.
	IsForeign bool
	// IsNewToSet means that the state does not hold the item. Unlike IsForeign, it is the same in every plan of a run.
	IsNewToSet bool
	// Owner is the declaring set's. OtherOwner is the one from whom the item is taken, or to whom it is left.
	Owner, OtherOwner string
	// ChangesOnlyOwner means that the item is updated for no other reason.
	ChangesOnlyOwner bool
	// LastApplied is what the set last applied, if the item has since been changed or deleted outside Terraform.
	LastApplied *B
	// WasStray means that the item is newly declared, and that the state's prune would have deleted it.
	WasStray bool
}

// IsStray reports whether the item is deleted by prune.
func (c Change[B]) IsStray() bool { return c.IsForeign && c.After == nil }

func (c Change[B]) isTakeover() bool { return c.IsForeign && c.After != nil }

// IsEdited reports whether the run gives the item other content.
func (c Change[B]) IsEdited() bool {
	return c.Verdict == Created || c.Verdict == Updated && !c.ChangesOnlyOwner
}

// IsPartial reports whether some of the declared values are not known yet.
func (c Change[B]) IsPartial() bool { return len(c.Unknown) > 0 }

// Changes are sorted by name.
type Changes[B item.Body[B]] []Change[B]

func (changes Changes[B]) sorted() Changes[B] {
	slices.SortFunc(changes, func(a, b Change[B]) int { return strings.Compare(a.Name, b.Name) })
	return changes
}

func (changes Changes[B]) With(verdicts ...Verdict) Changes[B] {
	return lists.Filter(changes, func(c Change[B]) bool { return slices.Contains(verdicts, c.Verdict) })
}

func (changes Changes[B]) Names() []string {
	names := make([]string, len(changes))
	for i, change := range changes {
		names[i] = change.Name
	}
	return names
}

func (changes Changes[B]) Has(name string) bool {
	_, found := slices.BinarySearchFunc(changes, name, func(c Change[B], name string) int {
		return strings.Compare(c.Name, name)
	})
	return found
}

// Altering gives the changes that update or delete an item that exists.
func (changes Changes[B]) Altering() Changes[B] { return changes.With(Updated, Deleted) }

// Verdicts are those of a plan, by the item's name.
type Verdicts map[string]Verdict

func (changes Changes[B]) Verdicts() Verdicts {
	verdicts := make(Verdicts, len(changes))
	for _, change := range changes {
		verdicts[change.Name] = change.Verdict
	}
	return verdicts
}

// NamesWith gives the items that have a verdict, sorted.
func (v Verdicts) NamesWith(wanted Verdict) []string {
	return lists.Filter(lists.SortedKeys(v), func(name string) bool { return v[name] == wanted })
}
