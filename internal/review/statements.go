package review

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

type section string

const (
	allowsMore section = "Allows more"
	allowsLess section = "Allows less"
	sameAccess section = "Same access"
)

var sections = []section{allowsMore, allowsLess, sameAccess}

// wording is what is said of one role, and of several.
type wording[T any] struct{ one, several T }

// lead is what comes between the names of roles and the details, such as " is new: ".
type lead = wording[string]

var (
	isEdited       = lead{": ", ": "}
	isNew          = lead{" is new: ", " are new: "}
	isCreatedAgain = lead{" is created again: ", " are created again: "}
	isDeleted      = lead{" is deleted: it had ", " are deleted: they had "}
	isReleased     = lead{" leaves the set, and ", " leave the set, and "}
	isRenamed      = lead{" takes the place of ", " take the place of "}

	isPutRight        = after(", changed outside Terraform", isEdited)
	isRecreated       = after(", deleted outside Terraform,", isCreatedAgain)
	isDeletedAsEdited = after(", changed outside Terraform,", isDeleted)
	isPruned          = after(", made outside Terraform,", isDeleted)
	isPrunedByNewSet  = after(", not declared,", isDeleted)
)

func after(aside string, rest lead) lead { return lead{aside + rest.one, aside + rest.several} }

// statement is one detail about one role.
type statement struct {
	role    string
	section section
	lead    lead
	detail  wording[diag.Phrase]
	gravity access.Gravity
}

func always(detail diag.Phrase) wording[diag.Phrase] {
	return wording[diag.Phrase]{detail, detail}
}

func statements(changes plan.Changes, isCreate bool) []statement {
	oldNames, isOldName := findRenames(changes)
	about := func(change plan.Change) []statement {
		if oldName, isNewName := oldNames[change.Name]; isNewName {
			return []statement{{change.Name, sameAccess, isRenamed, always(diag.Name(oldName)), 0}}
		}
		if isOldName[change.Name] {
			return nil
		}
		return aboutChange(change, isCreate)
	}
	return slices.Concat(work.Map(changes, about)...)
}

func aboutChange(change plan.Change, isCreate bool) []statement {
	switch change.Verdict {
	case plan.Created:
		if change.LastApplied != nil {
			return aboutWholeRole(change.Name, allowsMore, isRecreated, *change.After)
		}
		return aboutWholeRole(change.Name, allowsMore, isNew, *change.After)
	case plan.Deleted:
		return aboutWholeRole(change.Name, allowsLess, leadOfDeletion(change, isCreate), change.Before.Role)
	case plan.Updated:
		return aboutUpdate(change)
	case plan.Released:
		stays := wording[diag.Phrase]{diag.Words("stays on the server"), diag.Words("stay on the server")}
		return []statement{{change.Name, sameAccess, isReleased, stays, 0}}
	default:
		return nil
	}
}

func leadOfDeletion(change plan.Change, isCreate bool) lead {
	switch {
	case change.IsStray() && isCreate: // it may be a role of the set that this one replaces
		return isPrunedByNewSet
	case change.IsStray():
		return isPruned
	case change.LastApplied != nil:
		return isDeletedAsEdited
	default:
		return isDeleted
	}
}

func aboutWholeRole(name string, in section, lead lead, body role.Role) (all []statement) {
	for _, part := range access.Describe(body) {
		all = append(all, statement{name, in, lead, always(part.What), part.Gravity})
	}
	if all == nil {
		return []statement{{name, in, lead, always(diag.Words("no privileges")), 0}}
	}
	return all
}

func aboutUpdate(change plan.Change) (all []statement) {
	lead := isEdited
	if change.LastApplied != nil {
		lead = isPutRight
	}
	add := func(in section, reasons access.Reasons) {
		for _, reason := range reasons {
			detail := wording[diag.Phrase]{reason.Phrase(false), reason.Phrase(true)}
			all = append(all, statement{change.Name, in, lead, detail, reason.Gravity})
		}
	}
	add(allowsMore, change.Gains)
	add(allowsLess, change.Losses)
	if change.Before.Disabled {
		for _, part := range access.Describe(*change.After) {
			detail := wording[diag.Phrase]{diag.Format("gains %s", part.What), diag.Format("gain %s", part.What)}
			all = append(all, statement{change.Name, allowsMore, lead, detail, part.Gravity})
		}
	}
	if all == nil {
		rewritten := always(diag.Words("rewritten, with no effect on access"))
		return []statement{{change.Name, sameAccess, lead, rewritten, 0}}
	}
	return all
}

// findRenames pairs each created role with a deleted one that had the same privileges. One that
// came from outside Terraform is never paired: nobody has reviewed what it allows.
func findRenames(changes plan.Changes) (oldNames map[string]string, isOldName map[string]bool) {
	deleted := map[string][]string{}
	for _, change := range changes {
		isAsApplied := change.Verdict == plan.Deleted && !change.IsStray() && change.LastApplied == nil
		if isAsApplied && change.Before.Marks.IsEmpty() {
			key := change.Before.PrivilegesKey()
			deleted[key] = append(deleted[key], change.Name)
		}
	}
	oldNames, isOldName = map[string]string{}, map[string]bool{}
	for _, change := range changes {
		if change.Verdict != plan.Created || change.LastApplied != nil || len(deleted) == 0 {
			continue
		}
		if key := change.After.PrivilegesKey(); len(deleted[key]) > 0 {
			oldNames[change.Name], isOldName[deleted[key][0]] = deleted[key][0], true
			deleted[key] = deleted[key][1:]
		}
	}
	return oldNames, isOldName
}
