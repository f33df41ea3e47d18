package reconcile

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/wildcard"

	"terraform-provider-esroles/internal/item"
)

// Refresh gives the set as the server has it now. After an error it gives the set unchanged.
func (r *Reconciler) Refresh(ctx context.Context, state plan.Set) (plan.Set, diag.Problems) {
	current, problems := r.yieldSharedRoles(state)
	stored, err := r.store.CheckRoles(ctx, current.Roles)
	if errors.Is(err, errOffline) {
		problems.Warn("Roles not refreshed", "The provider's configuration is not known yet, so changes made outside "+
			"Terraform cannot be seen. Run plan again once it is known.")
		return current, problems
	}
	if err != nil {
		return state, cannotRead(err)
	}
	strays, err := r.findStrays(ctx, state)
	if err != nil {
		return state, cannotRead(err)
	}
	if allMissing := len(stored) == 0 && len(current.Roles) > 0; allMissing && r.store.TrustedAnEmptyAnswer() {
		problems.Warn("Every role of a set seems to be gone", "A node that is still starting gives the same answer, "+
			"and this server offers no way to tell. Unless you expect the roles to be gone, do not apply: "+
			"plan again in a moment.")
	}
	current.Memory = current.Memory.WithDrift(current.Roles, bodies(stored))
	current.Roles, current.Strays = bodies(stored), lists.SortedKeys(strays)
	current.Memory.Flags, current.Memory.Strays = marksOf(stored), strays
	current.Memory.Owners = plan.OwnersOf(stored).Except(state.Owner)
	r.run.NoteRefreshed(current)
	return current, append(problems, warnOfMarks(current.Memory.Flags)...)
}

// yieldSharedRoles gives the state without the roles that an earlier one holds.
//
// Two states hold one role when a set is deposed, or -target has split a move. One of them would delete it
// while the other, having no changes, takes no part in apply. So the state that is refreshed second yields
// the role. If its set declares the role, it then takes it over again, which is a change.
func (r *Reconciler) yieldSharedRoles(state plan.Set) (_ plan.Set, problems diag.Problems) {
	if state.Memory.IsImported {
		state.Memory.IsImported = false
		return state, nil // importing another set's role is a mistake, which the plan reports as a clash
	}
	shared, protection := r.run.AddState(state)
	if len(shared) == 0 {
		return state, nil
	}
	kept, yielded := maps.Clone(state.Roles), plan.Roles{}
	maps.Copy(yielded, state.Memory.Yielded)
	for _, name := range shared {
		yielded[name] = kept[name]
		delete(kept, name)
	}
	state.Roles, state.Memory.Yielded, state.Memory.YieldedTo = kept, yielded, protection
	problems.Warn("Two states held "+countRoles(shared),
		"A run that stopped halfway has left %s in two states. One of them now gives them up, which shows as a "+
			"change. The set that declares them has them after the next apply.", diag.List(shared))
	return state, problems
}

func marksOf(stored elastic.Roles) map[string]item.Flags {
	marks := map[string]item.Flags{}
	for name, s := range stored {
		if !s.Flags.IsEmpty() {
			marks[name] = s.Flags
		}
	}
	return marks
}

func warnOfMarks(marks map[string]item.Flags) (problems diag.Problems) {
	var disabled, unknown []string
	for _, name := range lists.SortedKeys(marks) {
		if marks[name].Disabled {
			disabled = append(disabled, name)
		}
		if keys := marks[name].UnknownKeys; len(keys) > 0 {
			unknown = append(unknown, fmt.Sprintf("%q: %s", name, strings.Join(keys, ", ")))
		}
	}
	if len(disabled) > 0 {
		problems.Warn("The licence has disabled "+countRoles(disabled),
			"Elasticsearch ignores these roles, because they use document or field security and the licence "+
				"does not cover it: %s. Renew the licence to bring them back.", diag.List(disabled))
	}
	if len(unknown) > 0 {
		problems.Warn("Unknown keys in "+countRoles(unknown),
			"The server reports keys that this version of the provider does not know. Changes to them are not "+
				"seen as drift, and a write may drop them. Upgrade the provider.\n\n%s", diag.Indented(unknown))
	}
	return problems
}

// Import reads the native roles that have one of the names, each of which must exist, or that match a pattern.
func (r *Reconciler) Import(ctx context.Context, names []string, patterns wildcard.List) (plan.Roles, diag.Problems) {
	named, err := r.store.GetRoles(ctx, lists.Filter(names, isPossibleName))
	if err != nil {
		return nil, cannotRead(err)
	}
	found, err := r.store.ListRoles(ctx, patterns, nil)
	if err != nil {
		return nil, cannotRead(err)
	}
	problems := leaveOutOwned(found, named)
	maps.Copy(found, named)

	missing := lists.Filter(names, func(name string) bool {
		stored, exists := named[name]
		return !exists || stored.Body.IsBuiltIn()
	})
	if len(missing) > 0 {
		problems.Fail(diag.Place{}, "Cannot import a missing role", "The server has no native role %s. Check the "+
			"spelling; built-in roles and roles from roles.yml cannot be imported.", diag.List(missing))
	} else if len(found) == 0 {
		problems.Fail(diag.Place{}, "No role to import", "No native role matches the import ID. Check the patterns; "+
			"built-in roles and roles from roles.yml never match.")
	}
	return bodies(found), problems
}

// leaveOutOwned removes every role that has an owner from those that match, since an import is not told its own.
func leaveOutOwned(matching, named elastic.Roles) (problems diag.Problems) {
	var lines []string
	for _, name := range lists.SortedKeys(matching) {
		if _, isNamed := named[name]; matching[name].Owner != "" && !isNamed {
			lines = append(lines, fmt.Sprintf("%q, of %q", name, matching[name].Owner))
			delete(matching, name)
		}
	}
	if len(lines) > 0 {
		problems.Warn("Not importing "+countRoles(lines)+" with an owner", "A pattern leaves out the roles that a set "+
			"has marked as its own:\n\n%s\n\nIf they are this set's, import them by name, or just declare them.",
			diag.Indented(diag.AtMost(diag.MostLines, lines)))
	}
	return problems
}
