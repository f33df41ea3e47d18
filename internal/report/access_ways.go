package report

import (
	"strconv"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// WayTexts gives ways in order. Its texts are short: they name a filter, but not the lack of one.
func WayTexts(ways []access.Way) (texts []string) {
	for _, way := range lists.SortedByText(ways, sortKeyOfWay) {
		texts = append(texts, wayPhrase(way, false).String())
	}
	return texts
}

// sortKeyOfWay puts an administrator's ways last.
func sortKeyOfWay(w access.Way) string {
	w.Doubt = access.Certain
	return strconv.FormatBool(w.IsAdministrative()) + wayPhrase(w, false).String()
}

var meansWords = map[access.Means]string{
	access.RestoringSnapshot: "restore a snapshot under a name that it reads",
	access.WritingTemplate:   "have a template give new indices an alias that it may use",
	access.MakingToken:       "make a token for a service account",
}

func wayPhrase(w access.Way, saysUnfiltered bool) diag.Phrase {
	what := permissionPhrase(w.Permission, access.Has)
	switch w.Detour {
	case access.NoDetour, access.ByFailureStore:
	case access.ByAdministering:
		means := work.Map(w.Means, func(means access.Means) string { return meansWords[means] })
		what = diag.Format("gets there indirectly, with %s: it can "+strings.Join(means, ", or "), what)
	case access.ByUpdating:
		what = diag.Format("%s reads whole documents through _update: use create_doc or create in its place", what)
	case access.ByAddingAlias:
		what = diag.Format("%s can add an alias in %s, which the role reads: "+
			"use narrower privileges, such as view_index_metadata, in its place", what, targetPhrase(w.AlsoReads))
	case access.ByCombiningReads:
		what = diag.Format("%s together with read on %s", what, targetPhrase(w.AlsoReads))
	case access.ByGrantingItself:
		what = diag.Format("can grant itself anything, with %s", what)
	case access.ByWritingSecurityIndex:
		what = diag.Format("can grant itself anything, with %s, which writes to the security index: "+
			"turn allow_restricted_indices off, or name other indices", what)
	}
	return withDoubt(what.And(diag.Words(limitWords(w.Limits, saysUnfiltered)), leakPhrase(w.Leak)), w.Doubt)
}

// leakPhrase offers the role's except only where the server would accept it.
func leakPhrase(leak access.FieldLeak) diag.Phrase {
	const underscore = ", shows fields that start with _ whatever its grant: "
	fields := diag.Name(leak.Fields)
	switch {
	case leak.Cause == access.SubFields && leak.FitsExcept:
		return diag.Format(", shows sub-fields, such as a keyword copy: add %s to the role's except", fields)
	case leak.Cause == access.SubFields:
		return diag.Format(", shows sub-fields in %s: take %s out of the role's grant", fields, diag.Name(leak.Grant))
	case leak.Cause == access.UnderscoreFields && leak.FitsExcept:
		return diag.Format(underscore+"add %s to the role's except", fields)
	case leak.Cause == access.UnderscoreFields:
		return diag.Format(underscore+"if no such field in %s matters, add _* to the question's except", fields)
	default:
		return nil
	}
}
