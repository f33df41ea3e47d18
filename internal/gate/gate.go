// Package gate decides whether a plan may give access: by standing approvals, codes and rules. It is pure.
package gate

import (
	"slices"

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
		switch {
		case !approval.Pattern.Matches(c.Name):
		case bodies == nil: // most items have one approval, which then needs no copy
			bodies = slices.Clip(approval.Parts)
		default:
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
	Changes effect.Changes[B]
	// Unapproved is what Gate.Unapproved gave for the Changes.
	Unapproved map[string]Refusal[B]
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

// Unapproved gives the items with gains that no standing approval allows, by name. It needs no holders.
func (g Gate[B]) Unapproved(changes effect.Changes[B], comparer effect.Comparer[B]) map[string]Refusal[B] {
	gaining := changes.Where(func(c effect.Change[B]) bool {
		return len(c.Gains) > 0 && g.ForbidWidening.Matches(c.Name)
	})
	judge := func(c effect.Change[B]) Refusal[B] { return g.judgeGains(c, comparer) }
	byName := map[string]Refusal[B]{}
	for _, refused := range work.Map(gaining, judge) {
		if len(refused.Unapproved) > 0 {
			byName[refused.Name] = refused
		}
	}
	return byName
}

func (g Gate[B]) judgeGains(change effect.Change[B], comparer effect.Comparer[B]) Refusal[B] {
	refused := Refusal[B]{Change: change}
	approvals, mayRestore := g.ApprovalsFor(change.Change), g.mayRestore(change.Change)
	if mayTurnOutApproved := change.IsPartial() && (len(approvals) > 0 || mayRestore); mayTurnOutApproved {
		return refused
	}
	refused.Unapproved = comparer.Unapproved(change, approvals, mayRestore)
	if change.LastApplied == nil || change.IsPartial() || mayRestore {
		return refused
	}
	if givenBack := comparer.GivenBack(change); len(givenBack) > 0 {
		refused.UndoesRevocation, refused.isOtherwiseApproved = true, len(refused.Unapproved) == 0
		refused.Unapproved = refused.Unapproved.And(givenBack)
	}
	return refused
}

// refusals joins the unapproved gains of each item with its lifts.
func (g Gate[B]) refusals(c Case[B]) (all []Refusal[B]) {
	for _, change := range c.Changes {
		refused := c.Unapproved[change.Name]
		refused.Change, refused.HeldLifts = change, c.Lifts[change.Name]
		refused.isOtherwiseApproved = refused.isOtherwiseApproved && len(refused.HeldLifts) == 0
		isLeftToApply := g.Unknown.Approvals.Matches(change.Name)
		if !isLeftToApply && len(refused.Unapproved)+len(refused.HeldLifts) > 0 {
			all = append(all, refused)
		}
	}
	return all
}
