package plan

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// Impact is what the server says about a list of changes: whether they can work, and whom they affect.
// It depends on the account's privileges, so it leads to errors and warnings, never to an attribute.
type Impact struct {
	Server lint.Server

	Caller      string // the user that the provider signs in as
	CallerRoles []string

	// Holders are those of the roles that are deleted or widened, or may lift a limit.
	Holders map[string]Holders
	// Combinations are the holders of the Lifters, and OtherRoles those that they hold from outside the set.
	Lifters         []string
	Combinations    []Combination
	OtherRoles      item.Bodies[role.Role]
	AreHoldersKnown bool
	// Keys are the active API keys, if some role is narrowed or deleted.
	Keys []APIKey
	// Skipped explains why some of this is missing.
	Skipped string
}

// Holders are those who hold one role, each sorted.
type Holders struct {
	Users, Mappings  []string
	MayHaveMoreUsers bool
}

// guardImpact refuses what the server would refuse, and says whom the changes affect.
func guardImpact(changes RoleChanges, impact Impact) diag.Problems {
	problems := guardLockouts(changes, impact.Server)
	written := item.Bodies[role.Role]{}
	toWrite := changes.MayBeWritten()
	refusals := work.Map(toWrite, func(c RoleChange) diag.Problems { return serverRefusals(c, impact.Server) })
	for i, change := range toWrite {
		written[change.Name] = *change.After
		problems.FailEach("The server would refuse this role", "role", change.Name, refusals[i])
	}
	problems.WarnOfAll("Kibana privileges that the cluster does not have", "role", impact.Server.Unregistered(written))

	changed := slices.DeleteFunc(changes.With(Updated, Deleted, Undecided), func(c RoleChange) bool {
		return c.ChangesOnlyOwner
	})
	if own := lists.Filter(impact.CallerRoles, changed.Has); len(own) > 0 {
		problems.Warn("This run changes a role that it signs in with", "User %q holds %s. If that takes away "+
			"manage_security, this run stops halfway and later ones cannot repair it. "+
			"Make sure that another account can.", impact.Caller, diag.List(own))
	}
	if held := impact.holdersOf(changes.With(Deleted)); len(held) > 0 {
		problems.Warn("Deleting "+item.Count[role.Role](held)+" still in use",
			"These will lose what the role grants, and keep its name, "+
				"so they gain whatever is given that name later:\n\n%s",
			diag.Indented(diag.AtMost(diag.MostLines, held)))
	}
	problems = append(problems, warnOfKeys(changes, impact.Keys)...)
	if held := impact.holdersOf(changes.Widened()); len(held) > 0 {
		problems.Warn("Widening "+item.Count[role.Role](held)+" in use",
			"These hold a role that is new or allows more, and gain that access:\n\n%s",
			diag.Indented(diag.AtMost(diag.MostLines, held)))
	}
	if impact.Skipped != "" {
		problems.Warn("Some checks were skipped",
			"%s\n\nThe server still checks each role when it is written.", impact.Skipped)
	}
	return problems
}

func draftOf(c RoleChange) lint.Draft {
	return lint.Draft{Name: c.Name, Role: *c.After, Unknown: c.Unknown}
}

// serverRefusals spares a role that may turn out unchanged what the stored role has too,
// as after an upgrade of the server. If it does change, apply refuses it before any write.
func serverRefusals(c RoleChange, server lint.Server) diag.Problems {
	problems := server.Refusals(draftOf(c))
	if c.Verdict != Undecided || c.Before == nil {
		return problems
	}
	stored := server.Refusals(lint.Draft{Name: c.Name, Role: c.Before.Body})
	return slices.DeleteFunc(problems, func(problem diag.Problem) bool {
		return slices.ContainsFunc(stored, func(old diag.Problem) bool { return old.Message == problem.Message })
	})
}

// guardLockouts refuses to write a role that would fail its holders. One that
// is on the server already is only warned of, so that other changes can go on.
func guardLockouts(changes RoleChanges, server lint.Server) (problems diag.Problems) {
	stored := map[string]diag.Problems{}
	declared := changes.With(Created, Updated, Noop, Undecided)
	all := work.Map(declared, func(c RoleChange) diag.Problems { return server.Lockouts(draftOf(c)) })
	for i, change := range declared {
		if lockouts := all[i]; change.isEdited() {
			problems.FailEach("This role would not work", "role", change.Name, lockouts)
		} else if len(lockouts) > 0 {
			stored[change.Name] = lockouts
		}
	}
	problems.WarnOfAll("Role settings that may lock their holders out", "role", stored,
		"This is an error as soon as the role is to be written.")
	return problems
}

// holdersOf gives a line for each of the roles that someone holds.
func (i Impact) holdersOf(changes RoleChanges) (lines []string) {
	for _, name := range changes.Names() {
		if holders := i.Holders[name].String(); holders != "" {
			lines = append(lines, fmt.Sprintf("%q: %s", name, holders))
		}
	}
	return lines
}

func (h Holders) String() string {
	users, mappings := listHolders("user", h.Users, h.MayHaveMoreUsers), listHolders("role mapping", h.Mappings, false)
	return strings.Join(append(users, mappings...), ", ")
}

// listHolders names the first holders of one kind, and counts the rest.
func listHolders(kind string, names []string, mayBeMore bool) (items []string) {
	const mostHolders = 20
	for _, name := range names[:min(len(names), mostHolders)] {
		items = append(items, fmt.Sprintf("%s %q", kind, name))
	}
	switch more := len(names) - len(items); {
	case more > 0 && mayBeMore:
		return append(items, fmt.Sprintf("and at least %d more", more))
	case more > 0:
		return append(items, fmt.Sprintf("and %d more", more))
	case len(names) > 0 && mayBeMore:
		return append(items, "and perhaps more")
	default:
		return items
	}
}
