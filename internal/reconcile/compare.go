package reconcile

import "terraform-provider-esroles/internal/access"

// compare fills in what each change does to access.
func compare(changes Changes, actions access.Actions) {
	for i := range changes {
		switch change := &changes[i]; change.Verdict {
		case Created:
			change.Gains = access.Reasons{access.IsNew}
		case Deleted:
			change.Losses = access.Reasons{access.IsDeleted}
		case Updated:
			change.Gains, change.Losses = access.CompareStored(*change.Before, *change.After, actions)
		}
	}
}
