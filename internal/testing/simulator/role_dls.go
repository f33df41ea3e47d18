package simulator

import (
	"encoding/json"
	"slices"
	"strings"
)

const unparsableQuery = "failed to parse field 'query' for indices [%s] at index privilege [%d] of role descriptor"

// documentQueryTypes are the queries that document level security knows.
var documentQueryTypes = setOf(strings.Fields(`
	bool boosting combined_fields constant_score dis_max distance_feature exists
	function_score fuzzy geo_bounding_box geo_distance geo_grid geo_polygon
	geo_shape ids intervals knn kql match match_all match_bool_prefix match_none
	match_phrase match_phrase_prefix more_like_this multi_match nested parent_id
	pinned prefix query_string range rank_feature regexp rule script script_score
	semantic shape simple_query_string span_containing span_field_masking
	span_first span_multi span_near span_not span_or span_term span_within
	sparse_vector term terms terms_set wildcard wrapper`)...)

func checkDocumentQueries(entries []indexEntry) error {
	for i, entry := range entries {
		if err := checkDocumentQuery(entry.Query); err != nil {
			return badRequest(typeParse, unparsableQuery, strings.Join(entry.Names, ","), i).because(err)
		}
	}
	return nil
}

// clause is {type: body}.
type clause map[string]json.RawMessage

// checkDocumentQuery checks the types of the queries, where a real node checks their options too.
func checkDocumentQuery(source jsonText) error {
	if source == "" {
		return nil
	}
	var query clause
	if err := json.Unmarshal([]byte(source), &query); err != nil || len(query) == 0 {
		return badRequest(typeContentParse, "the query is not a JSON object with a query in it")
	}
	if _, isTemplate := query["template"]; isTemplate {
		return nil // it becomes a query only when a user is there to fill it in
	}
	return query.checkTypes()
}

func (c clause) checkTypes() error {
	for queryType := range c {
		if !documentQueryTypes[queryType] {
			cause := badRequest("named_object_not_found_exception", "unknown field [%s]", queryType)
			return badRequest(typeQueryParse, "unknown query [%s]", queryType).because(cause)
		}
	}
	var inner boolClauses
	if body, isBool := c["bool"]; isBool && json.Unmarshal(body, &inner) != nil {
		return badRequest(typeContentParse, "[bool] query malformed")
	}
	for _, subquery := range slices.Concat(inner.Must, inner.Filter, inner.Should, inner.MustNot) {
		if err := subquery.checkTypes(); err != nil {
			return err
		}
	}
	return nil
}

type boolClauses struct {
	Must    oneOrMany[clause] `json:"must"`
	Filter  oneOrMany[clause] `json:"filter"`
	Should  oneOrMany[clause] `json:"should"`
	MustNot oneOrMany[clause] `json:"must_not"`
}
