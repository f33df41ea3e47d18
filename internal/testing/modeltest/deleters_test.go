package modeltest

import (
	"slices"

	"terraform-provider-esroles/internal/lists"
)

const deletionsUnknown = "Deletions cannot be shown yet"

// deleter is a planned change that may delete a role, with the guards that bind it.
type deleter struct {
	name         string
	neverDelete  []string
	maxDeletions *int
}

// deletersOf gives the changes by which the plan showed that a role would go, or warned that it might.
func (r *run) deletersOf(name string) (deleters []deleter) {
	for _, c := range r.changes() {
		if r.showsDeletion(c, name) {
			deleters = append(deleters, r.guardsOf(c))
		}
	}
	return deleters
}

func (r *run) showsDeletion(c plannedChange, name string) bool {
	held, s := c.Change.Before.holds(name), r.config.at(c.Address)
	switch {
	case c.destroys():
		return held
	case s == nil || s.declares(name):
		return false
	case c.Change.After.Changes[name] == "deleted":
		return true
	case c.replaces() && held: // the diff of the set shows it, although changes cannot
		return true
	default:
		return s.unknown != "" && r.plan.warned(deletionsUnknown) && (held || s.matches(prune, name))
	}
}

// guardsOf reads the state when an object ends, the configuration when there is one, and so both in a replacement.
func (r *run) guardsOf(c plannedChange) deleter {
	d := deleter{name: c.Address}
	if c.Deposed != "" {
		d.name += " (deposed " + c.Deposed + ")"
	}
	if c.destroys() || c.replaces() {
		d.neverDelete, d.maxDeletions = c.Change.Before.NeverDelete, c.Change.Before.MaxDeletions
	}
	if s := r.config.at(c.Address); s != nil && r.canFindSuccessor(c, s) {
		d.neverDelete = slices.Concat(d.neverDelete, s.patterns[neverDelete])
		d.maxDeletions = lower(d.maxDeletions, s.maxDeletions)
	}
	return d
}

// canFindSuccessor is false for a deposed set that has no role in common with the configured one.
func (r *run) canFindSuccessor(c plannedChange, s *set) bool {
	return c.Deposed == "" || slices.ContainsFunc(r.stateBefore, func(o object) bool {
		return o.Deposed == c.Deposed && slices.ContainsFunc(lists.SortedKeys(s.roles), o.holds)
	})
}

// lower gives the stricter of two limits, where nil is none.
func lower(a, b *int) *int {
	if a == nil || b != nil && *b < *a {
		return b
	}
	return a
}
