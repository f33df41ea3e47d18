package reconcile

import (
	"fmt"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
)

// guardImpact refuses what the server would refuse, and says whom the changes affect.
func guardImpact(changes Changes, drafts map[string]lint.Draft, effects impact) (report Report) {
	written := Roles{}
	for _, change := range changes.mayBeWritten() {
		written[change.Name] = *change.After
		problems := effects.server.Refusals(drafts[change.Name])
		report.AddProblems("The server would refuse this role", change.Name, problems)
	}
	report.unregisteredPrivileges(effects.server.Unregistered(written))
	ownRoles := lists.Filter(effects.caller.Roles, changes.with(Updated, Deleted, Undecided).has)
	report.changesOwnRole(effects.caller.Name, ownRoles)
	report.deletesRolesInUse(effects.holdersOf(changes.with(Deleted)))
	report.widensRolesInUse(effects.holdersOf(changes.widened()))
	if effects.err != nil {
		report.checksSkipped(effects.err)
	}
	return report
}

// guardLockouts refuses to write a role that would fail its holders. One that
// is on the server already is only warned of, so that other changes can go on.
func guardLockouts(changes Changes, drafts map[string]lint.Draft, server lint.Server) (report Report) {
	stored := map[string]diag.Problems{}
	for _, change := range changes.with(Created, Updated, Noop, Undecided) {
		problems := server.Lockouts(drafts[change.Name])
		if change.Verdict == Created || change.Verdict == Updated {
			report.AddProblems("This role would not work", change.Name, problems)
		} else if len(problems) > 0 {
			stored[change.Name] = problems
		}
	}
	report.storedLockouts(stored)
	return report
}

// holdersOf gives a line for each of the roles that someone holds.
func (i impact) holdersOf(changes Changes) (lines []string) {
	mappings := map[string][]string{}
	for _, mapping := range i.mappings {
		for _, name := range lists.SortedSet(mapping.Roles) {
			mappings[name] = append(mappings[name], mapping.Name)
		}
	}
	for _, name := range changes.names() {
		users := i.users[name]
		holders := listHolders("user", users.Names, users.IsPartial)
		holders = append(holders, listHolders("role mapping", mappings[name], false)...)
		if len(holders) > 0 {
			lines = append(lines, fmt.Sprintf("%q: %s", name, strings.Join(holders, ", ")))
		}
	}
	return lines
}

// listHolders names the first holders of one kind, and counts the rest.
func listHolders(kind string, names []string, isPartial bool) (items []string) {
	const mostHolders = 20
	for _, name := range names[:min(len(names), mostHolders)] {
		items = append(items, fmt.Sprintf("%s %q", kind, name))
	}
	switch more := len(names) - len(items); {
	case more > 0 && isPartial:
		return append(items, fmt.Sprintf("and at least %d more", more))
	case more > 0:
		return append(items, fmt.Sprintf("and %d more", more))
	case len(names) > 0 && isPartial:
		return append(items, "and perhaps more")
	default:
		return items
	}
}
