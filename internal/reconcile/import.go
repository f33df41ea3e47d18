package reconcile

import (
	"context"
	"maps"

	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/wildcard"
)

// Selection chooses roles to import.
type Selection struct {
	Names    []string // each must exist
	Patterns wildcard.List
}

// Import reads the selected native roles.
func (r *Reconciler) Import(ctx context.Context, selection Selection) (Roles, Report) {
	var report Report
	if !r.connected() {
		report.notConnected()
		return nil, report
	}
	possible := lists.Filter(selection.Names, func(name string) bool { return len(lint.Name(name)) == 0 })
	named, err := r.client.GetRoles(ctx, possible)
	if err != nil {
		report.cannotRead(err)
		return nil, report
	}
	found, err := r.client.ListRoles(ctx, selection.Patterns, nil)
	if err != nil {
		report.cannotRead(err)
		return nil, report
	}
	maps.Copy(found, named)

	missing := lists.Filter(selection.Names, func(name string) bool {
		stored, exists := named[name]
		return !exists || stored.IsBuiltIn()
	})
	if len(missing) > 0 {
		report.Fail(Place{}, "Cannot import a missing role", "The server has no native role %s. Check the spelling; "+
			"built-in roles and roles from roles.yml cannot be imported.", quoted(missing))
	} else if len(found) == 0 {
		report.Fail(Place{}, "No role to import", "No native role matches the import ID. Check the patterns; "+
			"built-in roles and roles from roles.yml never match.")
	}
	return bodies(found), report
}
