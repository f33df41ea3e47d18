// Package reconcile decides what happens to each role of a set, and carries that out
// in an order that never deletes or widens what the plan did not show.
//
// # Terms
//
// A set declares the roles in its configuration, and holds the roles in its state.
// A newcomer is a role that it declares and does not yet hold. A stray is a native
// role that its prune matches and that it does not declare. A [Change] is what one
// run does to one role, and its [Verdict] is the word for that.
//
// # A plan
//
// [Reconciler.Plan] takes three steps:
//
//   - observe does the I/O: it reads newcomers and strays, and asks the server about itself.
//   - decide is a pure function from that to a sorted list of changes.
//   - the guards are pure functions of the list. Each may add errors or warnings to a [Report].
//
// # What is remembered, and where
//
// Terraform plans in one process and applies in another, where it plans each changed set
// again and stops if the result differs. It never tells a provider a resource's address.
//
//   - [Memory] travels with one set, in Terraform's private data.
//   - holdings are the states that this process has refreshed. They heal a role that is in two.
//   - unplanned are the states that it has refreshed and not planned. One may be a tainted predecessor.
//   - claims are the sets that this process has planned. They find clashes between sets.
//   - the ledger is what this process has applied. It shields sets from each other's deletes.
//
// # A replacement, step by step
//
// Say that a set holds a and b, its configuration now declares a and c, and it is replaced.
// The old set is the predecessor, and the new one its successor.
//
//  1. Terraform plans an update, and then a create. The ticket in the memory of the first plan
//     leads the second to its predecessor, so it can check the deletion of b against the guards
//     of both. The plan's memory gets a [Successor]: the names a and c, and the new guards.
//  2. In the apply process, [Reconciler.Destroy] is given that memory. It deletes b, leaves a
//     on the server, and notes a handover in the ledger.
//  3. Terraform plans the create again, with no memory. It finds the handover by its names, so
//     it knows a as its own. If this plan fails, a is still on the server.
//  4. [Reconciler.Apply] writes c.
//
// After taint there is no update plan in step 1, so the guards first speak in step 2. If the
// successor's names or guards are unknown in step 1, step 2 deletes nothing, and step 4 deletes b.
// With create_before_destroy, steps 3 and 4 come first. The old set, now deposed, then learns
// from the ledger that a is taken, and which guards its successor has.
package reconcile
