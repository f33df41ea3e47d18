package access

import (
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// A comparison gets a fraction of a second, and more in step with the size of its roles.
const (
	baseSteps         = 6_000_000
	stepsPerName      = 1_000
	stepsPerQueryByte = 20
	// maxStepsPerPattern keeps one awkward pattern from using up what the others need.
	maxStepsPerPattern = 4_000_000
)

func budgetFor(r role.Role, others ...role.Role) *work.Budget {
	return work.NewBudget(baseSteps + stepsFor(r) + stepsFor(others...))
}

// budgetWith is for a question and one role. Each of the cluster's names adds to the work.
func (q *Question) budgetWith(r role.Role) *work.Budget {
	steps := baseSteps + stepsFor(q.body, r)
	if q.names != nil {
		steps += stepsPerName * len(q.names.all)
	}
	return work.NewBudget(steps)
}

func stepsFor(roles ...role.Role) int {
	names, queryBytes := 0, 0
	for _, r := range roles {
		names += len(r.RunAs) + len(r.RemoteCluster)
		for _, entries := range [][]role.IndexEntry{r.Indices, r.RemoteIndices} {
			for _, e := range entries {
				names, queryBytes = names+len(e.Names)+len(e.Clusters), queryBytes+len(e.Query)
				if e.FieldSecurity != nil {
					names += len(e.FieldSecurity.Grant) + len(e.FieldSecurity.Except)
				}
			}
		}
		for _, e := range r.Applications {
			names += len(e.Resources) + len(e.Privileges)
		}
	}
	return names*stepsPerName + queryBytes*stepsPerQueryByte
}

// withPartOfBudget lets a step spend at most maxStepsPerPattern.
func withPartOfBudget(budget *work.Budget, step func(share *work.Budget) error) error {
	steps := min(budget.Left(), maxStepsPerPattern)
	share := work.NewBudget(steps)
	err := step(share)
	_ = budget.Spend(steps - share.Left()) // cannot fail: it is no more than was left
	return err
}
