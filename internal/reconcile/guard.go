package reconcile

// guardTakeovers refuses to change someone else's role without overwrite, and announces other takeovers.
func guardTakeovers(changes Changes, p Proposal) (report Report) {
	var takenOver []string
	for _, change := range changes {
		if change.After == nil || !change.IsForeign {
			continue
		}
		switch {
		case change.Before.IsBuiltIn():
			report.roleIsBuiltIn(change.Name)
		case change.Verdict == Updated && !p.mayOverwrite(change.Name):
			report.roleAlreadyExists(change)
		default:
			takenOver = append(takenOver, change.Name)
		}
	}
	report.takingOver(takenOver)
	return report
}

// guardDeletions checks an update against the configuration, and a replacement against the state as well.
func guardDeletions(changes Changes, p Proposal, old *predecessor) (report Report) {
	deleted := changes.with(Deleted).names()
	if !p.Desired.allowsDeleting(len(deleted)) {
		report.tooManyDeletions(deleted, *p.Desired.MaxDeletions, raiseInConfiguration)
		return report
	}
	if old == nil {
		return nil
	}
	return guardByState(deleted, old.Protection)
}

// guardByState checks deletions against a protection that no change of the configuration can lift in this run.
func guardByState(deleted []string, protection Protection) (report Report) {
	report.wouldDeleteProtected(filter(deleted, protection.NeverDelete.Matches))
	if !protection.allowsDeleting(len(deleted)) {
		report.tooManyDeletions(deleted, *protection.MaxDeletions, raiseInState)
	}
	return report
}

func guardWidening(changes Changes, desired Set) (report Report) {
	for _, change := range changes {
		if len(change.Gains) > 0 && desired.ForbidWidening.Matches(change.Name) {
			report.Fail(InRole(change.Name, ""), "Role may not be widened", "Role %q matches forbid_widening, and it:\n\n%s\n\n"+
				"Undo the change. If it is meant, take the role out of forbid_widening for this run.", change.Name, indented(change.Gains))
		}
	}
	return report
}
