package access

import "terraform-provider-esroles/internal/diag"

// Phrase gives the way in full.
func (w Way) Phrase() diag.Phrase { return wayPhrase(w, true) }

// String is shorter: it names a filter, but not the lack of one.
func (w Way) String() string { return wayPhrase(w, false).String() }

// Reaches gives the Ways as text.
func (p *PreparedRole) Reaches(q *Question) (texts []string) {
	for _, way := range p.Ways(q) {
		texts = append(texts, way.String())
	}
	return texts
}

// waysInOrder sorts ways by their short texts, without any doubt.
func waysInOrder(ways []Way) []Way {
	return sortedByText(ways, func(w Way) string {
		w.Doubt = Certain
		return w.String()
	})
}

func wayPhrase(w Way, saysUnfiltered bool) diag.Phrase {
	what := permissionPhrase(w.Permission, Has)
	switch w.Detour {
	case NoDetour:
	case ByUpdating:
		what = diag.Format("%s reads whole documents through _update: use create_doc or create in its place", what)
	case ByAddingAlias:
		what = diag.Format("%s can add an alias in %s, which the role reads: "+
			"use narrower privileges, such as view_index_metadata, in its place", what, targetPhrase(w.AlsoReads))
	case ByCombiningReads:
		what = diag.Format("%s together with read on %s", what, targetPhrase(w.AlsoReads))
	case ByGrantingItself:
		what = diag.Format("can grant itself anything, with %s", what)
	case ByWritingSecurityIndex:
		what = diag.Format("can grant itself anything, with %s, which writes to the security index: "+
			"turn allow_restricted_indices off, or name other indices", what)
	}
	return withDoubt(what.And(diag.Words(limitWords(w.Limits, saysUnfiltered)), leakPhrase(w.Leak)), w.Doubt)
}

// leakPhrase offers the role's except only where the server would accept it.
func leakPhrase(leak FieldLeak) diag.Phrase {
	const underscore = ", shows fields that start with _ whatever its grant: "
	fields := diag.Name(leak.Fields)
	switch {
	case leak.Cause == SubFields && leak.FitsExcept:
		return diag.Format(", shows sub-fields, such as a keyword copy: add %s to the role's except", fields)
	case leak.Cause == SubFields:
		return diag.Format(", shows sub-fields in %s: take %s out of the role's grant", fields, diag.Name(leak.Grant))
	case leak.Cause == UnderscoreFields && leak.FitsExcept:
		return diag.Format(underscore+"add %s to the role's except", fields)
	case leak.Cause == UnderscoreFields:
		return diag.Format(underscore+"if no such field in %s matters, add _* to the question's except", fields)
	default:
		return nil
	}
}
