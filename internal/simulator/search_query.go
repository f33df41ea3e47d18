package simulator

import (
	"slices"
	"strings"
)

const (
	secondQuery  = "[%s] malformed query, expected [END_OBJECT] but found [FIELD_NAME]"
	tooManyTerms = "The number of terms [%d] used in the Terms Query request has " +
		"exceeded the allowed maximum of [%d]."
)

const maxTerms = 65_536

// matcher is a parsed query. Every field is matched as a keyword.
type matcher func(*document) bool

func matchAll(*document) bool { return true }

// anyValue matches the documents in which some value of the field passes.
func anyValue(field string, passes func(string) bool) matcher {
	return func(doc *document) bool { return slices.ContainsFunc(doc.fields[field], passes) }
}

// splitQuery takes {type: {...}} apart.
func splitQuery(clause jsonValue) (queryType string, body jsonValue, err error) {
	switch {
	case clause.kind != kindObject:
		return "", body, badRequest(typeQueryParse, "query malformed, must start with start_object")
	case len(clause.members) == 0:
		return "", body, illegalArgument("query malformed, empty clause found")
	}
	queryType, body = clause.members[0].key, clause.members[0].value
	switch {
	case body.kind != kindObject:
		err = badRequest(typeQueryParse, "[%s] query malformed, no start_object after query name", queryType)
	case len(clause.members) > 1:
		err = badRequest(typeQueryParse, secondQuery, queryType)
	}
	return queryType, body, err
}

func (x searchIndex) parseQuery(clause jsonValue) (matcher, error) {
	queryType, body, err := splitQuery(clause)
	if err != nil {
		return nil, err
	}
	switch queryType {
	case "match_all":
		return matchAll, nil
	case "bool":
		return x.parseBool(body)
	case "ids", "terms", "exists", "term", "match", "prefix", "wildcard":
		if len(body.members) != 1 {
			return nil, badRequest(typeQueryParse, "[%s] query takes exactly one field", queryType)
		}
		return x.parseLeaf(queryType, body.members[0].key, body.members[0].value)
	default:
		return nil, illegalArgument("Query type [%s] is not currently supported in this context", queryType)
	}
}

// parseLeaf reads {queryType: {key: value}}.
func (x searchIndex) parseLeaf(queryType, key string, value jsonValue) (matcher, error) {
	switch {
	case queryType == "ids" && key == "values":
		return parseTerms("_id", value)
	case queryType == "exists" && key == "field":
		return anyValue(value.text, func(string) bool { return true }), x.checkField(value.text)
	case queryType == "ids" || queryType == "exists":
		return nil, badRequest(typeQueryParse, "[%s] query does not support [%s]", queryType, key)
	}
	if err := x.checkField(key); err != nil {
		return nil, err
	}
	if queryType == "terms" {
		return parseTerms(key, value)
	}

	wanted, err := parseOperand(queryType, value)
	if err != nil {
		return nil, err
	}
	switch queryType {
	case "prefix":
		return anyValue(key, func(text string) bool { return strings.HasPrefix(text, wanted) }), nil
	case "wildcard":
		return anyValue(key, compileGlob(wanted).matches), nil
	default:
		return anyValue(key, func(text string) bool { return text == wanted }), nil
	}
}

// parseOperand reads a scalar or its long form, such as {"value": scalar}. It
// refuses options, since to ignore one would be to give a wrong answer.
func parseOperand(queryType string, value jsonValue) (string, error) {
	key := "value"
	if queryType == "match" {
		key = "query"
	}
	if inner, ok := value.member(key); ok && len(value.members) == 1 {
		value = inner
	}
	if !value.isScalar() {
		return "", badRequest(typeQueryParse, "[%s] query does not support [%s]", queryType, value)
	}
	return value.text, nil
}

func parseTerms(field string, list jsonValue) (matcher, error) {
	if list.kind != kindArray {
		return nil, badRequest(typeQueryParse, "expected an array of values for field [%s]", field)
	}
	if len(list.items) > maxTerms {
		return nil, illegalArgument(tooManyTerms, len(list.items), maxTerms)
	}
	wanted := make(map[string]bool, len(list.items))
	for _, item := range list.items {
		if !item.isScalar() {
			return nil, badRequest(typeQueryParse, "[%s] is not a valid term for field [%s]", item, field)
		}
		wanted[item.text] = true
	}
	return anyValue(field, func(text string) bool { return wanted[text] }), nil
}

type boolQuery struct {
	required, optional, forbidden []matcher
	minimumOptional               int
}

func (x searchIndex) parseBool(body jsonValue) (_ matcher, err error) {
	var query boolQuery
	for _, member := range body.members {
		switch member.key {
		case "must", "filter":
			err = x.addClauses(&query.required, member.value)
		case "should":
			err = x.addClauses(&query.optional, member.value)
		case "must_not":
			err = x.addClauses(&query.forbidden, member.value)
		case "minimum_should_match":
			query.minimumOptional, err = parseCount(member)
		default:
			err = badRequest(typeContentParse, "[bool] unknown field [%s]", member.key)
		}
		if err != nil {
			return nil, err
		}
	}
	// Beside a required clause, "should" only affects the score.
	if len(query.required) == 0 && len(query.optional) > 0 {
		query.minimumOptional = max(query.minimumOptional, 1)
	}
	return query.matches, nil
}

func (x searchIndex) addClauses(clauses *[]matcher, value jsonValue) error {
	parsed, err := parseEach(value.oneOrMany(), x.parseQuery)
	*clauses = append(*clauses, parsed...)
	return err
}

func (q boolQuery) matches(doc *document) bool {
	return countMatches(q.required, doc) == len(q.required) &&
		countMatches(q.forbidden, doc) == 0 &&
		countMatches(q.optional, doc) >= q.minimumOptional
}

func countMatches(clauses []matcher, doc *document) int {
	count := 0
	for _, matches := range clauses {
		if matches(doc) {
			count++
		}
	}
	return count
}
