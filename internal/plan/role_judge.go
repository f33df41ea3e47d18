package plan

import (
	"reflect"
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// The files named role_ have all that the planner knows of roles alone.

type (
	RoleChange  = Change[role.Role]
	RoleChanges = Changes[role.Role]
	roleRefusal = refusal[role.Role]
)

// RoleJudge says what the changes of one plan do to access.
type RoleJudge struct {
	Proposal Proposal[role.Role]
	// Actions are what the NeededPrivileges stand for.
	Actions   access.Actions
	IsOffline bool
}

func (j RoleJudge) gate() Gate { return j.Proposal.Desired.Gate }

// Compare gives the changes with their gains, losses and lifts.
func (j RoleJudge) Compare(changes RoleChanges) RoleChanges {
	return withLifts(work.Map(changes, j.compared))
}

func (j RoleJudge) compared(c RoleChange) RoleChange {
	if c.After == nil || c.Verdict == Undecided {
		return c
	}
	needsServer := j.IsOffline && len(j.NeededPrivileges(RoleChanges{c})) > 0
	if needsServer || c.mayBeUngated(j.Proposal.Unknown) {
		c.IsPostponed = true
		return c
	}
	if c.Verdict == Updated && !c.ChangesOnlyOwner {
		c.Gains, c.Losses = j.GainsAndLosses(*c.Before, *c.After)
	}
	switch {
	case c.isNew():
		c.Gains = access.Reasons{access.IsNew}
	case c.KeepsOutsideEdit:
		c.Gains = c.Gains.And(access.Gains(*c.LastApplied, *c.After, j.Actions))
	}
	if c.followsServer() {
		c.AlreadyLost = access.Losses(*c.LastApplied, *c.After, j.Actions)
	}
	c.MayLift = mayLift(c)
	return c
}

func (j RoleJudge) GainsAndLosses(before role.Stored, after role.Role) (gains, losses access.Reasons) {
	return access.CompareStored(before, after, j.Actions)
}

// NeededPrivileges names the application privileges whose actions could decide
// what a change does, or whether it is approved.
func (j RoleJudge) NeededPrivileges(changes RoleChanges) access.PrivilegeNames {
	needed := access.PrivilegeNames{}
	for _, c := range changes {
		if c.After == nil {
			continue
		}
		earlier := withOtherApplications(c)
		for _, before := range earlier {
			needed.AddUnresolved(*c.After, before)
			needed.AddUnresolved(before, *c.After)
		}
		if isNew := c.Before == nil || c.IsJudgedAsNew; isNew || len(earlier) > 0 {
			for _, approval := range j.gate().approvalsFor(c) {
				needed.AddUnresolved(*c.After, approval)
			}
		}
	}
	return needed
}

// withOtherApplications gives the bodies that a declared role is compared with, if their applications may differ.
func withOtherApplications(c RoleChange) (bodies []role.Role) {
	if c.Before != nil {
		bodies = append(bodies, c.Before.Body)
	}
	if c.LastApplied != nil {
		bodies = append(bodies, *c.LastApplied)
	}
	return lists.Filter(bodies, func(before role.Role) bool {
		keepsApplications := reflect.DeepEqual(before.Applications, c.After.Applications)
		return !keepsApplications && !c.isPartial() && !before.Same(*c.After)
	})
}

// Findings takes compared changes, and the set that they replace or nil.
func (j RoleJudge) Findings(changes RoleChanges, old *Predecessor[role.Role], impact Impact) Findings[role.Role] {
	return Findings[role.Role]{
		Changes:  changes,
		Problems: slices.Concat(warnOfUnknownHolders(impact), guardImpact(old.AddDropped(changes, j.Proposal), impact)),
		refusals: j.refusals(changes, j.gate().findHeldLifts(changes, impact)),
		judge:    j,
	}
}

func (j RoleJudge) refusals(changes RoleChanges, lifts map[string][]heldLift) []roleRefusal {
	judged := work.Map(changes, func(change RoleChange) roleRefusal {
		refused := roleRefusal{Change: change, lifts: lifts[change.Name]}
		if len(change.Gains) > 0 && j.gate().ForbidWidening.Matches(change.Name) {
			approvals := j.gate().approvalsFor(change)
			if !change.isPartial() || len(approvals) == 0 {
				refused.unapproved = j.unapproved(change, approvals)
				givenBack := j.givenBack(change)
				refused.undoesRevocation = len(givenBack) > 0 && len(refused.unapproved)+len(refused.lifts) == 0
				if len(givenBack) > 0 {
					refused.unapproved = refused.unapproved.And(givenBack)
				}
			}
		}
		return refused
	})
	return lists.Filter(judged, func(refused roleRefusal) bool {
		isLeftToApply := j.Proposal.Unknown.Approvals.Matches(refused.Name)
		return !isLeftToApply && (len(refused.unapproved) > 0 || len(refused.lifts) > 0)
	})
}

func (j RoleJudge) unapproved(c RoleChange, approvals []role.Role) (reasons access.Reasons) {
	switch {
	case len(approvals) > 0:
		for _, baseline := range c.baselines() {
			reasons = reasons.And(access.Unapproved(baseline, *c.After, approvals, j.Actions))
		}
		return reasons
	case c.isNew() && !c.isPartial():
		return slices.Concat(c.Gains, access.Gains(role.Role{}, *c.After, j.Actions))
	default:
		return c.Gains
	}
}

// givenBack gives the gains that may undo a revocation: access that the set had applied, and that was taken
// away outside Terraform. Only allow_restoring and a code let these through.
func (j RoleJudge) givenBack(c RoleChange) access.Reasons {
	if c.LastApplied == nil || c.isPartial() || j.gate().AllowRestoring.Matches(c.Name) {
		return nil
	}
	revoked := access.Losses(*c.LastApplied, c.onServer(), j.Actions)
	return access.Gains(c.onServer(), *c.After, j.Actions).Overlapping(revoked)
}
