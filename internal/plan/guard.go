package plan

import (
	"fmt"
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
)

// Guard gives the errors that stop a plan, and its warnings. Tainted is the state that a create seems to replace.
func Guard[B item.Body[B]](p Proposal[B], seen Observation[B], changes Changes[B], tainted *Set[B]) diag.Problems {
	problems := slices.Concat(
		guardOwners(changes, p),
		guardTakeovers(changes, p, tainted),
		guardDeletions(seen.Predecessor.AddDropped(changes, p), p, seen.Predecessor, tainted),
	)
	if !seen.AreStraysKnown {
		item.Warn[B](&problems, "Deletions cannot be shown yet",
			"Which {item}s this set drops or prunes depends on values that are not known until apply, "+
				"which deletes them without another review. "+
				"To see them first, apply what the set depends on with -target. To bound them, set max_deletions.")
	}
	return problems
}

// DependsOnTainted reports whether the guards would answer otherwise if a create replaced this state.
func DependsOnTainted[B item.Body[B]](p Proposal[B], changes Changes[B], mayNeedCode bool, state Set[B]) bool {
	editsItsItem := slices.ContainsFunc(changes, func(c Change[B]) bool {
		return p.needsOverwrite(c) && state.Has(c.Name)
	})
	breaksItsProtection := GuardByState[B](changes.With(Deleted).Names(), state.Protection).HasError()
	isGiven := func(code string) bool { return lists.HasSorted(p.Desired.Codes, code) }
	mayUseSpentCode := mayNeedCode && slices.ContainsFunc(state.Memory.Spent, isGiven)
	return (editsItsItem || breaksItsProtection || mayUseSpentCode) && state.Resembles(p.Desired)
}

func (p Proposal[B]) needsOverwrite(c Change[B]) bool {
	return c.isTakeover() && c.IsEdited() && !p.mayOverwrite(c.Name)
}

// guardTakeovers refuses to change someone else's item without overwrite, and announces other takeovers.
func guardTakeovers[B item.Body[B]](changes Changes[B], p Proposal[B], tainted *Set[B]) (problems diag.Problems) {
	var takenOver Changes[B]
	var leftToApply []string
	for _, change := range lists.Filter(changes, Change[B].isTakeover) {
		switch at := diag.InItem(change.Name, diag.Path{}); {
		case change.OtherOwner != "" && !p.mayOverwrite(change.Name): // guardOwners refuses it
		case tainted != nil && tainted.Has(change.Name):
			if p.needsOverwrite(change) {
				leftToApply = append(leftToApply, change.Name)
			}
		case change.Before.Body.IsBuiltIn():
			item.Fail[B](&problems, at, "{Item} is built in",
				"{Item} %q is built into this cluster and cannot be changed. Choose another name.", change.Name)
		case p.needsOverwrite(change):
			item.Fail[B](&problems, at, "{Item} already exists",
				"{Item} %q is new to this set, and exists on the server with other content:\n\n%s\n\n%s",
				change.Name, Difference(change.Before.Body, "configured", *change.After), overwriteRemedy(p))
		default:
			takenOver = append(takenOver, change)
		}
	}
	problems = append(problems, warnOfTakeovers(takenOver)...)
	if len(leftToApply) > 0 {
		problems.Warn("Editing "+item.Count[B](leftToApply)+" of an earlier set",
			"This set changes %s without overwrite. That works if it replaces a tainted set. "+
				"Under create_before_destroy, or if a removed block forgets the earlier set, apply stops before any "+
				"write: add the names to overwrite, or use a moved block in place of the removed one.",
			diag.Some(leftToApply))
	}
	return problems
}

func warnOfTakeovers[B item.Body[B]](takenOver Changes[B]) (problems diag.Problems) {
	if len(takenOver) == 0 {
		return nil
	}
	message := "The server already has %s. This set will manage each, and delete it when the set drops it " +
		"or is destroyed."
	looksTheSameToOthers := func(c Change[B]) bool { return c.Owner == "" || c.Owner == c.Before.Owner }
	if slices.ContainsFunc(takenOver, looksTheSameToOthers) {
		message += "\n\nIf another set still has such a {item}, that set deletes it in the same way, unless " +
			"it is in its never_delete. To keep sets off each other's {item}s, give each a different owner."
	}
	if slices.ContainsFunc(takenOver, func(c Change[B]) bool { return c.OtherOwner != "" }) {
		message += "\n\nIf their owner's set is behind another provider alias, drop them from it, or destroy it, " +
			"in a later run. In this one it may delete them before they are taken."
	}
	item.Warn[B](&problems, "Taking over "+item.Count[B](takenOver), message, diag.Some(takenOver.Names()))
	return problems
}

func overwriteRemedy[B item.Body[B]](p Proposal[B]) string {
	remedy := "To replace it, add its name to overwrite. To keep it, declare it as it is, or choose another name."
	if p.IsCreate {
		remedy += " Under create_before_destroy, a set that is replaced needs overwrite for its own {item}s too. " +
			"To rename a set, use a moved block."
	}
	return item.Say[B](remedy)
}

// Difference shows how the item on the server departs from another, key by key.
func Difference[B item.Body[B]](server B, otherLabel string, other B) string {
	shown := func(value jsontree.Value) string {
		if !value.IsSet() {
			return "(none)"
		}
		return diag.Excerpt(value.String(), 1000)
	}
	var lines []string
	for _, d := range server.Differences(other) {
		lines = append(lines, fmt.Sprintf("%s\n    %-11s %s\n    %-11s %s",
			d.Key, "server:", shown(d.A), otherLabel+":", shown(d.B)))
	}
	return diag.Indented(diag.Fit(diag.MostRows, lines))
}

// guardDeletions checks an update against the configuration, and a replacement against the state as well.
func guardDeletions[B item.Body[B]](
	changes Changes[B], p Proposal[B], old *Predecessor[B], tainted *Set[B],
) diag.Problems {
	deleted := changes.With(Deleted).Names()
	switch {
	case !p.Desired.AllowsDeleting(len(deleted)):
		return tooManyDeletions[B](deleted, *p.Desired.MaxDeletions, raiseInConfiguration)
	case old != nil:
		return GuardByState[B](deleted, old.Protection)
	case tainted != nil:
		return GuardByState[B](deleted, tainted.Protection)
	default:
		return nil
	}
}

// GuardByState checks deletions against a protection that no change of the configuration can lift in this run.
func GuardByState[B item.Body[B]](deleted []string, protection Protection) (problems diag.Problems) {
	if protected := lists.Filter(deleted, protection.NeverDelete.Matches); len(protected) > 0 {
		item.Fail[B](&problems, diag.AtArgument("never_delete"), "Replacement would delete protected {item}s",
			"The new set would prune %s, which never_delete still protects in the state of the old one. Apply the "+
				"change to never_delete first, without replacing the set. %s %s",
			diag.Some(protected), untaintFirst, useMoved)
	}
	if !protection.AllowsDeleting(len(deleted)) {
		problems = append(problems, tooManyDeletions[B](deleted, *protection.MaxDeletions, raiseInState)...)
	}
	return problems
}

const (
	raiseInConfiguration = ", and the plan lists them all. To keep a {item} on the server, add it to never_delete."
	raiseInState         = " and apply that first: destroying or replacing a set also reads the limit from state. " +
		untaintFirst + " A deposed set cannot be updated: delete by hand those that no set declares, " +
		"or declare them again for one apply.\n\n" + useMoved
	untaintFirst = "If the set is tainted, untaint it for that apply."
	useMoved     = "If the set only gets another name or key, use a moved block: " +
		"without one, Terraform may plan the old set before it knows of the new."
)

func tooManyDeletions[B item.Body[B]](deleted []string, limit int, remedy string) (problems diag.Problems) {
	problems.Fail(diag.AtArgument("max_deletions"), "Too many deletions",
		"This run would delete %s, and max_deletions is %d: %s.\n\nIf that is meant, raise max_deletions to %d%s",
		item.Count[B](deleted), limit, diag.Some(deleted), len(deleted), item.Say[B](remedy))
	return problems
}
