// Package effect says what a plan does to access: what each item gains and loses, and who holds it. It is pure.
package effect

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/wildcard"
	"terraform-provider-esroles/internal/work"
)

// Change is what one run does to the access of one item.
type Change[B item.Body[B]] struct {
	plan.Change[B]

	// KeepsOutsideEdit means that the item has changed outside Terraform, and is under the
	// gate. It is then also compared with LastApplied, which the run would otherwise restore.
	KeepsOutsideEdit bool

	// Gains and Losses are the reasons why the item may allow more, and less, than before.
	Gains, Losses access.Reasons
	// AlreadyLost is what the configuration takes from LastApplied, if the server has the item as it is declared.
	AlreadyLost access.Reasons
	// IsPostponed means that Gains and Losses are not known yet. The plan made
	// during apply compares the item and puts it to the gate, before any write.
	IsPostponed bool

	// MayLift means that the change could lift a filter or a field list for someone with other roles.
	// Lifts are those between two roles of the set, whoever holds them.
	MayLift bool
	Lifts   []access.Lift
}

// Changes are sorted by name.
type Changes[B item.Body[B]] []Change[B]

// Comparer compares the items of one kind.
type Comparer[B item.Body[B]] interface {
	// Compare fills in what the changes gain and lose.
	Compare(changes Changes[B]) Changes[B]
	GainsAndLosses(before item.Stored[B], after B) (gains, losses access.Reasons)
	// Unapproved gives the gains of a compared change that none of the standing approvals allows.
	// What the set last applied counts as approved too if it mayRestore.
	Unapproved(c Change[B], approvals []B, mayRestore bool) access.Reasons
	// GivenBack gives the gains that may undo a revocation: access that was
	// in LastApplied, and that has been taken away outside Terraform.
	GivenBack(c Change[B]) access.Reasons
	// Overlay gives items in the form that an estate takes.
	Overlay(items map[string]*item.Stored[B]) estate.Overlay
	// KnownActions are what application privileges stand for, as far as they were read.
	KnownActions() access.Actions
}

// Of compares the changes of a plan. It takes the patterns of the items that are or were
// under the gate, and of those that only a value that is not known yet could put there.
func Of[B item.Body[B]](planned plan.Changes[B], comparer Comparer[B], gated, maybeGated wildcard.List) Changes[B] {
	return comparer.Compare(work.Map(planned, func(p plan.Change[B]) Change[B] {
		c := Change[B]{Change: p}
		// Without the gate, a configuration that follows the server, as with ignore_changes, has nothing to apply.
		isEditedOutside := c.LastApplied != nil && c.Before != nil && c.After != nil && !c.WasStray
		if isEditedOutside {
			c.IsPostponed = maybeGated.Matches(c.Name)
			c.KeepsOutsideEdit = c.IsPostponed || gated.Matches(c.Name)
		}
		if c.Verdict == plan.Deleted {
			c.Losses = access.Reasons{access.IsDeleted}
		}
		return c
	}))
}

// Baselines are what a change is compared with: first what the run would otherwise have left, and then the server.
func (c Change[B]) Baselines() []B {
	switch {
	case c.WasStray:
		return make([]B, 1) // nothing, since prune would have deleted it
	case c.KeepsOutsideEdit:
		return []B{*c.LastApplied, c.onServer()}
	default:
		return []B{c.onServer()}
	}
}

// onServer is what the item surely allows before the change. That is nothing
// if it is missing or disabled, or has keys that could restrict it.
func (c Change[B]) onServer() (body B) {
	if c.Before == nil || !c.Before.Flags.IsEmpty() {
		return body
	}
	return c.Before.Body
}

// DiffersFromBaseline reports whether the gate has anything to judge.
func (c Change[B]) DiffersFromBaseline() bool {
	return c.IsEdited() || c.WasStray || c.KeepsOutsideEdit
}

func (c Change[B]) isNew() bool { return c.Verdict == plan.Created || c.WasStray }

// followsServer reports whether the item has changed since the set applied it, and is declared as it is now.
func (c Change[B]) followsServer() bool {
	return c.LastApplied != nil && c.After != nil && (c.Verdict == plan.Noop || c.ChangesOnlyOwner)
}

// Start gives the item as the run finds it, or nil.
func (c Change[B]) Start() *item.Stored[B] { return c.Before }

// Result gives the item as the run leaves it, or nil. One with unknown values counts as unchanged until apply.
func (c Change[B]) Result() *item.Stored[B] {
	switch {
	case c.Verdict == plan.Deleted:
		return nil
	case c.IsEdited() && !c.IsPartial():
		return &item.Stored[B]{Body: *c.After}
	default:
		return c.Before
	}
}

// AltersAccess is false of an item that is left as it is, or of which only the description or metadata changes.
func (c Change[B]) AltersAccess() bool {
	switch result := c.Result(); {
	case result == c.Before:
		return false
	case result == nil, c.Before == nil, len(c.Gains)+len(c.Losses) > 0:
		return true
	default: // an edit that means the same alone may still end or begin a lift
		return result.Body.AccessKey() != c.Before.Body.AccessKey()
	}
}

// Items gives each item in one of its states, by name.
func (changes Changes[B]) Items(state func(Change[B]) *item.Stored[B]) map[string]*item.Stored[B] {
	items := make(map[string]*item.Stored[B], len(changes))
	for _, c := range changes {
		items[c.Name] = state(c)
	}
	return items
}

// Where makes no copy if all pass, as they often do in a large plan. So its result must not be changed.
func (changes Changes[B]) Where(test func(Change[B]) bool) Changes[B] {
	if lists.All(changes, test) {
		return slices.Clip(changes)
	}
	return lists.Filter(changes, test)
}

func (changes Changes[B]) With(verdicts ...plan.Verdict) Changes[B] {
	return changes.Where(func(c Change[B]) bool { return slices.Contains(verdicts, c.Verdict) })
}

// MayBeWritten gives the changes that send an item to the server, or might once their values are known.
func (changes Changes[B]) MayBeWritten() Changes[B] {
	return changes.With(plan.Created, plan.Updated, plan.Undecided)
}

func (changes Changes[B]) Widened() Changes[B] {
	return changes.Where(func(c Change[B]) bool { return len(c.Gains) > 0 })
}

// Narrowed leaves out the changes with unknown values, which wait for the plan made during apply.
func (changes Changes[B]) Narrowed() Changes[B] {
	return changes.Where(func(c Change[B]) bool { return len(c.Losses) > 0 && !c.IsPartial() })
}

func (changes Changes[B]) Names() []string {
	return work.Map(changes, func(c Change[B]) string { return c.Name })
}

// AreCompared reports whether every item has its verdict, and its gains and losses.
func (changes Changes[B]) AreCompared() bool {
	return lists.All(changes, func(c Change[B]) bool { return c.Verdict != plan.Undecided && !c.IsPostponed })
}

// AreWhole reports whether every item has been compared, and has all its values.
func (changes Changes[B]) AreWhole() bool {
	return changes.AreCompared() && !slices.ContainsFunc(changes, Change[B].IsPartial)
}
