// Package access works out what a role allows, and whether one allows more than another.
//
// It is sound: when it gives no reason, the role allows nothing more. It fails closed: what it cannot
// decide is a reason too. It sees each role alone: not aliases, a user's other roles, or file roles.
//
// A comparison has a candidate and a limit. It takes each pattern of the candidate, and divides the
// names that it matches into regions: names that no other pattern tells apart. Within a region the
// same entries apply to every name, so what is left is to compare privileges, documents and fields.
package access

import (
	"slices"

	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// Exceeds gives the reasons why candidate may allow something that limit does not, sorted.
func Exceeds(candidate, limit role.Role) []string { return Gains(limit, candidate, nil).Sentences() }

// Gains gives the reasons why a role may allow more after a change than before.
func Gains(before, after role.Role, actions Actions) Reasons {
	c := &comparison{verb: Gain, actions: actions}
	return c.compare(after, []role.Role{before})
}

// Losses gives the reasons why a role may allow less after a change than before.
func Losses(before, after role.Role, actions Actions) Reasons {
	c := &comparison{verb: Lose, actions: actions}
	return c.compare(before, []role.Role{after})
}

// Unapproved gives the gains that no approval allows. Each request, document and field
// that is new must be allowed by one approval taken alone: approvals never fuse.
func Unapproved(before, after role.Role, approvals []role.Role, actions Actions) Reasons {
	c := &comparison{verb: Gain, actions: actions}
	return c.compare(after, append([]role.Role{before}, approvals...))
}

type comparison struct {
	verb    Verb // for what the candidate has beyond the limit
	actions Actions

	key          string // of the role, that is being compared
	hasApprovals bool
	budget       *work.Budget
	found        reasonSet
	unresolved   PrivilegeNames // application privileges whose stored actions could decide more
}

// owner says whose an entry is. Approvals count up from the limit.
type owner int

const (
	theCandidate owner = iota - 1
	theLimit
)

func (o owner) isApproval() bool { return o > theLimit }

// compare takes the limit, followed by any approvals. It leaves out the keys that the candidate has in common
// with one of them. That keeps what cannot be compared out of the reasons, as long as nobody touches it.
func (c *comparison) compare(candidate role.Role, limits []role.Role) Reasons {
	return c.compareKeys(role.DifferingKeys(candidate.OnlyAccess(), limits...), candidate, limits)
}

func (c *comparison) compareKeys(keys []string, candidate role.Role, limits []role.Role) Reasons {
	c.hasApprovals, c.budget = len(limits) > 1, budgetFor(append(slices.Clone(limits), candidate))
	for _, key := range keys {
		c.key = key
		switch key {
		case "description", "metadata": // these grant nothing
		case "cluster":
			c.compareCluster(candidate, limits)
		case "run_as":
			c.compareGrants(RunAs, candidate, limits)
		case "indices":
			c.compareLocalIndices(candidate, limits)
		case "remote_indices":
			c.compareRemoteIndices(candidate, limits)
		case "remote_cluster":
			c.compareGrants(RemoteClusterPrivilege, candidate, limits)
		case "applications":
			c.compareApplications(candidate, limits)
		case "global":
			c.compareGlobal(candidate, limits)
		default:
			c.note(Reason{Permission: Permission{Kind: UnknownKey, Target: named(key)}, Doubt: UnknownRoleKey})
		}
	}
	return inOrder(c.found.all)
}

func (c *comparison) note(reason Reason) {
	reason.Verb, reason.Gravity, reason.roleKey = c.verb, reason.gravity(), c.key
	c.found.add(reason)
}

// CompareStored gives the gains and the losses of writing over a role as the server reports it.
func CompareStored(before role.Stored, after role.Role, actions Actions) (gains, losses Reasons) {
	if before.Disabled {
		return Reasons{isEnabled}, nil
	}
	differing := role.DifferingKeys(after.OnlyAccess(), before.Body.OnlyAccess())
	gains = (&comparison{verb: Gain, actions: actions}).compareKeys(differing, after, []role.Role{before.Body})
	losses = (&comparison{verb: Lose, actions: actions}).compareKeys(differing, before.Body, []role.Role{after})
	if keys := before.UnknownKeys; len(keys) > 0 {
		gains, losses = append(gains, unknownKeysReason(Gain, keys)), append(losses, unknownKeysReason(Lose, keys))
	}
	return gains, losses
}

// unknownKeysReason is for keys that a write may drop. One might grant, or restrict.
func unknownKeysReason(verb Verb, keys []string) Reason {
	return Reason{Verb: verb, Permission: Permission{Kind: DroppedKeys, Target: named(keys...)}, Doubt: UnknownRoleKey}
}

// A comparison gets a fraction of a second, and more in step with the size of its roles.
const (
	baseSteps         = 6_000_000
	stepsPerName      = 1_000
	stepsPerQueryByte = 20
	// maxStepsPerPattern keeps one awkward pattern from using up what the others need.
	maxStepsPerPattern = 4_000_000
)

func budgetFor(roles []role.Role) *work.Budget {
	names, queryBytes := 0, 0
	for _, r := range roles {
		names += len(r.RunAs) + len(r.RemoteCluster)
		for _, entries := range [][]role.IndexEntry{r.Indices, r.RemoteIndices} {
			for _, e := range entries {
				names, queryBytes = names+len(e.Names)+len(e.Clusters), queryBytes+len(e.Query)
				if e.FieldSecurity != nil {
					names += len(e.FieldSecurity.Grant) + len(e.FieldSecurity.Except)
				}
			}
		}
		for _, e := range r.Applications {
			names += len(e.Resources) + len(e.Privileges)
		}
	}
	return work.NewBudget(baseSteps + names*stepsPerName + queryBytes*stepsPerQueryByte)
}

// withShare runs a step on a part of the budget.
func withShare(budget *work.Budget, step func(share *work.Budget) error) error {
	steps := min(budget.Left(), maxStepsPerPattern)
	share := work.NewBudget(steps)
	err := step(share)
	_ = budget.Spend(steps - share.Left()) // cannot fail: it is no more than was left
	return err
}
