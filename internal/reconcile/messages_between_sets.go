package reconcile

// These are the words of the errors and warnings about roles that concern two sets.

func (r *Report) declaredTwice(names []string) {
	r.Fail(Place{}, "Role declared by two sets",
		"Two sets of this provider configuration declare %s. Remove each from one of them.", quoted(names))
}

func (r *Report) prunedByAnother(names []string) {
	r.Fail(Place{}, "Role declared by one set and pruned by another",
		"One set declares %s, which the prune of another would delete. "+
			"Narrow that prune, or add the names to that set's never_delete.", quoted(names))
}

func (r *Report) mayBePrunedByAnother(names []string) {
	r.Fail(Place{}, "Unknown values could prune another set's roles",
		"One set holds %s. Whether the prune of another deletes them depends on values that are not known until "+
			"apply, when the two sets no longer see each other.\n\nAdd the names to the never_delete of the pruning "+
			"set, as known values. Or apply what the sets depend on first, with -target.", quoted(names))
}

func (r *Report) mayBeOverwrittenByAnother(names []string) {
	r.Fail(Place{}, "Unknown names could overwrite another set's roles",
		"One set holds %s, which match the overwrite of another. The names of that set are not known until apply, "+
			"when the two sets no longer see each other.\n\nNarrow that overwrite. Or apply what the set depends on "+
			"first, with -target.", quoted(names))
}

func (r *Report) heldTwice(names []string) {
	r.Fail(Place{}, "Role deleted by one set and held by another",
		"The state of two sets holds %s, and one of them would delete it. Plan without -refresh=false, which "+
			"settles that. If one of the sets was just imported, add the names to its never_delete.", quoted(names))
}

func (r *Report) moving(names []string) {
	r.Warn("Moving "+countRoles(len(names))+" between sets",
		"One set deletes %s, and another declares it. Terraform may apply them in that order, and the role is then "+
			"absent for a moment.\n\nTo avoid that, add the names to the never_delete of the old set. "+
			"To rename a whole set, use a moved block.", quoted(names))
}

func (r *Report) yielded(names []string) {
	r.Warn("Two states held "+countRoles(len(names)),
		"A run that stopped halfway has left %s in two states. One of them now gives them up, which shows as a "+
			"change. The set that declares them has them after the next apply.", quoted(names))
}
