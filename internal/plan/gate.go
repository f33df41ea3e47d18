package plan

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

// Gate is the guard against widening.
type Gate struct {
	ForbidWidening wildcard.List
	ApproveOnce    map[string]string // codes, by reason

	// Only a ROLESET has standing approvals.
	AllowWidening  []Approval
	AllowRestoring wildcard.List
}

// refusal is a role that no standing approval lets through.
type refusal struct {
	Change
	unapproved access.Reasons
	lifts      []heldLift
}

// Findings are what the judge of one kind of item says of a plan.
type Findings struct {
	// Changes have their gains and losses.
	Changes Changes
	// Problems say whether the changes can work, and whom they affect.
	Problems diag.Problems

	refusals []refusal
	judge    judge
}

// judge is what the wording of a refusal needs to know of one kind of item.
type judge interface {
	compare(before role.Stored, after role.Role) (gains, losses access.Reasons)
	standingRemedies([]refusal) (paragraphs []string)
}

// GuardWidening puts a plan to the gate. It gives one error for all the roles
// that it stops, and otherwise the plan with the single approvals that it uses.
func GuardWidening(p Proposal, planned Plan, found Findings) (Plan, diag.Problems) {
	var refusals []refusal
	refusals, planned.Memory.Approved, planned.ApprovedFor = approveRun(p, found.refusals)

	// The plan made during apply will know the rest, and comes before any write.
	isWhole := planned.IsComplete && planned.Changes.AreWhole() && len(p.Unknown.Gate) == 0
	mayBeApprovedLater := p.Unknown.ApproveOnce || !isWhole && len(p.Desired.unspentCodes(p.Prior.Memory.Spent)) > 0
	if len(refusals) == 0 || mayBeApprovedLater {
		return planned, nil
	}
	code := unspentCodesFor(refusals, p.Prior.Memory.Spent)[0]
	return planned, diag.Problems{refuseWidening(refusals, code, planned.Changes, found.judge)}
}

// mayBeUngated reports whether only an unknown part of the gate has the change judged as an outside edit.
func (c Change) mayBeUngated(unknown Unknown) bool {
	return c.KeepsOutsideEdit && unknown.Gate.Matches(c.Name)
}

// differsFromBaseline reports whether the gate has anything to judge.
func (c Change) differsFromBaseline() bool {
	return c.isEdited() || c.IsJudgedAsNew || c.KeepsOutsideEdit
}

func (c Change) isNew() bool { return c.Verdict == Created || c.IsJudgedAsNew }

// onServer is what the role surely allows before the change. That is nothing
// if it is missing or disabled, or has keys that could restrict it.
func (c Change) onServer() (body role.Role) {
	if c.Before == nil || !c.Before.Flags.IsEmpty() {
		return body
	}
	return c.Before.Body
}

// baselines are what a change is judged against: first what the run would otherwise have left, and then the server.
func (c Change) baselines() []role.Role {
	switch {
	case c.IsJudgedAsNew:
		return make([]role.Role, 1) // nothing
	case c.KeepsOutsideEdit:
		return []role.Role{*c.LastApplied, c.onServer()}
	default:
		return []role.Role{c.onServer()}
	}
}

// forgetsLastApplied reports whether the configuration has come to accept a change that was made outside.
// The run must then be applied, though it writes nothing, or allow_restoring would go on covering the old role.
func (s Set) forgetsLastApplied(state Set) bool {
	return slices.ContainsFunc(lists.SortedKeys(state.Memory.LastApplied), s.AllowRestoring.Matches)
}
