package reconcile

import (
	"slices"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/role"
)

// mismatchError means that the server accepted a role, and then showed something else.
type mismatchError struct {
	exists       bool
	stored, sent role.Role
}

func (e *mismatchError) Error() string {
	if !e.exists {
		return "the server accepted it, but does not show it. Someone may have deleted it at the same moment"
	}
	return "the server accepted it, but holds something else:\n\n" + difference(e.stored, "sent", e.sent) +
		"\n\nSomeone may have changed it at the same moment"
}

// addRoleErrors gives each role that failed its error. Roles that failed together share one.
// A failure of any other role was disproved by the read-back, and is only worth a warning.
func (r *Report) addRoleErrors(verb string, failed []string, roleErrors elastic.RoleErrors) {
	var causes []error
	namesByCause := map[error][]string{}
	for _, name := range failed {
		cause := roleErrors[name]
		if namesByCause[cause] == nil {
			causes = append(causes, cause)
		}
		namesByCause[cause] = append(namesByCause[cause], name)
	}
	for _, cause := range causes {
		if names := namesByCause[cause]; len(names) == 1 {
			r.Fail(InRole(names[0], role.Path{}), "Cannot "+verb+" role",
				"Role %q: %s", names[0], elastic.Explain(cause))
		} else {
			r.Fail(Place{}, "Cannot "+verb+" "+countRoles(len(names)),
				"%s\n\nThe roles: %s.", elastic.Explain(cause), quoted(names))
		}
	}

	disproved := filter(sortedKeys(roleErrors), func(name string) bool {
		_, hasFailed := slices.BinarySearch(failed, name)
		return !hasFailed
	})
	if len(disproved) > 0 {
		r.Warn("A "+verb+" succeeded despite an error",
			"%s\n\nThe server holds what was planned for %s, but a node may still have the old "+
				"privileges cached. To be sure, call POST /_security/role/*/_clear_cache.",
			elastic.Explain(roleErrors[disproved[0]]), quoted(disproved))
	}
}

// NoteUnsaved tells the user which roles a failed create has left on the server.
func (r *Report) NoteUnsaved(outcome Outcome) {
	if len(outcome.Written) > 0 {
		r.Fail(Place{}, "The set is only partly created",
			"It is not saved in state, but %s reached the server: %s.\n\n"+
				"Fix the errors and apply again, which takes these over as they are. "+
				"To change one of them first, add it to overwrite.",
			countRoles(len(outcome.Written)), quoted(outcome.Written))
	}
}
