package reconcile

import (
	"fmt"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// These are the words of the errors and warnings about one set. One that takes a list adds nothing if it is empty.

func (r *Report) cannotRead(err error) {
	r.Fail(Place{}, "Cannot read roles", "%s\n\nNothing was changed.", elastic.Explain(err))
}

func (r *Report) cannotReadBack(err error) {
	r.Fail(Place{}, "Cannot check what was written",
		"%s\n\nThe next plan will show what is left to do.", elastic.Explain(err))
}

func (r *Report) notConnected() {
	r.Fail(Place{}, "Provider not configured",
		"The provider's configuration is not known yet. Apply what it depends on first, with -target.")
}

func (r *Report) notRefreshed() {
	r.Warn("Roles not refreshed", "The provider's configuration is not known yet, so changes made outside "+
		"Terraform cannot be seen. Run plan again once it is known.")
}

func (r *Report) absenceUnconfirmed() {
	r.Warn("Every role of a set seems to be gone", "A node that is still starting gives the same answer, and this "+
		"server offers no way to tell. Unless you expect the roles to be gone, do not apply: plan again in a moment.")
}

func (r *Report) nothingToDeleteUnconfirmed(names []string) {
	r.Warn("The roles to delete seem to be gone already", "A node that is still starting gives the same answer, "+
		"and this server offers no way to tell. Check in a moment that these do not exist: %s.", quoted(names))
}

func (r *Report) checksSkipped(err error) {
	r.Warn("Some checks were skipped",
		"%s\n\nThe server still checks each role when it is written.", elastic.Explain(err))
}

func (r *Report) marked(marks map[string]role.Marks) {
	var disabled, unknown []string
	for _, name := range lists.SortedKeys(marks) {
		if marks[name].Disabled {
			disabled = append(disabled, name)
		}
		if keys := marks[name].UnknownKeys; len(keys) > 0 {
			unknown = append(unknown, fmt.Sprintf("%q: %s", name, strings.Join(keys, ", ")))
		}
	}
	if len(disabled) > 0 {
		r.Warn("The licence has disabled "+countRoles(len(disabled)),
			"Elasticsearch ignores these roles, because they use document or field security and the licence "+
				"does not cover it: %s. Renew the licence to bring them back.", quoted(disabled))
	}
	if len(unknown) > 0 {
		r.Warn("Unknown keys in "+countRoles(len(unknown)),
			"The server reports keys that this version of the provider does not know. Changes to them are not "+
				"seen as drift, and a write may drop them. Upgrade the provider.\n\n%s", indented(unknown))
	}
}

func (r *Report) planIsOutOfDate(changed []string) {
	if len(changed) > 0 {
		r.Fail(Place{}, "The plan is out of date", "Since the plan was made, someone has changed %s: %s. "+
			"Nothing was written. Make a new plan.", countRoles(len(changed)), quoted(changed))
	}
}

func (r *Report) roleIsBuiltIn(name string) {
	r.Fail(InRole(name, diag.Path{}), "Role is built in",
		"Role %q is built into this cluster and cannot be changed. Choose another name.", name)
}

func (r *Report) roleAlreadyExists(change Change, isCreate bool) {
	remedy := "To replace it, add its name to overwrite. To keep it, declare it as it is, or choose another name."
	if isCreate {
		remedy += " Under create_before_destroy, a set that is replaced needs overwrite for its own roles too."
	}
	r.Fail(InRole(change.Name, diag.Path{}), "Role already exists",
		"Role %q is new to this set, and exists on the server with other content:\n\n%s\n\n%s",
		change.Name, difference(change.Before.Role, "configured", *change.After), remedy)
}

func (r *Report) takingOver(names []string) {
	if len(names) > 0 {
		r.Warn("Taking over "+countRoles(len(names)), "These roles already exist. This set will manage them, "+
			"and delete them when they are dropped from it or it is destroyed: %s.\n\nOne that another set drops "+
			"in this run may be absent for a moment, unless it is in that set's never_delete.", quoted(names))
	}
}

func (r *Report) deletionsUnknown() {
	r.Warn("Deletions cannot be shown yet", "Which roles this set drops or prunes depends on values that are not "+
		"known until apply, which deletes them without another review. To see them first, apply what the set "+
		"depends on with -target. To bound them, set max_deletions.")
}

const (
	raiseInConfiguration = ". To keep a role on the server, add it to never_delete."
	raiseInState         = " and apply that first: destroying or replacing a set also reads the limit from state. " +
		untaintFirst + " A deposed set cannot be updated: delete these roles by hand, " +
		"or declare them again for one apply."
	untaintFirst = "If the set is tainted, untaint it for that apply."
)

func (r *Report) tooManyDeletions(deleted []string, limit int, remedy string) {
	r.Fail(AtArgument("max_deletions"), "Too many deletions",
		"This run would delete %s, and max_deletions is %d: %s.\n\nIf that is meant, raise max_deletions to %d%s",
		countRoles(len(deleted)), limit, quoted(deleted), len(deleted), remedy)
}

func (r *Report) wouldDeleteProtected(names []string) {
	if len(names) > 0 {
		r.Fail(AtArgument("never_delete"), "Replacement would delete protected roles",
			"The new set would prune %s, which never_delete still protects in the state of the old one. "+
				"Apply the change to never_delete first, without replacing the set. %s", quoted(names), untaintFirst)
	}
}

func (r *Report) leftToSuccessor(names []string) {
	if len(names) > 0 {
		r.Warn("Replacement leaves "+countRoles(len(names))+" to the new set",
			"The plan did not know all the names and guards of the new set, so the old one has deleted nothing. "+
				"The new set deletes those of these that it drops: %s.\n\nIf it fails, or has no role in common "+
				"with the old set, they stay on the server in no set. Delete them by hand, or with prune.",
			quoted(names))
	}
}

func (r *Report) storedLockouts(problems map[string]diag.Problems) {
	if list, count := listProblems(problems); count > 0 {
		r.Warn(fmt.Sprintf("Role settings that may lock their holders out (%d)", count),
			"%s\n\nThis is an error as soon as the role is to be written.", list)
	}
}

func (r *Report) unregisteredPrivileges(problems map[string]diag.Problems) {
	if list, count := listProblems(problems); count > 0 {
		r.Warn(fmt.Sprintf("Kibana privileges that the cluster does not have (%d)", count), "%s", list)
	}
}

func (r *Report) changesOwnRole(user string, names []string) {
	if len(names) > 0 {
		r.Warn("This run changes a role that it signs in with", "User %q holds %s. If that takes away "+
			"manage_security, this run stops halfway and later ones cannot repair it. "+
			"Make sure that another account can.",
			user, quoted(names))
	}
}

func (r *Report) deletesRolesInUse(holders []string) {
	if len(holders) > 0 {
		r.Warn("Deleting "+countRoles(len(holders))+" still in use", "These will lose what the role grants, and keep "+
			"its name, so they gain whatever is given that name later:\n\n%s",
			indented(atMost(mostLines, holders)))
	}
}

func (r *Report) widensRolesInUse(holders []string) {
	if len(holders) > 0 {
		r.Warn("Widening "+countRoles(len(holders))+" in use", "These hold a role that is new or allows more, "+
			"and gain that access:\n\n%s", indented(atMost(mostLines, holders)))
	}
}
