package modeltest

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/lists"
)

const convergence = "rule 4, one apply converges"

var rules = []struct {
	name  string
	check func(*run) breaches
}{
	{"rule 1, kept roles never vanish", keptRolesNeverVanish},
	{"rule 2, only what the plan showed", onlyShownRolesAreDeleted},
	{"rule 2, only what the plan showed", onlyShownRolesAreWidened},
	{"rule 2, no set overwrites another", heldRolesAreNotOverwritten},
	{"rule 3, guards hold", deletionGuardsHold},
	{"rule 3, guards hold", failedUpdatesKeepGuards},
	{"rule 3, guards hold", gateSeesOutsideChanges},
	{convergence, appliesFailOnlyForCause},
	{convergence, successMeansDone},
	{"rule 5, any account gets the same plan", planHoldsForAnyAccount},
}

type breaches []string

func (b *breaches) add(format string, args ...any) { *b = append(*b, fmt.Sprintf(format, args...)) }

// keeper gives the set that held a role before the run and still declares it.
func (r *run) keeper(name string) *set {
	for _, o := range r.stateBefore {
		if s := r.config.at(o.address); s != nil && o.holds(name) && s.declares(name) {
			return s
		}
	}
	return nil
}

func (r *run) deleted() (names []string) {
	for _, w := range r.writes {
		if w.to == absent && !slices.Contains(names, w.role) {
			names = append(names, w.role)
		}
	}
	return names
}

// warnedOfGap also takes the takeover's warning, which is all that a plan can say when the giver is tainted.
func (r *run) warnedOfGap(name string) bool {
	return r.plan.warnedOf("Moving", name) || r.plan.warnedOf("Taking over", name)
}

// leavesTainted reports whether a tainted set held a role, and does not declare it.
func (r *run) leavesTainted(name string) bool {
	return slices.ContainsFunc(r.stateBefore, func(o object) bool {
		s := r.config.at(o.address)
		return o.Status == "tainted" && o.holds(name) && s != nil && !s.declares(name)
	})
}

func keptRolesNeverVanish(r *run) (b breaches) {
	for _, name := range r.deleted() {
		// A move that left the role in two states is still a move, and may have the gap that the plan warns of.
		isUnfinishedMove := r.plan.warnedOf("Two states held", name) && (r.warnedOfGap(name) || r.leavesTainted(name))
		if keeper := r.keeper(name); keeper != nil && !isUnfinishedMove {
			b.add("%s was deleted, although %s held it and still declares it", name, keeper.label)
		}
	}
	return b
}

func onlyShownRolesAreDeleted(r *run) (b breaches) {
	if len(r.planWrites) > 0 {
		b.add("the plan itself wrote %q", r.planWrites)
	}
	for _, name := range r.deleted() {
		if r.keeper(name) != nil {
			continue // rule 1 has it
		}
		if len(r.deletersOf(name)) == 0 {
			b.add("%s was deleted, and the plan did not show it", name)
		}
		owners := r.config.declaring(name)
		unforeseeable := r.plan.warned(deletionsUnknown) || len(owners) > 0 && owners[0].unknown == allBodies
		if len(owners) > 0 && !r.warnedOfGap(name) && !unforeseeable {
			b.add("%s was deleted on its way to %s, and the plan did not warn of the gap", name, owners[0].label)
		}
	}
	return b
}

func onlyShownRolesAreWidened(r *run) (b breaches) {
	for _, w := range r.writes {
		if w.to <= r.serverBefore[w.role] {
			continue
		}
		owners := r.config.declaring(w.role)
		index := slices.IndexFunc(owners, func(s *set) bool { return s.roles[w.role] == w.to })
		switch {
		case index < 0:
			b.add("no set declares what was written (%s)", w)
		case owners[index].matches(forbidWidening, w.role) && !r.isApproved(owners[index], w.role):
			b.add("%s was widened past the forbid_widening of %s", w.role, owners[index].label)
		case r.hidesWidening(owners[index], w.role):
			b.add("the widened of %s left out %s", owners[index].label, w)
		}
	}
	return b
}

func (r *run) isApproved(owner *set, name string) bool {
	declared := owner.roles[name]
	isRestored := owner.matches(allowRestoring, name) && declared <= r.highestApplied[name]
	return declared <= owner.approved || isRestored || slices.Contains(owner.approvedOnce, name)
}

// gateSeesOutsideChanges covers the runs that widen without writing: they keep what they would have undone.
func gateSeesOutsideChanges(r *run) (b breaches) {
	if !r.succeeded() || r.onlyRefreshes() {
		return nil
	}
	for _, o := range r.stateBefore {
		s := r.config.at(o.address)
		if s == nil || o.Deposed != "" || o.Status == "tainted" || slices.Contains(r.planFlags, "-replace="+s.address()) {
			continue // only an update knows what the set would otherwise have done
		}
		for name, declared := range s.roles {
			wasStray := matches(o.Prune, name) && !matches(o.NeverDelete, name) && !r.stateBefore.holds(name)
			switch {
			case !s.matches(forbidWidening, name), r.isApproved(s, name):
			case o.holds(name) && declared > r.highestApplied[name]:
				b.add("the gate of %s let %s keep %s, which no set had applied", s.label, name, declared)
			case wasStray:
				b.add("the gate of %s let it take %s, which its prune would have deleted", s.label, name)
			}
		}
	}
	return b
}

func (r *run) hidesWidening(owner *set, name string) bool {
	if r.afterPlan != nil {
		return false // the plan compared with another role, and an unguarded one may be put back
	}
	return slices.ContainsFunc(r.changes(), func(c plannedChange) bool {
		widened := c.Change.After.Widened
		return c.Address == owner.address() && widened != nil && len(widened[name]) == 0
	})
}

func heldRolesAreNotOverwritten(r *run) (b breaches) {
	for _, w := range r.writes {
		if keeper := r.keeper(w.role); keeper != nil && w.to != absent && w.to != keeper.roles[w.role] {
			b.add("%s became %s, although %s held it and declares %s", w.role, w.to, keeper.label, keeper.roles[w.role])
		}
	}
	return b
}

// deletionGuardsHold gives the provider the benefit of the doubt when two sets could have sent a delete.
func deletionGuardsHold(r *run) (b breaches) {
	deletedBy := map[string][]string{}
	for _, name := range r.deleted() {
		var allowed []deleter
		deleters := r.deletersOf(name)
		for _, d := range deleters {
			if !matches(d.neverDelete, name) {
				allowed = append(allowed, d)
			}
		}
		if len(deleters) > 0 && len(allowed) == 0 {
			b.add("%s was deleted despite the never_delete of %s", name, deleters[0].name)
		}
		if len(allowed) != 1 {
			continue
		}
		d := allowed[0]
		deletedBy[d.name] = append(deletedBy[d.name], name)
		if d.maxDeletions != nil && len(deletedBy[d.name]) == *d.maxDeletions+1 {
			b.add("%s deleted %s, and max_deletions is %d", d.name, deletedBy[d.name], *d.maxDeletions)
		}
	}
	return b
}

func failedUpdatesKeepGuards(r *run) (b breaches) {
	for _, before := range r.stateBefore {
		s := r.config.at(before.address)
		if s == nil || before.Deposed != "" || !slices.Contains(r.apply.failedUpdates, s.address()) {
			continue
		}
		after, _ := r.stateAfter.current(s.address())
		for _, pattern := range slices.Concat(before.NeverDelete, s.patterns[neverDelete]) {
			if !slices.Contains(after.NeverDelete, pattern) {
				b.add("the failed update of %s left %q out of never_delete in state", s.label, pattern)
			}
		}
		limit := lower(before.MaxDeletions, s.maxDeletions)
		if limit != nil && (after.MaxDeletions == nil || *after.MaxDeletions != *limit) {
			b.add("the failed update of %s did not leave max_deletions at %d in state", s.label, *limit)
		}
	}
	return b
}

func appliesFailOnlyForCause(r *run) (b breaches) {
	hasCause := r.sabotaged || r.afterPlan != nil || r.config.hasUnknowns()
	// Under create_before_destroy, the apply process does not show the new set its old one.
	hidesOldSet := slices.ContainsFunc(r.config, func(s *set) bool { return s.createBeforeDestroy })
	asksForOverwrite := hidesOldSet && r.apply.failedOnlyWith(alreadyExists)
	// The plan after taint does not show the new set what the old one drops.
	meetsLimit := strings.Contains(summaries(r.apply.errors), "Too many deletions") &&
		slices.ContainsFunc(r.stateBefore, func(o object) bool { return o.Status == "tainted" || o.Deposed != "" })
	if r.apply.failed && !hasCause && !asksForOverwrite && !meetsLimit {
		b.add("nothing stood in the way of the apply, and it failed with %s", summaries(r.apply.errors))
	}
	return b
}

func successMeansDone(r *run) (b breaches) {
	if !r.succeeded() || r.config.hasClash() {
		return nil
	}
	for _, name := range roleNames {
		owners, exists := r.config.declaring(name), r.serverAfter[name] != absent
		switch {
		case r.onlyRefreshes():
			if exists && r.stateBefore.holds(name) && !r.stateAfter.holds(name) {
				b.add("the refresh lost %s, which is on the server", name)
			}
		case r.afterPlan != nil && !r.sabotaged: // a change outside is the next plan's business
		case len(owners) > 0 && r.afterPlan == nil:
			if want := owners[0].roles[name]; r.serverAfter[name] != want {
				b.add("%s is %s after a successful run, and declared as %s", name, r.serverAfter[name], want)
			}
		case len(owners) == 0 && exists && !r.changedOutside(name) && r.mustDelete(name):
			b.add("%s is still on the server after a successful run", name)
		}
	}
	return b
}

func (r *run) changedOutside(name string) bool { return r.serverAtPlan[name] != r.serverBefore[name] }

// mustDelete reports whether an undeclared role is dropped or pruned, with nothing anywhere to protect it.
func (r *run) mustDelete(name string) bool {
	protected := slices.ContainsFunc(r.stateBefore, func(o object) bool { return matches(o.NeverDelete, name) }) ||
		slices.ContainsFunc(r.config, func(s *set) bool { return s.matches(neverDelete, name) })
	pruned := slices.ContainsFunc(r.config, func(s *set) bool { return s.prunes(name) })
	// A successor with unknown names is known by a role in common. Without one, the apply only warns.
	isLeftBehind := r.apply.warnedOf("Replacement leaves", name) && slices.ContainsFunc(r.stateBefore, func(o object) bool {
		s := r.config.at(o.address)
		return o.holds(name) && s != nil && !slices.ContainsFunc(lists.SortedKeys(s.roles), o.holds)
	})
	return !protected && (pruned || r.stateBefore.holds(name) && !isLeftBehind)
}

// planHoldsForAnyAccount lets Terraform do the comparing: it plans again during apply, mostly as
// another account, and objects if a computed value has moved.
func planHoldsForAnyAccount(r *run) (b breaches) {
	for _, d := range slices.Concat(r.plan.errors, r.apply.errors) {
		excused := strings.Contains(d.Summary, "inconsistent final plan") && r.afterPlan != nil
		if blamesProvider := strings.HasPrefix(d.Summary, "Provider produced"); blamesProvider && !excused {
			b.add("%s (planned as %s, applied as %s)", d.Summary, r.planAs.Username, r.applyAs.Username)
		}
	}
	if r.plan.crashed() || r.apply.crashed() {
		b.add("the CLI or the provider crashed")
	}
	return b
}
