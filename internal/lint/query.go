package lint

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/role"
)

// queryTypes are the queries that Elasticsearch ships with. A plugin or a release can add
// more, so another name is an error only when it is plainly a slip.
var queryTypes = strings.Fields(`
	bool boosting combined_fields constant_score dis_max distance_feature exists field_masking_span function_score
	fuzzy geo_bounding_box geo_distance geo_grid geo_polygon geo_shape has_child has_parent ids intervals knn kql
	match match_all match_bool_prefix match_none match_phrase match_phrase_prefix more_like_this multi_match nested
	parent_id percolate pinned prefix query_string range rank_feature regexp rule rule_query script script_score
	semantic shape simple_query_string span_containing span_field_masking span_first span_gap span_multi span_near
	span_not span_or span_term span_within sparse_vector term terms terms_set text_expansion weighted_tokens
	wildcard wrapper`)

// innerQueries are the keys under which a compound query holds others.
var innerQueries = map[string][]string{
	"bool":           {"must", "should", "filter", "must_not", "mustNot"},
	"boosting":       {"positive", "negative"},
	"constant_score": {"filter"},
	"dis_max":        {"queries"},
	"function_score": {"query"},
	"nested":         {"query"},
	"script_score":   {"query"},
	"knn":            {"filter"},
	"pinned":         {"organic"},
	"rule":           {"organic"},
	"rule_query":     {"organic"},

	"field_masking_span": {"query"},
	"span_containing":    {"big", "little"},
	"span_field_masking": {"query"},
	"span_first":         {"match"},
	"span_multi":         {"match"},
	"span_near":          {"clauses"},
	"span_not":           {"include", "exclude"},
	"span_or":            {"clauses"},
	"span_within":        {"big", "little"},
}

// clauses gives a query and all the queries inside it. A template has none: it is only text until it is used.
func clauses(query jsontree.Value) []jsontree.Value {
	if role.IsTemplate(query) {
		return nil
	}
	all := []jsontree.Value{query}
	for i := 0; i < len(all); i++ {
		for _, m := range all[i].Members {
			all = appendInnerQueries(all, m.Key, m.Value)
		}
	}
	return all
}

func appendInnerQueries(queries []jsontree.Value, kind string, body jsontree.Value) []jsontree.Value {
	for _, key := range innerQueries[kind] {
		if inner := body.Get(key); inner.Kind == jsontree.Array {
			queries = append(queries, inner.Items...)
		} else if inner.IsSet() {
			queries = append(queries, inner)
		}
	}
	if kind == "function_score" {
		for _, function := range body.Get("functions").Items {
			if filter := function.Get("filter"); filter.IsSet() {
				queries = append(queries, filter)
			}
		}
	}
	return queries
}

func (c *checker) checkQuery(path diag.Path, text string) {
	if text == "" {
		return
	}
	query, err := jsontree.Parse(text)
	if err != nil {
		c.Problems = append(c.Problems, role.InvalidJSON(path, text, err))
		return
	}
	for _, clause := range clauses(query) {
		if problem := clauseProblem(clause); problem != "" {
			c.Add(path, "%s", problem)
		}
	}
}

const notOneClause = `a query is an object with exactly one key, such as {"term": {"team": "a"}}. ` +
	`Join several with "bool", or remove the query to allow all documents.`

func clauseProblem(clause jsontree.Value) string {
	if len(clause.Members) != 1 {
		return notOneClause
	}
	kind, body := clause.Members[0].Key, clause.Members[0].Value
	anyField := func(test func(jsontree.Value) bool) bool {
		return slices.ContainsFunc(body.Members, func(m jsontree.Member) bool { return test(m.Value) })
	}
	switch {
	case kind == "has_child", kind == "has_parent", kind == "percolate":
		return "roles may not use a " + kind + " query. Filter on a field of the document itself."
	case kind == "terms" && anyField(func(v jsontree.Value) bool { return v.Kind == jsontree.Object }):
		return "roles may not use a terms lookup. List the terms, or use a template."
	case kind == "geo_shape" && anyField(func(v jsontree.Value) bool { return v.Get("indexed_shape").IsSet() }):
		return "roles may not use an indexed shape. Write the shape out."
	case kind == "query":
		return `the query is wrapped in {"query": ...}, as in a search. Remove that level.`
	case !slices.Contains(queryTypes, kind):
		if meant, found := diag.ClosestWord(kind, queryTypes, 2); found {
			return fmt.Sprintf("there is no %q query. Did you mean %q?", kind, meant)
		}
	case body.Kind != jsontree.Object:
		return fmt.Sprintf("the %s query holds %s. Write an object.", kind, body.Kind)
	}
	return ""
}
