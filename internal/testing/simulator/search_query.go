package simulator

import (
	"cmp"
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const expensiveQuery = "queries cannot be executed against [runtime] fields while " +
	"[search.allow_expensive_queries] is set to [false]."

// matcher is a parsed query. Every field is matched as a keyword.
type matcher func(*document) bool

func matchAll(*document) bool { return true }

// anyValue matches the documents in which some value of the field passes.
func anyValue(field string, passes func(string) bool) matcher {
	return func(doc *document) bool { return slices.ContainsFunc(doc.fields[field], passes) }
}

// soleMember takes {key: value} apart.
func soleMember(object clause) (key string, value json.RawMessage, err error) {
	for key, value := range object {
		if len(object) == 1 {
			return key, value, nil
		}
	}
	return "", nil, badRequest(typeQueryParse, "query malformed, expected an object with one field")
}

func (x searchIndex) parseQuery(query clause) (matcher, error) {
	queryType, body, err := soleMember(query)
	if err != nil {
		return nil, err
	}
	if queryType == "bool" {
		return x.parseBool(body)
	}
	var leaf clause
	if err := json.Unmarshal(body, &leaf); err != nil {
		return nil, badRequest(typeQueryParse, "[%s] query malformed", queryType)
	}
	field, operand, err := soleMember(leaf)
	switch {
	case err != nil:
		return nil, err
	case queryType == "ids" && field == "values":
		return parseLeaf("terms", "_id", operand)
	case !x.fields[field]:
		return nil, illegalArgument("Field [%s] is not allowed for querying or aggregation", field)
	case field == x.forbiddenField:
		cause := badRequest("exception", expensiveQuery)
		return nil, badRequest("search_phase_execution_exception", "all shards failed").because(cause)
	}
	return parseLeaf(queryType, field, operand)
}

// parseLeaf refuses options, since to ignore one would be to give a wrong answer.
func parseLeaf(queryType, field string, operand json.RawMessage) (matcher, error) {
	var terms []string
	if queryType == "terms" && json.Unmarshal(operand, &terms) == nil {
		wanted := setOf(terms...)
		return anyValue(field, func(text string) bool { return wanted[text] }), nil
	}
	wanted := string(operand)
	if queryType == "range" && wanted == `{"lte":"now"}` {
		return anyValue(field, func(text string) bool {
			milliseconds, _ := strconv.ParseInt(text, 10, 64)
			return milliseconds <= time.Now().UnixMilli()
		}), nil
	}
	if isBoolean := wanted == "true" || wanted == "false"; isBoolean || json.Unmarshal(operand, &wanted) == nil {
		switch queryType {
		case "term":
			return anyValue(field, func(text string) bool { return text == wanted }), nil
		case "prefix":
			return anyValue(field, func(text string) bool { return strings.HasPrefix(text, wanted) }), nil
		case "wildcard":
			return anyValue(field, compileWildcard(wanted).MatchString), nil
		}
	}
	return nil, badRequest(typeQueryParse, "the simulator knows no [%s] query with the value [%s]", queryType, operand)
}

var escapeOrCharacter = regexp.MustCompile(`(?s)\\?.`)

func compileWildcard(pattern string) *regexp.Regexp {
	expression := escapeOrCharacter.ReplaceAllStringFunc(pattern, func(token string) string {
		switch token {
		case "*":
			return ".*"
		case "?":
			return "."
		case `\`: // at the end, with nothing to escape
			return `\\`
		default:
			return regexp.QuoteMeta(strings.TrimPrefix(token, `\`))
		}
	})
	return regexp.MustCompile(`(?s)^` + expression + `$`)
}

func (x searchIndex) parseBool(body []byte) (matcher, error) {
	var c boolClauses
	known := fields{"must": &c.Must, "filter": &c.Filter, "should": &c.Should, "must_not": &c.MustNot}
	if err := known.parse(body); err != nil {
		return nil, err
	}
	required, requiredErr := x.parseEach(slices.Concat(c.Must, c.Filter))
	optional, optionalErr := x.parseEach(c.Should)
	forbidden, forbiddenErr := x.parseEach(c.MustNot)
	// Beside a required clause, "should" only affects the score.
	needsOptional := len(required) == 0 && len(optional) > 0
	return func(doc *document) bool {
		passes := func(matches matcher) bool { return matches(doc) }
		fails := func(matches matcher) bool { return !matches(doc) }
		if slices.ContainsFunc(required, fails) || slices.ContainsFunc(forbidden, passes) {
			return false
		}
		return !needsOptional || slices.ContainsFunc(optional, passes)
	}, cmp.Or(requiredErr, optionalErr, forbiddenErr)
}

func (x searchIndex) parseEach(queries []clause) (matchers []matcher, err error) {
	for _, query := range queries {
		matches, err := x.parseQuery(query)
		if err != nil {
			return nil, err
		}
		matchers = append(matchers, matches)
	}
	return matchers, nil
}
