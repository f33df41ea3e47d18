// Package work bounds computations that can be exponential, and spreads long ones over cores. A budget
// counts steps, not time, so that a plan gives the same answer on every machine and in every process.
package work

import "errors"

// ErrTooComplex means that a computation ran out of its Budget.
var ErrTooComplex = errors.New("too complex to compare")

// Budget is a number of steps, each of some tens of nanoseconds. It is not safe for concurrent use.
type Budget struct{ steps int }

func NewBudget(steps int) *Budget { return &Budget{steps} }

// Spend takes steps from the budget, and gives ErrTooComplex once it is used up.
func (b *Budget) Spend(steps int) error {
	if b.steps -= steps; b.steps < 0 {
		return ErrTooComplex
	}
	return nil
}

// Left gives the steps that have not been spent.
func (b *Budget) Left() int { return max(b.steps, 0) }
