package reconcile

import (
	"context"
	"fmt"
	"maps"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/wildcard"
)

// Import reads the native items that have one of the names, each of which must exist, or that match a pattern.
func (r *Reconciler[B]) Import(
	ctx context.Context, names []string, patterns wildcard.List,
) (item.Bodies[B], diag.Problems) {
	named, err := r.store.Get(ctx, lists.Filter(names, r.store.IsPossibleName))
	if err != nil {
		return nil, CannotRead[B](err)
	}
	_, found, err := r.store.Survey(ctx, nil, Search{Patterns: patterns})
	if err != nil {
		return nil, CannotRead[B](err)
	}
	problems := append(leaveOutUnnameable(found), leaveOutOwned(found, named)...)
	maps.Copy(found, named)

	missing := lists.Filter(names, func(name string) bool {
		stored, exists := named[name]
		return !exists || stored.Body.IsBuiltIn()
	})
	if len(missing) > 0 {
		item.Fail[B](&problems, diag.Place{}, "Cannot import a missing {item}",
			"The server has no native {item} %s. "+
				"Check the spelling; built-in {item}s and those from files cannot be imported.", diag.Some(missing))
	} else if len(found) == 0 {
		item.Fail[B](&problems, diag.Place{}, "No {item} to import",
			"No native {item} matches the import ID. "+
				"Check the patterns; built-in {item}s and those from files never match.")
	}
	return found.Bodies(), problems
}

// leaveOutOwned removes every item that has an owner from those that match, since an import is not told its own.
func leaveOutOwned[B item.Body[B]](matching, named item.Listing[B]) (problems diag.Problems) {
	var lines []string
	for _, name := range lists.SortedKeys(matching) {
		if _, isNamed := named[name]; matching[name].Owner != "" && !isNamed {
			lines = append(lines, fmt.Sprintf("%q, of %q", name, matching[name].Owner))
			delete(matching, name)
		}
	}
	if len(lines) > 0 {
		item.Warn[B](&problems, "Not importing "+item.Count[B](lines)+" with an owner",
			"A pattern leaves out the {item}s that a set has marked as its own:\n\n%s\n\n"+
				"If they are this set's, import them by name, or just declare them.",
			diag.Indented(diag.Fit(diag.MostRows, lines)))
	}
	return problems
}
