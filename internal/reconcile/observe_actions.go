package reconcile

import (
	"context"
	"reflect"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lists"
)

// observeActions reads what the application privileges in the changed entries stand for.
// That takes no more than reading roles does, so every account gets the same answer.
func (r *Reconciler) observeActions(ctx context.Context, changes Changes, gate Gate) (access.Actions, error) {
	if !r.connected() {
		return nil, nil
	}
	needed := access.PrivilegeNames{}
	for _, change := range changes.with(Created, Updated) {
		change.addNeededPrivileges(needed, gate)
	}
	actions := access.Actions{}
	for _, application := range lists.SortedKeys(needed) {
		names := lists.SortedKeys(needed[application])
		stored, err := r.client.ApplicationActions(ctx, application, names)
		if elastic.IsUnavailableToCaller(err) { // Serverless
			return nil, nil
		}
		if err != nil {
			return nil, err
		}
		actions[application] = make(map[string][]string, len(names))
		for _, name := range names {
			actions[application][name] = stored[name]
		}
	}
	return actions, nil
}

// addNeededPrivileges adds those whose actions could decide what the change does, or whether it is approved.
func (c Change) addNeededPrivileges(needed access.PrivilegeNames, gate Gate) {
	if c.Before != nil {
		if reflect.DeepEqual(c.Before.Applications, c.After.Applications) {
			return
		}
		needed.AddUnresolved(c.Before.Role, *c.After)
	}
	for _, approval := range gate.approvalsFor(c) {
		needed.AddUnresolved(approval, *c.After)
	}
}

// postponeComparisons marks the updates that only the server can judge, for a plan that cannot ask it.
// The plan made during apply compares them and puts them to the gate, before any write.
func postponeComparisons(changes Changes, gate Gate) {
	for i, change := range changes {
		if change.Verdict == Updated {
			needed := access.PrivilegeNames{}
			change.addNeededPrivileges(needed, gate)
			changes[i].IsPostponed = len(needed) > 0
		}
	}
}
