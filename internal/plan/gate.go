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
}

// Approval is what the roles that match a pattern may gain.
type Approval struct {
	Pattern wildcard.Pattern
	Body    role.Role
}

// approvalsFor gives the bodies that count as approved for a change.
func (g Gate) approvalsFor(change Change) (bodies []role.Role) {
	for _, approval := range g.AllowWidening {
		if approval.Pattern.Matches(change.Name) {
			bodies = append(bodies, approval.Body)
		}
	}
	if change.LastApplied != nil && g.AllowRestoring.Matches(change.Name) {
		bodies = append(bodies, *change.LastApplied)
	}
	return bodies
}

// without gives the gate less the approval whose key is just this name, which a pasted one would replace.
func (g Gate) without(name string) Gate {
	hasOtherKey := func(a Approval) bool { return !slices.Equal(a.Pattern, wildcard.Literal(name)) }
	g.AllowWidening = lists.Filter(g.AllowWidening, hasOtherKey)
	return g
}

// refusal is a role that the gate stops, with the way to let it through: restoring, or else an approval.
type refusal struct {
	Change
	unapproved access.Reasons
	isRestore  bool
	approval   role.Role
}

// guardWidening gives one error for all the roles that it stops.
func guardWidening(changes Changes, p Proposal, actions access.Actions) diag.Problems {
	gate := p.Desired.Gate
	var refusals []refusal
	for _, change := range changes.Widened() {
		if !gate.ForbidWidening.Matches(change.Name) {
			continue
		}
		approvals := gate.approvalsFor(change)
		// The plan made during apply will know the rest, and comes before any write.
		if p.Unknown.Approvals.Matches(change.Name) || change.isPartial() && len(approvals) > 0 {
			continue
		}
		refused := refusal{Change: change, unapproved: change.unapproved(approvals, actions)}
		if len(refused.unapproved) == 0 {
			continue
		}
		if change.LastApplied != nil {
			restored := append(approvals, *change.LastApplied)
			refused.isRestore = change.isPartial() || len(change.unapproved(restored, actions)) == 0
		}
		if !refused.isRestore && !change.isPartial() {
			others := gate.without(change.Name).approvalsFor(change)
			refused.approval = access.ProposeApproval(change.baseline(), *change.After, others, actions)
		}
		refusals = append(refusals, refused)
	}
	if len(refusals) == 0 {
		return nil
	}
	return wideningRefused(refusals, changes, gate, actions)
}

// baseline is what the role surely allows before the change. That is nothing
// if it is missing or disabled, or has keys that could restrict it.
func (c Change) baseline() role.Role {
	if c.Before == nil || !c.Before.Marks.IsEmpty() {
		return role.Role{}
	}
	return c.Before.Role
}

func (c Change) unapproved(approvals []role.Role, actions access.Actions) access.Reasons {
	switch {
	case len(approvals) > 0:
		return access.Unapproved(c.baseline(), *c.After, approvals, actions)
	case c.Verdict == Created && !c.isPartial():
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
