// Package query decides whether document queries match documents that others do not. It reads a query as
// logic over leaves and, because the mapping is unknown, never assumes that two leaves exclude each other.
package query

import (
	"terraform-provider-esroles/internal/jsontree"
)

// Query is a set of documents. It is immutable and safe for concurrent use. The zero Query is all documents.
type Query struct {
	text    string
	formula formula
}

// MatchesAll reports whether q surely matches every document.
func (q Query) MatchesAll() bool { return q.formula == everything }

// formula is a leaf, a threshold or, with neither, everything; or the opposite of one of these.
type formula struct {
	leaf      *leaf
	threshold *threshold
	negated   bool
}

// threshold holds where at least need of its parts do. It stands for AND, OR and all between.
type threshold struct {
	need  int
	parts []formula
}

var (
	everything = formula{}
	nothing    = formula{negated: true}
)

func not(f formula) formula {
	f.negated = !f.negated
	return f
}

func allOf(parts ...formula) formula { return atLeast(len(parts), parts) }

func anyOf(parts ...formula) formula { return atLeast(1, parts) }

// atLeast leaves no constant inside a threshold.
func atLeast(need int, parts []formula) formula {
	open := make([]formula, 0, len(parts))
	for _, part := range parts {
		if part == everything {
			need--
		} else if part != nothing {
			open = append(open, part)
		}
	}
	switch {
	case need <= 0:
		return everything
	case need > len(open):
		return nothing
	case len(open) == 1:
		return open[0]
	case need == 1:
		open = alternatives(open...)
	}
	return formula{threshold: &threshold{need, open}}
}

// alternatives puts the parts of each OR in its place.
func alternatives(formulas ...formula) []formula {
	all := make([]formula, 0, len(formulas))
	for _, f := range formulas {
		if f.threshold != nil && f.threshold.need == 1 && !f.negated {
			all = append(all, f.threshold.parts...)
		} else {
			all = append(all, f)
		}
	}
	return all
}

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
