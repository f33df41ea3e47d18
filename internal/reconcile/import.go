package reconcile

import (
	"context"
	"fmt"
	"maps"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/wildcard"
)

// Import reads the native roles that have one of the names, each of which must exist, or that match a pattern.
func (r *Reconciler) Import(ctx context.Context, names []string, patterns wildcard.List) (plan.Roles, diag.Problems) {
	named, err := r.store.Get(ctx, lists.Filter(names, r.store.IsPossibleName))
	if err != nil {
		return nil, r.cannotRead(err)
	}
	_, found, err := r.store.Survey(ctx, nil, Search{Patterns: patterns})
	if err != nil {
		return nil, r.cannotRead(err)
	}
	problems := append(leaveOutUnnameable(found), leaveOutOwned(found, named)...)
	maps.Copy(found, named)

	missing := lists.Filter(names, func(name string) bool {
		stored, exists := named[name]
		return !exists || stored.Body.IsBuiltIn()
	})
	if len(missing) > 0 {
		problems.Fail(diag.Place{}, "Cannot import a missing role", "The server has no native role %s. Check the "+
			"spelling; built-in roles and those from files cannot be imported.", diag.List(missing))
	} else if len(found) == 0 {
		problems.Fail(diag.Place{}, "No role to import", "No native role matches the import ID. Check the patterns; "+
			"built-in roles and those from files never match.")
	}
	return bodies(found), problems
}

// leaveOutOwned removes every role that has an owner from those that match, since an import is not told its own.
func leaveOutOwned(matching, named elastic.Roles) (problems diag.Problems) {
	var lines []string
	for _, name := range lists.SortedKeys(matching) {
		if _, isNamed := named[name]; matching[name].Owner != "" && !isNamed {
			lines = append(lines, fmt.Sprintf("%q, of %q", name, matching[name].Owner))
			delete(matching, name)
		}
	}
	if len(lines) > 0 {
		problems.Warn("Not importing "+countRoles(lines)+" with an owner", "A pattern leaves out the roles that a set "+
			"has marked as its own:\n\n%s\n\nIf they are this set's, import them by name, or just declare them.",
			diag.Indented(diag.AtMost(diag.MostLines, lines)))
	}
	return problems
}
