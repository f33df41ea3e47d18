package report

import "terraform-provider-esroles/internal/diag"

// mostNamesInLine keeps a line short.
const mostNamesInLine = 5

func listNames(items []string) diag.Phrase { return diag.Names(items, mostNamesInLine, " and ") }

// nounAndNames gives "role a", or "roles a and b".
func nounAndNames(noun string, names []string) diag.Phrase {
	if len(names) != 1 {
		noun += "s"
	}
	return diag.Format(noun+" %s", listNames(names))
}

func allNames(names []string) diag.Phrase { return diag.Names(names, len(names), " and ") }
