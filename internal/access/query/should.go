package query

import "terraform-provider-esroles/internal/jsontree"

// IgnoresShould reports whether the body of a bool query has should clauses of which none needs to match.
func IgnoresShould(body jsontree.Value) bool {
	should := countClauses(body.Get("should"))
	if should == 0 || countClauses(body.Get("must"))+countClauses(body.Get("filter")) == 0 {
		return false
	}
	need, isKnown := minimumShouldMatch(body.Get("minimum_should_match"), should)
	return isKnown && need == 0
}

func countClauses(clauses jsontree.Value) int {
	if clauses.IsSet() && clauses.Kind != jsontree.Array {
		return 1
	}
	return len(clauses.Items)
}
