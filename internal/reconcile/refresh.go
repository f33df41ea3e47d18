package reconcile

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
)

// Refresh gives the set as the server has it now. After an error it gives the set unchanged.
func (r *Reconciler[B]) Refresh(ctx context.Context, state plan.Set[B]) (plan.Set[B], diag.Problems) {
	current, problems := r.yieldSharedItems(state)
	expected := item.Bodies[B]{}
	maps.Copy(expected, current.Memory.LastApplied) // an item that was gone may be back
	maps.Copy(expected, current.Items)
	stored, strays, ofStrays, err := r.survey(ctx, expected, state)
	if errors.Is(err, errOffline) {
		item.Warn[B](&problems, "{Item}s not refreshed",
			"The provider's configuration is not known yet, so changes made outside Terraform cannot be seen. "+
				"Run plan again once it is known.")
		return current, problems
	}
	if err != nil {
		return state, CannotRead[B](err)
	}
	if allMissing := len(stored) == 0 && len(current.Items) > 0; allMissing && r.store.TrustedAnEmptyAnswer() {
		item.Warn[B](&problems, "Every {item} of a set seems to be gone",
			"A node that is still starting gives the same answer, and this server offers no way to tell. "+
				"Unless you expect the {item}s to be gone, do not apply: plan again in a moment.")
	}
	current.Memory.Gone = lists.Filter(lists.SortedKeys(expected), stored.Lacks)
	maps.DeleteFunc(stored, func(name string, _ item.Stored[B]) bool { return !current.Has(name) })
	onServer := stored.Bodies()
	current.Memory = current.Memory.WithDrift(current.Items, onServer)
	current.Items, current.Strays = onServer, lists.SortedKeys(strays)
	current.Memory.Flags, current.Memory.Strays = flagsOf(stored), strays
	current.Memory.Owners = plan.OwnersOf(stored).Except(state.Owner)
	r.run.NoteRefreshed(current)
	return current, slices.Concat(problems, ofStrays, warnOfFlags[B](current.Memory.Flags))
}

// yieldSharedItems gives the state without the items that an earlier one holds.
//
// Two states hold one item when a set is deposed, or -target has split a move. One of them would delete it
// while the other, having no changes, takes no part in apply. So the state that is refreshed second yields
// the item. If its set declares the item, it then takes it over again, which is a change.
func (r *Reconciler[B]) yieldSharedItems(state plan.Set[B]) (_ plan.Set[B], problems diag.Problems) {
	if state.Memory.IsImported {
		state.Memory.IsImported = false
		return state, nil // importing another set's item is a mistake, which the plan reports as a clash
	}
	shared, protection := r.run.AddState(state)
	if len(shared) == 0 {
		return state, nil
	}
	kept, yielded := maps.Clone(state.Items), item.Bodies[B]{}
	maps.Copy(yielded, state.Memory.Yielded)
	for _, name := range shared {
		yielded[name] = kept[name]
		delete(kept, name)
	}
	state.Items, state.Memory.Yielded, state.Memory.YieldedTo = kept, yielded, protection
	problems.Warn("Two states held "+item.Count[B](shared),
		"A run that stopped halfway has left %s in two states. One state now gives each up, which shows as a "+
			"change. The set that declares it has it after the next apply. If it is moving out of another "+
			"set, it may be absent in between. To avoid that, add it to that set's never_delete.", diag.Some(shared))
	return state, problems
}

func flagsOf[B item.Body[B]](stored item.Listing[B]) map[string]item.Flags {
	flags := map[string]item.Flags{}
	for name, s := range stored {
		if !s.Flags.IsEmpty() {
			flags[name] = s.Flags
		}
	}
	return flags
}

func warnOfFlags[B item.Body[B]](flags map[string]item.Flags) (problems diag.Problems) {
	var disabled, unknown []string
	for _, name := range lists.SortedKeys(flags) {
		if flags[name].Disabled {
			disabled = append(disabled, name)
		}
		if keys := flags[name].UnknownKeys; len(keys) > 0 {
			unknown = append(unknown, fmt.Sprintf("%q: %s", name, strings.Join(keys, ", ")))
		}
	}
	if len(disabled) > 0 {
		item.Warn[B](&problems, "The licence has disabled "+item.Count[B](disabled),
			"Elasticsearch ignores these {item}s, because they use document or field security and the licence "+
				"does not cover it: %s. Renew the licence to bring them back.", diag.Some(disabled))
	}
	if len(unknown) > 0 {
		problems.Warn("Unknown keys in "+item.Count[B](unknown),
			"The server reports keys that this version of the provider does not know. Changes to them are not "+
				"seen as drift, and a write may drop them. Upgrade the provider.\n\n%s",
			diag.Indented(diag.Fit(diag.MostRows, unknown)))
	}
	return problems
}
