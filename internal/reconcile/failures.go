package reconcile

import (
	"fmt"
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/work"
)

// mismatchError means that the server accepted an item, and then showed something else.
type mismatchError[B item.Body[B]] struct {
	exists       bool
	stored, sent B
}

func (e *mismatchError[B]) Error() string {
	if !e.exists {
		return "the server accepted it, but does not show it. Someone may have deleted it at the same moment"
	}
	return "the server accepted it, but holds something else:\n\n" + plan.Difference(e.stored, "sent", e.sent) +
		"\n\nSomeone may have changed it at the same moment"
}

// explainFailures gives one error, with a paragraph for each cause. The next plan shows every item that is left.
// The read-back has shown that any other item was written despite its error.
func (r *Reconciler[B]) explainFailures(
	verb string, failed []string, itemErrors elastic.ItemErrors,
) (problems diag.Problems) {
	// The largest groups come first, so that a fault of the whole cluster is never left out.
	groups := lists.GroupBy(failed, itemErrors.CauseOf)
	slices.SortStableFunc(groups, func(a, b []string) int { return len(b) - len(a) })
	causes := work.Map(groups, func(names []string) string {
		explanation := elastic.Explain(itemErrors[names[0]])
		if len(names) == 1 {
			return fmt.Sprintf(item.Say[B]("{Item} %q: %s"), names[0], explanation)
		}
		return fmt.Sprintf(item.Say[B]("%s\nThe {item}s: %s."), explanation, diag.Some(names))
	})
	if len(failed) == 1 {
		item.Fail[B](&problems, diag.InItem(failed[0], diag.Path{}), "Cannot "+verb+" {item}", "%s", causes[0])
	} else if len(failed) > 1 {
		problems.Fail(diag.Place{}, "Cannot "+verb+" "+item.Count[B](failed), "%s", diag.Paragraphs(causes))
	}
	return problems
}

// Unsaved tells the user which items a failed create has left on the server.
func (o Outcome[B]) Unsaved() (problems diag.Problems) {
	if len(o.Written) > 0 {
		problems.Fail(diag.Place{}, "The set is only partly created",
			"It is not saved in state, but %s reached the server: %s.\n\n"+
				"Fix the errors and apply again, which takes these over as they are. "+
				"To change one of them first, add it to overwrite.",
			item.Count[B](o.Written), diag.Some(o.Written))
	}
	return problems
}
