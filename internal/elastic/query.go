package elastic

import (
	"slices"

	"terraform-provider-esroles/internal/wildcard"
)

const (
	// maxPatterns leaves room for other clauses under the server's limit, which may be as low as 1,024.
	maxPatterns = 500
	// maxValues is as many IDs as 9.5 takes in one clause.
	maxValues = 10_000
)

// query is the part of the query language that we use.
type query struct {
	IDs      *idsQuery           `json:"ids,omitempty"`
	Terms    map[string][]string `json:"terms,omitempty"`
	Wildcard map[string]string   `json:"wildcard,omitempty"`
	Bool     *boolQuery          `json:"bool,omitempty"`
}

type idsQuery struct {
	Values []string `json:"values"`
}

type boolQuery struct {
	Should  []query `json:"should"`
	MustNot []query `json:"must_not,omitempty"`
}

// withNames selects roles by name.
func withNames(names []string) query { return query{Bool: &boolQuery{Should: idClauses(names)}} }

// matching selects the roles that match a pattern, apart from those in except.
func matching(patterns wildcard.List, except []string) query {
	selection := boolQuery{MustNot: idClauses(except)}
	for _, pattern := range patterns {
		selection.Should = append(selection.Should, query{Wildcard: map[string]string{"name": pattern.String()}})
	}
	return query{Bool: &selection}
}

// idClauses goes by the documents' IDs, because each value of a terms query on name counts as a clause.
func idClauses(names []string) (clauses []query) {
	for chunk := range slices.Chunk(names, maxValues) {
		ids := make([]string, len(chunk))
		for i, name := range chunk {
			ids[i] = documentID(name)
		}
		clauses = append(clauses, query{IDs: &idsQuery{ids}})
	}
	return clauses
}

func documentID(roleName string) string { return "role-" + roleName }
