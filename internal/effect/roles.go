package effect

import (
	"reflect"
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

type (
	RoleChange  = Change[role.Role]
	RoleChanges = Changes[role.Role]
)

// Roles is the Comparer of roles.
type Roles struct {
	// ApprovalsFor gives the standing approvals that the gate will compare a change with.
	ApprovalsFor func(plan.Change[role.Role]) []role.Role
	// Actions are what the NeededPrivileges stand for. They cannot be read while the provider IsOffline.
	Actions   access.Actions
	IsOffline bool
}

func (r Roles) Compare(changes RoleChanges) RoleChanges {
	return withLifts(work.Map(changes, r.compared))
}

func (r Roles) compared(c RoleChange) RoleChange {
	if c.After == nil || c.Verdict == plan.Undecided || c.IsPostponed {
		return c
	}
	if needsServer := r.IsOffline && len(r.NeededPrivileges(c.Change)) > 0; needsServer {
		c.IsPostponed = true
		return c
	}

	if c.Verdict == plan.Updated && !c.ChangesOnlyOwner {
		c.Gains, c.Losses = r.GainsAndLosses(*c.Before, *c.After)
	}
	switch {
	case c.isNew():
		c.Gains = access.Reasons{access.IsNew}
	case c.KeepsOutsideEdit:
		c.Gains = c.Gains.And(access.Gains(*c.LastApplied, *c.After, r.Actions))
	}
	if c.followsServer() {
		c.AlreadyLost = access.Losses(*c.LastApplied, *c.After, r.Actions)
	}
	c.MayLift = c.DiffersFromBaseline() && !c.IsPartial() &&
		slices.ContainsFunc(c.Baselines(), func(baseline role.Role) bool { return editOf(c, baseline).MayLift() })
	return c
}

func (r Roles) GainsAndLosses(before role.Stored, after role.Role) (gains, losses access.Reasons) {
	return access.CompareStored(before, after, r.Actions)
}

func (r Roles) Unapproved(c RoleChange, approvals []role.Role, mayRestore bool) (reasons access.Reasons) {
	if mayRestore {
		approvals = append(approvals, *c.LastApplied)
	}
	switch {
	case len(approvals) > 0:
		for _, baseline := range c.Baselines() {
			reasons = reasons.And(access.Unapproved(baseline, *c.After, approvals, r.Actions))
		}
		return reasons
	case c.isNew() && !c.IsPartial():
		return slices.Concat(c.Gains, access.Gains(role.Role{}, *c.After, r.Actions))
	default:
		return c.Gains
	}
}

func (r Roles) GivenBack(c RoleChange) access.Reasons {
	revoked := access.Losses(*c.LastApplied, c.onServer(), r.Actions)
	return access.Gains(c.onServer(), *c.After, r.Actions).Overlapping(revoked)
}

func (Roles) Overlay(items map[string]*role.Stored) estate.Overlay {
	return estate.Overlay{Roles: items}
}

func (r Roles) KnownActions() access.Actions { return r.Actions }

// NeededPrivileges names the application privileges whose actions could decide
// what the changes do, or whether they are approved.
func (r Roles) NeededPrivileges(changes ...plan.Change[role.Role]) access.PrivilegeNames {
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
		if isNew := c.Before == nil || c.WasStray; isNew || len(earlier) > 0 {
			for _, approval := range r.ApprovalsFor(c) {
				needed.AddUnresolved(*c.After, approval)
			}
		}
	}
	return needed
}

// withOtherApplications gives the bodies that a declared role is compared with, if their applications may differ.
func withOtherApplications(c plan.Change[role.Role]) (bodies []role.Role) {
	if c.Before != nil {
		bodies = append(bodies, c.Before.Body)
	}
	if c.LastApplied != nil {
		bodies = append(bodies, *c.LastApplied)
	}
	return lists.Filter(bodies, func(before role.Role) bool {
		keepsApplications := reflect.DeepEqual(before.Applications, c.After.Applications)
		return !keepsApplications && !c.IsPartial() && !before.Same(*c.After)
	})
}
