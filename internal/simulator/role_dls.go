package simulator

import "strings"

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

// singleFieldQueryTypes take exactly one key, the name of a field.
var singleFieldQueryTypes = setOf(
	"fuzzy", "match", "match_bool_prefix", "match_phrase", "match_phrase_prefix",
	"prefix", "range", "regexp", "term", "wildcard")

// subqueryKeys says where each compound query holds further queries.
var subqueryKeys = map[string][]string{
	"bool":           {"must", "filter", "should", "must_not"},
	"boosting":       {"positive", "negative"},
	"constant_score": {"filter"},
	"dis_max":        {"queries"},
	"function_score": {"query"},
	"nested":         {"query"},
	"pinned":         {"organic"},
	"script_score":   {"query"},
}

var boolKeys = setOf(
	"must", "filter", "should", "must_not", "minimum_should_match", "adjust_pure_negative", "boost", "_name")

func checkDocumentQueries(entries []indexEntry) error {
	for i, entry := range entries {
		if err := checkDocumentQuery(entry.Query); err != nil {
			return badRequest(typeParse, unparsableQuery, strings.Join(entry.Names, ","), i).because(err)
		}
	}
	return nil
}

func checkDocumentQuery(source string) error {
	if source == "" {
		return nil
	}
	query, err := parseJSON([]byte(source))
	if err != nil {
		return err
	}
	// A template becomes a query only when a user is there to fill it in.
	if len(query.members) > 0 && query.members[0].key == "template" {
		return nil
	}
	return checkQueryClause(query)
}

func checkQueryClause(clause jsonValue) error {
	queryType, body, err := splitQuery(clause)
	if err != nil {
		return err
	}
	if err := checkQueryBody(queryType, body); err != nil {
		return err
	}
	for _, key := range subqueryKeys[queryType] {
		subqueries, ok := body.member(key)
		if !ok || subqueries.kind == kindNull {
			continue
		}
		for _, subquery := range subqueries.oneOrMany() {
			if err := checkQueryClause(subquery); err != nil {
				return err
			}
		}
	}
	return nil
}

func checkQueryBody(queryType string, body jsonValue) error {
	switch {
	case queryType == "has_child" || queryType == "has_parent" || queryType == "percolate":
		return illegalArgument("%s query isn't supported as part of a role query", queryType)
	case !documentQueryTypes[queryType]:
		return badRequest(typeQueryParse, "unknown query [%s]", queryType)
	case singleFieldQueryTypes[queryType] && len(body.members) != 1:
		return badRequest(typeQueryParse, "[%s] query takes exactly one field", queryType)
	}
	for _, member := range body.members {
		_, hasIndexedShape := member.value.member("indexed_shape")
		switch {
		case queryType == "terms" && member.value.kind == kindObject:
			return illegalArgument("terms query with terms lookup isn't supported as part of a role query")
		case queryType == "geo_shape" && hasIndexedShape:
			return illegalArgument("geoshape query referring to indexed shapes isn't supported as part of a role query")
		case queryType == "bool" && !boolKeys[member.key]:
			return badRequest(typeContentParse, "[bool] unknown field [%s]", member.key)
		}
	}
	return nil
}
