package reconcile

import "terraform-provider-esroles/internal/lists"

// guardTakeovers refuses to change someone else's role without overwrite, and announces other takeovers.
func guardTakeovers(changes Changes, p Proposal, tainted *Set) (report Report) {
	var takenOver []string
	for _, change := range changes {
		isTakeover := change.After != nil && change.IsForeign
		if !isTakeover || tainted != nil && tainted.has(change.Name) {
			continue
		}
		switch {
		case change.Before.IsBuiltIn():
			report.roleIsBuiltIn(change.Name)
		case change.Verdict == Updated && !p.mayOverwrite(change.Name):
			report.roleAlreadyExists(change, p.IsCreate)
		default:
			takenOver = append(takenOver, change.Name)
		}
	}
	report.takingOver(takenOver)
	return report
}

// guardDeletions checks an update against the configuration, and a replacement against the state as well.
func guardDeletions(changes Changes, p Proposal, old *predecessor, tainted *Set) (report Report) {
	deleted := changes.with(Deleted).names()
	switch {
	case !p.Desired.allowsDeleting(len(deleted)):
		report.tooManyDeletions(deleted, *p.Desired.MaxDeletions, raiseInConfiguration)
	case old != nil:
		report = guardByState(deleted, old.Protection)
	case tainted != nil:
		report = guardByState(deleted, tainted.Protection)
	}
	return report
}

// guardByState checks deletions against a protection that no change of the configuration can lift in this run.
func guardByState(deleted []string, protection Protection) (report Report) {
	report.wouldDeleteProtected(lists.Filter(deleted, protection.NeverDelete.Matches))
	if !protection.allowsDeleting(len(deleted)) {
		report.tooManyDeletions(deleted, *protection.MaxDeletions, raiseInState)
	}
	return report
}
