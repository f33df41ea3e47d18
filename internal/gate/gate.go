// Package gate decides whether a plan may give access: by standing approvals, codes and rules. It is pure.
package gate

import (
	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/wildcard"
	"terraform-provider-esroles/internal/work"
)

// Gate is the known part of a set's guards against widening.
type Gate[B item.Body[B]] struct {
	ForbidWidening wildcard.List
	ApproveOnce    map[string]string // codes, by reason
	AllowWidening  []Approval[B]
	AllowRestoring wildcard.List
	ForbidAccess   []AccessRule // only a role set has these

	Unknown Unknown
}

// Unknown is what the configuration of a gate does not say until apply.
type Unknown struct {
	ForbidWidening wildcard.List // matches all that its unknown patterns could
	Approvals      wildcard.List // matches the items that an unknown standing approval could be for
	ApproveOnce    bool
}

// Approval is what the items that match a pattern may gain. Each of its Parts is taken alone.
type Approval[B item.Body[B]] struct {
	Pattern wildcard.Pattern
	Parts   []B
}

// ApprovalsFor gives the standing approvals of a change, each to be taken alone.
func (g Gate[B]) ApprovalsFor(c plan.Change[B]) (bodies []B) {
	for _, approval := range g.AllowWidening {
		if approval.Pattern.Matches(c.Name) {
			bodies = append(bodies, approval.Parts...)
		}
	}
	return bodies
}

func (g Gate[B]) mayRestore(c plan.Change[B]) bool {
	return c.LastApplied != nil && g.AllowRestoring.Matches(c.Name)
}

// Case is a plan that is put to the gate.
type Case[B item.Body[B]] struct {
	Changes  effect.Changes[B]
	Comparer effect.Comparer[B]
	// Lifts are those that the gate does not let through, by the item that brings them about.
	Lifts  map[string][]Lift
	Memory plan.Memory[B]

	IsCreate, IsComplete bool
	// IsOnOtherCluster means that what the set's items lack here was never revoked.
	IsOnOtherCluster bool
}

// Refusal is an item that no standing approval lets through.
type Refusal[B item.Body[B]] struct {
	effect.Change[B]
	Unapproved access.Reasons
	HeldLifts  []Lift
	// UndoesRevocation means that it gives back access that was taken away outside Terraform.
	UndoesRevocation bool
	// isOtherwiseApproved means that it is refused for nothing else.
	isOtherwiseApproved bool
}

// Decision is the gate's answer.
type Decision[B item.Body[B]] struct {
	// Refusals stop the plan. An entry of approve_once with the value Codes would let them through.
	Refusals []Refusal[B]
	Codes    string

	// Approved are the items that pass by a code, and ApprovedFor the reasons of the entries that they use.
	Approved    map[string]plan.Approved
	ApprovedFor []string
	// NeedCodes are the items that only a code lets through, whether they have one or not. They are sorted.
	NeedCodes []string
}

// Judge puts a plan to the gate.
func (g Gate[B]) Judge(c Case[B]) (decision Decision[B]) {
	refusals := g.refusals(c)
	decision.NeedCodes = work.Map(refusals, func(r Refusal[B]) string { return r.Name })
	refusals, approved := g.passByCodes(refusals, c.Memory, c.IsCreate)
	decision.Approved, decision.ApprovedFor = approved, g.reasonsOf(approved)
	if c.IsOnOtherCluster { // not every account can tell, so this comes after all that the review depends on
		refusals = lists.Filter(refusals, func(r Refusal[B]) bool { return !r.isOtherwiseApproved })
	}

	// The plan made during apply will know the rest, and comes before any write.
	isWhole := c.IsComplete && c.Changes.AreWhole() && len(g.Unknown.ForbidWidening) == 0
	mayBeApprovedLater := g.Unknown.ApproveOnce || !isWhole && len(g.unspentCodes(c.Memory.Spent)) > 0
	if len(refusals) > 0 && !mayBeApprovedLater {
		decision.Refusals, decision.Codes = refusals, codesToOffer(refusals, c.Memory.Spent)
	}
	return decision
}

func (g Gate[B]) refusals(c Case[B]) []Refusal[B] {
	judged := work.Map(c.Changes, func(change effect.Change[B]) Refusal[B] {
		refused := Refusal[B]{Change: change, HeldLifts: c.Lifts[change.Name]}
		if len(change.Gains) == 0 || !g.ForbidWidening.Matches(change.Name) {
			return refused
		}
		approvals, mayRestore := g.ApprovalsFor(change.Change), g.mayRestore(change.Change)
		if mayTurnOutApproved := change.IsPartial() && (len(approvals) > 0 || mayRestore); mayTurnOutApproved {
			return refused
		}

		refused.Unapproved = c.Comparer.Unapproved(change, approvals, mayRestore)
		if change.LastApplied == nil || change.IsPartial() || mayRestore {
			return refused
		}
		if givenBack := c.Comparer.GivenBack(change); len(givenBack) > 0 {
			refused.UndoesRevocation = true
			refused.isOtherwiseApproved = len(refused.Unapproved) == 0 && len(refused.HeldLifts) == 0
			refused.Unapproved = refused.Unapproved.And(givenBack)
		}
		return refused
	})

	return lists.Filter(judged, func(refused Refusal[B]) bool {
		isLeftToApply := g.Unknown.Approvals.Matches(refused.Name)
		return !isLeftToApply && (len(refused.Unapproved) > 0 || len(refused.HeldLifts) > 0)
	})
}
