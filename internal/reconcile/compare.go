package reconcile

import (
	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/work"
)

// compare gives the changes with what each does to access.
func compare(changes Changes, actions access.Actions) Changes {
	return work.Map(changes, func(change Change) Change {
		if change.IsPostponed {
			return change
		}
		switch change.Verdict {
		case Created:
			change.Gains = access.Reasons{access.IsNew}
		case Deleted:
			change.Losses = access.Reasons{access.IsDeleted}
		case Updated:
			change.Gains, change.Losses = access.CompareStored(*change.Before, *change.After, actions)
		}
		return change
	})
}
