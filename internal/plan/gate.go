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
	AllowWidening  []Approval
	AllowRestoring wildcard.List
	ApproveOnce    map[string]string // codes, by reason
}

// Approval is what the roles that match a pattern may gain.
type Approval struct {
	Pattern wildcard.Pattern
	Body    role.Role
}

// approvalsFor gives the bodies that count as approved for a change, each to be taken alone.
func (g Gate) approvalsFor(change Change) (bodies []role.Role) {
	for _, approval := range g.AllowWidening {
		if approval.Pattern.Matches(change.Name) {
			bodies = append(bodies, access.EntryByEntry(approval.Body)...)
		}
	}
	if change.LastApplied != nil && g.AllowRestoring.Matches(change.Name) {
		bodies = append(bodies, *change.LastApplied)
	}
	return bodies
}

// refusal is a role that no standing approval lets through.
type refusal struct {
	Change
	unapproved access.Reasons
	lifts      []heldLift
}

// GuardWidening puts a plan to the gate. It gives one error for all the roles
// that it stops, and otherwise the plan with the single approvals that it uses.
func GuardWidening(p Proposal, seen Observation, planned Plan, impact Impact) (Plan, diag.Problems) {
	var problems diag.Problems
	gate := p.Desired.Gate
	if lifters := gate.Lifters(planned.Changes); len(lifters) > 0 && !impact.AreHoldersKnown {
		problems.Warn("Cannot tell who holds "+countRoles(lifters)+" together with others",
			"Not all users and role mappings could be read, so the gate cannot tell whether these changes lift "+
				"the filter or the field list of another role for someone who holds both: %s. "+
				"The review names the lifts between this set's own roles.", diag.ListAtMost(diag.MostLines, lifters))
	}
	refusals := gate.refusals(p, planned.Changes, gate.findHeldLifts(planned.Changes, impact), seen.Actions)
	refusals, planned.Memory.Approved, planned.ApprovedFor = gate.approveRun(p, refusals)

	// The plan made during apply will know the rest, and comes before any write.
	isWhole := planned.IsComplete && planned.Changes.AreWhole() && len(p.Unknown.Gate) == 0
	mayBeApprovedLater := p.Unknown.ApproveOnce || !isWhole && len(gate.unspentCodes(p.Prior.Memory)) > 0
	if len(refusals) == 0 || mayBeApprovedLater {
		return planned, problems
	}
	code := nextCode(refusals, p.Prior.Memory)
	return planned, append(problems, refuseWidening(refusals, code, planned.Changes, gate, seen.Actions))
}

func (g Gate) refusals(
	p Proposal, changes Changes, lifts map[string][]heldLift, actions access.Actions,
) (all []refusal) {
	for _, change := range changes {
		refused := refusal{Change: change, lifts: lifts[change.Name]}
		if len(change.Gains) > 0 && g.ForbidWidening.Matches(change.Name) {
			approvals := g.approvalsFor(change)
			if !change.isPartial() || len(approvals) == 0 {
				refused.unapproved = change.unapproved(approvals, actions)
			}
		}
		isLeftToApply := p.Unknown.Approvals.Matches(change.Name)
		if !isLeftToApply && (len(refused.unapproved) > 0 || len(refused.lifts) > 0) {
			all = append(all, refused)
		}
	}
	return all
}

// onServer is what the role surely allows before the change. That is nothing
// if it is missing or disabled, or has keys that could restrict it.
func (c Change) onServer() role.Role {
	if c.Before == nil || !c.Before.Flags.IsEmpty() {
		return role.Role{}
	}
	return c.Before.Body
}

// baselines are what a change is judged against: first what the run would otherwise have left, and then the server.
func (c Change) baselines() []role.Role {
	switch {
	case c.IsJudgedAsNew:
		return []role.Role{{}}
	case c.KeepsOutsideEdit:
		return []role.Role{*c.LastApplied, c.onServer()}
	default:
		return []role.Role{c.onServer()}
	}
}

func (c Change) unapproved(approvals []role.Role, actions access.Actions) (reasons access.Reasons) {
	isNew := c.Verdict == Created || c.IsJudgedAsNew
	switch {
	case len(approvals) > 0:
		for _, baseline := range c.baselines() {
			reasons = reasons.And(access.Unapproved(baseline, *c.After, approvals, actions))
		}
		return reasons
	case isNew && !c.isPartial():
		return slices.Concat(c.Gains, access.Gains(role.Role{}, *c.After, actions))
	default:
		return c.Gains
	}
}

// forgetsLastApplied reports whether the configuration has come to accept a change that was made outside.
// The run must then be applied, though it writes nothing, or allow_restoring would go on covering the old role.
func (g Gate) forgetsLastApplied(state Set) bool {
	return slices.ContainsFunc(lists.SortedKeys(state.Memory.LastApplied), g.AllowRestoring.Matches)
}
