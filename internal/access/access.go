// Package access works out what roles and mappings allow. It answers with data, which package report puts into words.
//
// It answers two sorts of question. A comparison gives the Reasons why one role, the candidate, may allow something
// that another, the baseline, does not. A search gives the Ways in which a role may allow any part of a Question.
//
// Both fail closed: what cannot be decided is in the answer, with a Doubt, so an empty answer is certain. They know
// only the role that they are given: not a holder's other roles, and no alias unless a Question is told of it.
//
// A comparison takes each pattern of the candidate, and divides the names that it matches into regions. The same
// entries apply to every name of a region, so what is left there is to compare privileges, documents and fields.
//
// A search tries each part of a role on the question, in the reach files. It also finds detours, which lead to access
// that no entry names, and follows routes, which are other names for the same data.
//
// A limit is an entry's query or its field security. The server pools the entries of a role that have the same names:
// together they are one grant, with the privileges, the documents and the fields of all. That is how one entry can
// lift another's limit.
package access

import (
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// Exceeds gives the reasons why candidate may allow something that baseline does not.
func Exceeds(candidate, baseline role.Role) Reasons { return Gains(baseline, candidate, nil) }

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

// Unapproved gives the gains that no approval allows. Each new request, document and field must be allowed by a single
// approval: the entries of different approvals are never pooled.
func Unapproved(before, after role.Role, approvals []role.Role, actions Actions) Reasons {
	c := &comparison{verb: Gain, actions: actions}
	return c.compare(after, append([]role.Role{before}, approvals...))
}

// comparison finds what a candidate allows beyond a baseline and any approvals. What those allow is called held.
type comparison struct {
	verb    Verb // Gain if the candidate is the new role, and Lose if it is the old one
	actions Actions

	roleKey      string // the one being compared, such as "indices"
	hasApprovals bool
	budget       *work.Budget
	found        reasonSet
	unresolved   PrivilegeNames // application privileges whose stored actions could decide more
}

// origin is the role that an entry comes from: the candidate, the baseline, or the approval with this number.
type origin int

const (
	fromCandidate origin = iota - 1
	fromBaseline
)

func (o origin) isApproval() bool { return o > fromBaseline }

// compare takes the baseline, followed by any approvals. It skips each key that has the same value in one of them, so
// that something which cannot be compared gives no reason as long as it is unchanged.
func (c *comparison) compare(candidate role.Role, against []role.Role) Reasons {
	return c.compareKeys(role.DifferingKeys(candidate.OnlyAccess(), against...), candidate, against)
}

func (c *comparison) compareKeys(keys []string, candidate role.Role, against []role.Role) Reasons {
	c.hasApprovals, c.budget = len(against) > 1, budgetFor(candidate, against...)
	for _, key := range keys {
		c.roleKey = key
		switch key {
		case "description", "metadata": // these grant nothing
		case "cluster":
			c.compareCluster(candidate, against)
		case "run_as":
			c.compareGrants(RunAs, candidate, against)
		case "indices":
			c.compareLocalIndices(candidate, against)
		case "remote_indices":
			c.compareRemoteIndices(candidate, against)
		case "remote_cluster":
			c.compareGrants(RemoteClusterPrivilege, candidate, against)
		case "applications":
			c.compareApplications(candidate, against)
		case "global":
			c.compareGlobal(candidate, against)
		default:
			c.note(Reason{Permission: Permission{Kind: UnknownKey, Target: targetOf(key)}, Doubt: UnknownRoleKey})
		}
	}
	return c.found.list()
}

func (c *comparison) note(reason Reason) {
	reason.Verb, reason.Gravity, reason.roleKey = c.verb, reason.gravity(), c.roleKey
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

// unknownKeysReason is for keys that a write may drop. Such a key might grant access, or restrict it.
func unknownKeysReason(verb Verb, keys []string) Reason {
	dropped := Permission{Kind: DroppedKeys, Target: targetOf(keys...)}
	return Reason{Verb: verb, Permission: dropped, Doubt: UnknownRoleKey}
}
