package audit

import (
	"slices"
	"sync"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// Comparison asks one question of an estate before and after a run. It is not safe for concurrent use.
type Comparison struct {
	before, after *Auditor
	actions       access.Actions
	holdersAfter  func() []estate.Holder
	exceeding     work.Cache[[2]string, bool] // many holders have the same roles
}

func Compare(before, after estate.Estate, question *access.Question, actions access.Actions) *Comparison {
	after = after.WithImpliedReadsAsIn(before)
	return &Comparison{
		before: New(before, question), after: New(after, question), actions: actions,
		holdersAfter: sync.OnceValue(after.Holders), exceeding: work.Cache[[2]string, bool]{},
	}
}

// Gained gives the ways by which a holder may get a part of the access that they could not get before.
func (c *Comparison) Gained(before, after estate.Holder) (gained []Way) {
	ways := c.after.waysOf(after)
	if len(ways) == 0 {
		return nil
	}

	// A request acts as the holder or as one other user, so each of these is compared alone.
	oldWays, oldIdentities := c.before.waysOf(before), [][]string{nil}
	if before.Key == nil {
		oldIdentities[0] = before.Roles
	}
	for _, way := range oldWays {
		for _, user := range way.RunAs {
			oldIdentities = append(oldIdentities, c.before.rolesOfUser(user))
		}
	}
	isNew := func(roles []string) bool {
		return lists.All(oldIdentities, func(old []string) bool { return c.exceeds(roles, old) })
	}

	for _, way := range ways {
		way.RunAs = lists.Filter(way.RunAs, func(user string) bool { return isNew(c.after.rolesOfUser(user)) })
		if len(way.RunAs) > 0 {
			gained = append(gained, way)
		}
	}
	if after.Key == nil && isNew(after.Roles) { // no edit reaches a key's own roles
		gained = append(gained, newAmong(c.after.waysOfRoles(after.Roles), oldWays)...)
	}
	return gained
}

// GainedThroughDirectory gives the ways by which a holder may newly run as users whom no API lists, if some mapping
// gives such users more of the access than the holder had. These ways are real only on a cluster with a directory.
func (c *Comparison) GainedThroughDirectory(before, after estate.Holder) (gained []Way) {
	isNewAndUnlisted := func(user string) bool {
		if _, isListed := c.after.estate.Users[user]; isListed {
			return false
		}
		had := role.Role{RunAs: c.before.merged(before.Roles).RunAs}
		return len(access.Exceeds(role.Role{RunAs: []string{user}}, had)) > 0
	}
	for _, name := range after.Roles {
		if users := lists.Filter(c.after.estate.Roles[name].Body.RunAs, isNewAndUnlisted); len(users) > 0 {
			inDoubt := access.Way{Doubt: access.UnlistedUsers}
			gained = append(gained, Way{Way: inDoubt, RunAs: users, Roles: []string{name}})
		}
	}
	getsMore := func(h estate.Holder) bool {
		return h.Kind == estate.RoleMapping && (len(h.Unsettled) > 0 || c.exceeds(h.Roles, before.Roles))
	}
	if len(gained) == 0 || !slices.ContainsFunc(c.holdersAfter(), getsMore) {
		return nil
	}
	return gained
}

// newAmong leaves out the ways that the holder had before. If that is all of them, as when only a filter has
// changed, it leaves out none.
func newAmong(ways, oldWays []Way) []Way {
	added := lists.Filter(ways, func(way Way) bool { return !way.isWithinAny(oldWays) })
	if len(added) == 0 {
		return ways
	}
	return added
}

func (w Way) isWithinAny(others []Way) bool {
	return slices.ContainsFunc(others, func(other Way) bool { return w.IsWithin(other.Way) })
}

func (a *Auditor) rolesOfUser(name string) []string {
	return lists.SortedSet(a.estate.Users[name].Roles, a.anonymousRoles)
}

// exceeds reports whether some roles after the run may get a part of the access that the old ones did not before it.
func (c *Comparison) exceeds(roles, old []string) bool {
	ways, oldWays := c.after.waysOfRoles(roles), c.before.waysOfRoles(old)
	switch {
	case len(ways) == 0, slices.ContainsFunc(oldWays, Way.CanGrantItself):
		return false
	case len(oldWays) == 0:
		return true
	}

	return c.exceeding.Get([2]string{diag.List(roles), diag.List(old)}, func() bool {
		isNewDetour := func(w Way) bool {
			isIndirect := w.Detour != access.NoDetour || w.Leak.Cause != access.NoLeak
			return isIndirect && !w.isWithinAny(oldWays)
		}
		had, has := c.before.merged(old), c.after.merged(roles)
		mayGain := slices.ContainsFunc(ways, isNewDetour) || len(c.after.question.Gains(had, has, c.actions)) > 0
		// What is left after a narrowing can look like a new way.
		return mayGain && len(access.Gains(had, has, c.actions)) > 0
	})
}

func (a *Auditor) merged(roles []string) role.Role {
	return estate.Merged(a.estate.RolesNamed(roles))
}

// Lost gives the parts of the access that a holder's roles allow before the run, and may not after it.
func (c *Comparison) Lost(before, after estate.Holder) access.Reasons {
	isDirect := func(w Way) bool { return w.Detour == access.NoDetour }
	if !slices.ContainsFunc(c.before.waysOfRoles(before.Roles), isDirect) {
		return nil
	}
	return c.before.question.Losses(c.before.merged(before.Roles), c.after.merged(after.Roles), c.actions)
}

// Combining names those of the roles that, after the run, have a part in a way that none of them gives alone.
func (c *Comparison) Combining(roles []string) (names []string) {
	// A role that shows everything alone would hide what the others do together.
	limited := lists.Filter(roles, func(name string) bool { return c.after.getsAtMostFiltered([]string{name}) })
	for _, way := range c.after.waysOfRoles(limited) {
		// Any reader of any name would combine with an administrator.
		if way.NeedsAll && way.Detour != access.ByAdministering {
			names = append(names, way.Roles...)
		}
	}
	return lists.SortedSet(names)
}
