package sets

import (
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// check refuses what the server would refuse, and warns if the run may lock itself out.
func (facts serverFacts) check(changes effect.RoleChanges) diag.Problems {
	problems := guardLockouts(changes, facts.Server)
	written, toWrite := item.Bodies[role.Role]{}, changes.MayBeWritten()
	refusals := work.Map(toWrite, func(c effect.RoleChange) diag.Problems { return serverRefusals(c, facts.Server) })
	for i, change := range toWrite {
		written[change.Name] = *change.After
		problems.FailEach("The server would refuse this role", "role", change.Name, refusals[i])
	}
	problems.WarnOfAll("Kibana privileges that the cluster does not have", "role", facts.Unregistered(written))

	own := changes.With(plan.Updated, plan.Deleted, plan.Undecided).Where(func(c effect.RoleChange) bool {
		return !c.ChangesOnlyOwner && slices.Contains(facts.caller.Roles, c.Name)
	})
	if len(own) > 0 {
		problems.Warn("This run changes a role that it signs in with", "User %q holds %s. If that takes away "+
			"manage_security, this run stops halfway and later ones cannot repair it. "+
			"Make sure that another account can.", facts.caller.Name, diag.Some(own.Names()))
	}
	return problems
}

func draftOf(c effect.RoleChange) lint.Draft {
	return lint.Draft{Name: c.Name, Role: *c.After, Unknown: c.Unknown}
}

// serverRefusals spares a role that may turn out unchanged what the stored role has too,
// as after an upgrade of the server. If it does change, apply refuses it before any write.
func serverRefusals(c effect.RoleChange, server lint.Server) diag.Problems {
	problems := server.Refusals(draftOf(c))
	if c.Verdict != plan.Undecided || c.Before == nil {
		return problems
	}
	stored := server.Refusals(lint.Draft{Name: c.Name, Role: c.Before.Body})
	return slices.DeleteFunc(problems, func(problem diag.Problem) bool {
		return slices.ContainsFunc(stored, func(old diag.Problem) bool { return old.Message == problem.Message })
	})
}

// guardLockouts refuses to write a role that would fail its holders. One that
// is on the server already is only warned of, so that other changes can go on.
func guardLockouts(changes effect.RoleChanges, server lint.Server) (problems diag.Problems) {
	stored := map[string]diag.Problems{}
	declared := changes.With(plan.Created, plan.Updated, plan.Noop, plan.Undecided)
	all := work.Map(declared, func(c effect.RoleChange) diag.Problems { return server.Lockouts(draftOf(c)) })
	for i, change := range declared {
		if lockouts := all[i]; change.IsEdited() {
			problems.FailEach("This role would not work", "role", change.Name, lockouts)
		} else if len(lockouts) > 0 {
			stored[change.Name] = lockouts
		}
	}
	problems.WarnOfAll("Role settings that may lock their holders out", "role", stored,
		"This is an error as soon as the role is to be written.")
	return problems
}
