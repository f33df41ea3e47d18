package role

import (
	"slices"

	"terraform-provider-esroles/internal/jsontree"
)

func (f *Faults) doubtQuery(path Path, text string) {
	if text == "" {
		return
	}
	query, _ := jsontree.Parse(text)
	for clause := range clauses(query) {
		if clauseProblem(clause) == "" && !slices.Contains(queryTypes, clause.Members[0].Key) {
			f.Add(path, "%q is not a query that this provider knows. Unless the cluster has it, apply will fail.", clause.Members[0].Key)
		}
	}
}
