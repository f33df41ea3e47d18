package reconcile

import (
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// decide gives each role its verdict. Until the strays are known, it lists the declared roles only.
func decide(p Proposal, seen observation) Changes {
	var changes Changes = work.Map(lists.SortedKeys(p.Desired.Roles), func(name string) Change {
		return decideDeclared(name, p, seen)
	})
	if !seen.straysKnown {
		return changes.sorted()
	}
	changes = append(changes, decideDropped(p.Prior, p.Desired.has, p.Desired.Protection)...)
	for name, stray := range seen.strays {
		if p.Desired.prunes(name) && !p.Prior.has(name) {
			before := &role.Stored{Role: stray}
			changes = append(changes, Change{Name: name, Verdict: Deleted, Before: before, IsForeign: true})
		}
	}
	return changes.sorted()
}

func decideDeclared(name string, p Proposal, seen observation) Change {
	change := Change{Name: name, Before: p.Prior.stored(name), After: new(p.Desired.Roles[name])}
	change.IsPartial = p.Unknown.Bodies[name]
	// The plan of a replacement that is made during apply could not know it.
	if !p.IsCreate {
		change.LastApplied = p.Prior.Memory.lastApplied(name)
	}
	if change.Before == nil {
		existing, lookedUp := seen.newcomers[name]
		if !lookedUp {
			return change
		}
		change.Before, change.IsForeign = existing, existing != nil && !seen.ours[name]
	}
	switch {
	case change.Before == nil:
		change.Verdict = Created
	case change.IsPartial:
		change.Verdict = Undecided
	case role.Same(change.Before.Role, *change.After):
		change.Verdict = Noop
	default:
		change.Verdict = Updated
	}
	return change
}

// decideDropped gives the changes of the roles that a state holds and that are not kept.
func decideDropped(state Set, isKept func(name string) bool, protection Protection) Changes {
	var changes Changes
	for name := range state.Roles {
		if isKept(name) {
			continue
		}
		change := Change{Name: name, Verdict: Deleted, Before: state.stored(name)}
		change.LastApplied = state.Memory.lastApplied(name)
		if protection.NeverDelete.Matches(name) {
			change.Verdict = Released
		}
		changes = append(changes, change)
	}
	return changes.sorted()
}
