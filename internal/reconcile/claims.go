package reconcile

import (
	"crypto/rand"
	"slices"
	"sync"
)

// Ticket identifies a set within one run. Terraform never tells a provider a resource's address.
type Ticket string

// claims are the sets that this run has planned. They come in any
// order, so a clash is reported by whichever of its two sets comes second.
type claims struct {
	mutex sync.Mutex
	sets  map[Ticket]Proposal
}

func newClaims() *claims { return &claims{sets: map[Ticket]Proposal{}} }

// stake records a set, and reports its clashes with the others.
func (c *claims) stake(proposal Proposal, report *Report) Ticket {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	var twice, pruned, dropped []string
	for _, other := range c.sets {
		twice = append(twice, proposal.declaredWhere(other.Desired.holds)...)
		for _, pair := range [][2]Proposal{{proposal, other}, {other, proposal}} {
			owner, rival := pair[0], pair[1]
			pruned = append(pruned, owner.declaredWhere(rival.Desired.prunes)...)
			// A set with no changes takes no part in apply, so the ledger could not shield its roles.
			dropped = append(dropped, owner.declaredWhere(func(name string) bool { return rival.deletes(name) && owner.Prior.holds(name) })...)
		}
	}
	report.addClash(twice, "Role declared by two sets", "Two sets of this provider configuration declare %s. Remove each from one of them.")
	report.addClash(pruned, "Role declared by one set and pruned by another", "One set declares %s, which the prune of another would delete. "+
		"Narrow that prune, or add the names to that set's never_delete.")
	report.addClash(dropped, "Role deleted by one set and held by another", "The state of two sets holds %s, and one of them would delete it. "+
		"Add the names to that set's never_delete. If it is being destroyed, take it out of state with a removed block or state rm instead.")

	ticket := Ticket(rand.Text())
	c.sets[ticket] = proposal
	return ticket
}

func (c *claims) withdraw(ticket Ticket) Proposal {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	defer delete(c.sets, ticket)
	return c.sets[ticket]
}

func (p Proposal) declaredWhere(test func(name string) bool) (names []string) {
	for name := range p.Desired.Roles {
		if test(name) {
			names = append(names, name)
		}
	}
	return names
}

func (r *Report) addClash(names []string, summary, format string) {
	if len(names) > 0 {
		slices.Sort(names)
		r.Fail(Place{}, summary, format, quoted(slices.Compact(names)))
	}
}
