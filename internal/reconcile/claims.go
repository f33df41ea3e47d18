package reconcile

import (
	"crypto/rand"
	"sync"
)

// Ticket identifies a set within one run. Terraform never tells a provider a resource's address.
type Ticket string

// claims are the sets that this run has planned.
type claims struct {
	mutex sync.Mutex
	sets  map[Ticket]Proposal
}

func newClaims() *claims { return &claims{sets: map[Ticket]Proposal{}} }

func (c *claims) stake(proposal Proposal) Ticket {
	c.mutex.Lock()
	defer c.mutex.Unlock()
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
