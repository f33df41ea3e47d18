package report

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
)

// RolesInUse names the users and mappings that hold the roles which are deleted or widened, even the disabled ones.
func RolesInUse(changes effect.RoleChanges, cluster estate.Estate) (problems diag.Problems) {
	users, mappings := map[string][]string{}, map[string][]string{}
	for _, name := range lists.SortedKeys(cluster.Users) {
		for _, held := range lists.SortedSet(cluster.Users[name].Roles) {
			users[held] = append(users[held], fmt.Sprintf("user %q", name))
		}
	}
	for _, name := range lists.SortedKeys(cluster.Mappings) {
		for _, held := range lists.SortedSet(cluster.Mappings[name].Body.Roles) {
			mappings[held] = append(mappings[held], fmt.Sprintf("role mapping %q", name))
		}
	}
	warn := func(verb string, changes effect.RoleChanges, inUse, consequence string) {
		const mostHolders = 20
		var lines []string
		for _, name := range changes.Names() {
			if holders := slices.Concat(diag.AtMost(mostHolders, users[name]), diag.AtMost(mostHolders, mappings[name])); len(holders) > 0 {
				lines = append(lines, fmt.Sprintf("%q: %s", name, strings.Join(holders, ", ")))
			}
		}
		if len(lines) > 0 {
			problems.Warn(verb+diag.Count(len(lines), "role")+inUse, "%s:\n\n%s",
				consequence, diag.Indented(diag.AtMost(diag.MostLines, lines)))
		}
	}
	warn("Deleting ", changes.With(plan.Deleted), " still in use",
		"These will lose what the role grants, and keep its name, so they gain whatever is given that name later")
	warn("Widening ", changes.Widened(), " in use", "These hold a role that is new or allows more, and gain that access")
	return problems
}

// UnknownHolders is for roles that may lift a limit, when not all holders could be read.
func UnknownHolders(lifters []string) (problems diag.Problems) {
	problems.Warn("Cannot tell who holds "+diag.Count(len(lifters), "role")+" together with others",
		"Not all users and role mappings could be read, so the gate cannot tell whether these changes lift "+
			"the filter or the field list of another role for someone who holds both: %s. "+
			"The review names the lifts between this set's own roles.",
		diag.ListAtMost(diag.MostLines, lifters))
	return problems
}
