package reconcile

import (
	"sync"

	"terraform-provider-esroles/internal/lists"
)

// claims are the sets that this process has planned. They come in any order,
// so a clash is reported by whichever of its two sets comes second.
type claims struct {
	mutex sync.Mutex
	sets  map[Ticket]claim
}

// claim is what one set's plan means for the others.
type claim struct {
	Proposal
	// kept are the roles that the set has already, and still declares or may turn out to.
	kept []string
	// dropped are the set's own roles that it deletes.
	dropped []string
}

func newClaim(p Proposal, old *predecessor, changes Changes) claim {
	c := claim{Proposal: p}
	for _, change := range changes {
		switch {
		case change.After != nil && change.Before != nil:
			c.kept = append(c.kept, change.Name)
		case change.Verdict == Deleted && (p.Prior.has(change.Name) || old.held(change.Name)):
			c.dropped = append(c.dropped, change.Name)
		}
	}
	if p.Unknown.Names {
		c.kept = lists.SortedSet(c.kept, lists.SortedKeys(p.Prior.Roles), lists.SortedKeys(p.Prior.Memory.Yielded))
		if old != nil {
			c.kept = lists.SortedSet(c.kept, lists.SortedKeys(old.Roles))
		}
	}
	return c
}

func (c *claims) stateOf(ticket Ticket) (state Set, found bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	earlier, found := c.sets[ticket]
	return earlier.Prior, found
}

func (c *claims) isDeclared(name string) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for _, set := range c.sets {
		if set.Desired.has(name) {
			return true
		}
	}
	return false
}

// add records a set in place of any earlier plan of it, and reports its clashes with the others.
func (c *claims) add(ticket Ticket, added claim, announceMoves bool) Report {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	var found clashes
	for otherTicket, other := range c.sets {
		if otherTicket != ticket {
			found.between(added, other)
			found.between(other, added)
		}
	}
	c.sets[ticket] = added
	if !announceMoves {
		found.moved = nil
	}
	return found.report()
}

// clashes are roles that two sets have plans for.
type clashes struct {
	declaredTwice []string
	pruned        []string
	mayBePruned   []string
	mayBeTaken    []string
	heldTwice     []string
	moved         []string
}

// between adds what the rival would do to the owner's roles.
func (c *clashes) between(owner, rival claim) {
	for name := range owner.Desired.Roles {
		if rival.Desired.has(name) {
			c.declaredTwice = append(c.declaredTwice, name)
		}
		if rival.surelyPrunes(name) {
			c.pruned = append(c.pruned, name)
		}
	}
	// Only the plan process sees every set, so what unknown values could do must be refused here.
	for _, name := range owner.kept {
		isReported := owner.Desired.has(name) && rival.surelyPrunes(name)
		switch {
		case isReported, rival.Desired.has(name):
		case rival.mayPrune(name):
			c.mayBePruned = append(c.mayBePruned, name)
		case rival.Unknown.Names && rival.mayOverwrite(name):
			c.mayBeTaken = append(c.mayBeTaken, name)
		}
	}
	for _, name := range lists.Filter(rival.dropped, owner.Desired.has) {
		if owner.Prior.has(name) {
			c.heldTwice = append(c.heldTwice, name)
		} else {
			c.moved = append(c.moved, name)
		}
	}
}

func (c claim) surelyPrunes(name string) bool {
	return c.Desired.prunes(name) && !c.Unknown.NeverDelete
}

func (c claim) mayPrune(name string) bool {
	mayMatch := c.Desired.Prune.Matches(name) || c.Unknown.Prune.Matches(name)
	return mayMatch && !c.Desired.NeverDelete.Matches(name)
}

func (c clashes) report() (report Report) {
	for _, clash := range []struct {
		names []string
		add   func([]string)
	}{
		{c.declaredTwice, report.declaredTwice},
		{c.pruned, report.prunedByAnother},
		{c.mayBePruned, report.mayBePrunedByAnother},
		{c.mayBeTaken, report.mayBeOverwrittenByAnother},
		{c.heldTwice, report.heldTwice},
		{c.moved, report.moving},
	} {
		if len(clash.names) > 0 {
			clash.add(lists.SortedSet(clash.names))
		}
	}
	return report
}
