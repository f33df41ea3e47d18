package plan

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/wildcard"
)

// Gate is the guard against widening.
type Gate struct {
	ForbidWidening wildcard.List
	ApproveOnce    map[string]string // codes, by reason

	// Only a role set has standing approvals.
	AllowWidening  []Approval
	AllowRestoring wildcard.List
}

// refusal is an item that no standing approval lets through.
type refusal[B item.Body[B]] struct {
	Change[B]
	unapproved access.Reasons
	lifts      []heldLift
	// undoesRevocation means that a standing approval would cover it, but the access was taken away outside Terraform.
	undoesRevocation bool
}

// Findings are what the judge of one kind of item says of a plan.
type Findings[B item.Body[B]] struct {
	// Changes have their gains and losses.
	Changes Changes[B]
	// Problems say whether the changes can work, and whom they affect.
	Problems diag.Problems
	// IsOnOtherCluster means that what the set's items lack here was never revoked.
	IsOnOtherCluster bool

	refusals []refusal[B]
	judge    judge[B]
}

func (f Findings[B]) UndoesRevocation() bool {
	return slices.ContainsFunc(f.refusals, func(r refusal[B]) bool { return r.undoesRevocation })
}

// judge is what the wording of a refusal needs to know of one kind of item.
type judge[B item.Body[B]] interface {
	GainsAndLosses(before item.Stored[B], after B) (gains, losses access.Reasons)
	StandingRemedies([]refusal[B]) (paragraphs []string)
}

// GuardWidening puts a plan to the gate. It gives one error for all the items
// that it stops, and otherwise the plan with the single approvals that it uses.
func GuardWidening[B item.Body[B]](p Proposal[B], planned Plan[B], found Findings[B]) (Plan[B], diag.Problems) {
	var refusals []refusal[B]
	refusals, planned.Memory.Approved, planned.ApprovedFor = approveRun(p, found.refusals)
	if found.IsOnOtherCluster { // not every account can tell, so this comes after all that the review depends on
		refusals = lists.Filter(refusals, func(r refusal[B]) bool { return !r.undoesRevocation })
	}

	// The plan made during apply will know the rest, and comes before any write.
	isWhole := planned.IsComplete && planned.Changes.AreWhole() && len(p.Unknown.Gate) == 0
	mayBeApprovedLater := p.Unknown.ApproveOnce || !isWhole && len(p.Desired.unspentCodes(p.Prior.Memory.Spent)) > 0
	if len(refusals) == 0 || mayBeApprovedLater {
		return planned, nil
	}
	codes := codesToOffer(refusals, p.Prior.Memory.Spent)
	return planned, diag.Problems{refuseWidening(refusals, codes, planned.Changes, found.judge)}
}

// mayBeUngated reports whether only an unknown part of the gate has the change judged as an outside edit.
func (c Change[B]) mayBeUngated(unknown Unknown) bool {
	return c.KeepsOutsideEdit && unknown.Gate.Matches(c.Name)
}

// differsFromBaseline reports whether the gate has anything to judge.
func (c Change[B]) differsFromBaseline() bool {
	return c.isEdited() || c.IsJudgedAsNew || c.KeepsOutsideEdit
}

func (c Change[B]) isNew() bool { return c.Verdict == Created || c.IsJudgedAsNew }

// onServer is what the item surely allows before the change. That is nothing
// if it is missing or disabled, or has keys that could restrict it.
func (c Change[B]) onServer() (body B) {
	if c.Before == nil || !c.Before.Flags.IsEmpty() {
		return body
	}
	return c.Before.Body
}

// baselines are what a change is judged against: first what the run would otherwise have left, and then the server.
func (c Change[B]) baselines() []B {
	switch {
	case c.IsJudgedAsNew:
		return make([]B, 1) // nothing
	case c.KeepsOutsideEdit:
		return []B{*c.LastApplied, c.onServer()}
	default:
		return []B{c.onServer()}
	}
}
