package reconcile

import (
	"context"
	"reflect"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/elastic"
)

// observeActions reads what the application privileges in the changed entries stand for.
// That takes no more than reading roles does, so every account gets the same answer.
func (r *Reconciler) observeActions(ctx context.Context, changes Changes, gate Gate) (access.Actions, error) {
	needed := access.PrivilegeNames{}
	for _, change := range changes.with(Created, Updated) {
		if change.Before != nil && reflect.DeepEqual(change.Before.Applications, change.After.Applications) {
			continue
		}
		if change.Before != nil {
			needed.AddUnresolved(change.Before.Role, *change.After)
		}
		for _, approval := range gate.approvalsFor(change) {
			needed.AddUnresolved(approval, *change.After)
		}
	}
	actions := access.Actions{}
	for _, application := range sortedKeys(needed) {
		names := sortedKeys(needed[application])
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
