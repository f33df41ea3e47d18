package query

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-esroles/internal/jsontree"
)

// Parse reads the query of an index entry; "" is all documents. What it cannot read equals only itself.
func Parse(text string) Query {
	if text == "" {
		return Query{}
	}
	value, err := jsontree.Parse(text)
	switch {
	case err != nil:
		return Query{text, formula{leaf: &leaf{kind: unreadable, value: text}}}
	case len(value.Members) > 0 && value.Members[0].Key == "template":
		return Query{text, formula{leaf: &leaf{kind: template, value: value.String()}}}
	default:
		return Query{text, read(value)}
	}
}

func read(query jsontree.Value) formula {
	if len(query.Members) != 1 || query.Members[0].Value.Kind != jsontree.Object {
		return formula{leaf: &leaf{kind: unreadable, value: query.String()}}
	}
	name, body := query.Members[0].Key, query.Members[0].Value
	if f, ok := readKnown(name, body); ok {
		return f
	}
	return formula{leaf: &leaf{kind: opaque, name: name, field: fieldOf(name, body), value: query.String()}}
}

func readKnown(name string, body jsontree.Value) (formula, bool) {
	switch name {
	case "match_all":
		return everything, hasOnly(body)
	case "match_none":
		return nothing, hasOnly(body)
	case "constant_score":
		if filter := body.Get("filter"); filter.Kind == jsontree.Object && hasOnly(body, "filter") {
			return read(filter), true
		}
	case "bool":
		return readBool(body)
	case "term":
		return readTerm(body)
	case "terms":
		return readTerms(body)
	case "ids":
		f, ok := readValues(id, "_id", body.Get("values"))
		return f, ok && hasOnly(body, "values")
	case "range":
		return readRange(body)
	case "exists":
		field := body.Get("field")
		ok := field.Kind == jsontree.String && hasOnly(body, "field")
		return formula{leaf: &leaf{kind: exists, field: field.Text}}, ok
	}
	return formula{}, false
}

// hasOnly reports whether every member that can affect matching is one of keys.
func hasOnly(body jsontree.Value, keys ...string) bool {
	for _, m := range body.Members {
		if !isDecoration(m) && !slices.Contains(keys, m.Key) {
			return false
		}
	}
	return true
}

func isDecoration(m jsontree.Member) bool {
	isBoost := m.Key == "boost" && m.Value.Kind == jsontree.Number && !strings.HasPrefix(m.Value.Text, "-")
	return isBoost || m.Key == "_name" && m.Value.Kind == jsontree.String
}

func isScalar(v jsontree.Value) bool {
	return v.Kind == jsontree.String || v.Kind == jsontree.Number || v.Kind == jsontree.Bool
}

func isAbsentOr(kind jsontree.Kind, v jsontree.Value) bool {
	return v.Kind == jsontree.Absent || v.Kind == kind
}

// fieldOf gives the one field that an opaque query is about, or "".
func fieldOf(name string, body jsontree.Value) string {
	switch name {
	case "match", "match_phrase", "match_phrase_prefix", "match_bool_prefix", "prefix", "wildcard", "regexp", "fuzzy",
		"term", "terms", "terms_set", "range":
		if len(body.Members) == 1 {
			return body.Members[0].Key
		}
	}
	return ""
}

func readBool(body jsontree.Value) (formula, bool) {
	adjust := body.Get("adjust_pure_negative")
	ok := isAbsentOr(jsontree.Bool, adjust) &&
		hasOnly(body, "must", "filter", "should", "must_not", "minimum_should_match", "adjust_pure_negative")
	clauses := func(key string) []formula {
		formulas, wellFormed := readClauses(body.Get(key))
		ok = ok && wellFormed
		return formulas
	}
	required, should, excluded := append(clauses("must"), clauses("filter")...), clauses("should"), clauses("must_not")
	need, isNumber := minimumShouldMatch(body.Get("minimum_should_match"), len(should))
	if !ok || !isNumber {
		return formula{}, false
	}
	switch {
	case len(required) > 0:
	case len(should) > 0:
		need = max(need, 1)
	case len(excluded) > 0 && adjust.Text == "false":
		return nothing, true
	default:
		need = 0
	}
	return allOf(append(required, atLeast(need, should), not(anyOf(excluded...)))...), true
}

func readClauses(clauses jsontree.Value) ([]formula, bool) {
	if clauses.Kind == jsontree.Object {
		return []formula{read(clauses)}, true
	}
	formulas := make([]formula, len(clauses.Items))
	for i, clause := range clauses.Items {
		formulas[i] = read(clause)
	}
	return formulas, !isScalar(clauses)
}

var (
	plainRule       = regexp.MustCompile(`^-?\d{1,4}%$|^-?\d{1,9}$`)
	conditionalRule = regexp.MustCompile(`^(\d{1,9})<(.+)$`)
	spacedLessThan  = regexp.MustCompile(` *< *`)
)

// minimumShouldMatch gives how many of the should clauses the setting asks for.
func minimumShouldMatch(setting jsontree.Value, clauses int) (int, bool) {
	if !setting.IsSet() {
		return 0, true
	}
	rules := strings.Trim(setting.Text, " ")
	if !strings.Contains(rules, "<") {
		return applyRule(rules, clauses)
	}
	need, settled := clauses, false
	for rule := range strings.SplitSeq(spacedLessThan.ReplaceAllString(rules, "<"), " ") {
		parts := conditionalRule.FindStringSubmatch(rule)
		if parts == nil {
			return 0, false
		}
		upTo, _ := strconv.Atoi(parts[1]) // the pattern admits only numbers
		beyond, ok := applyRule(parts[2], clauses)
		if !ok {
			return 0, false
		}
		if settled = settled || clauses <= upTo; !settled {
			need = beyond
		}
	}
	return need, true
}

func applyRule(rule string, clauses int) (int, bool) {
	if !plainRule.MatchString(rule) {
		return 0, false
	}
	digits, isShare := strings.CutSuffix(rule, "%")
	number, _ := strconv.Atoi(digits) // the pattern admits only numbers
	count := number
	if isShare {
		count = clauses * number / 100
		// The server computes in single precision. Where that could show, the answer is not known.
		if count != int(float32(float32(clauses*number)*float32(0.01))) {
			return 0, false
		}
	}
	if number < 0 {
		count += clauses
	}
	return max(count, 0), true
}

func readTerm(body jsontree.Value) (formula, bool) {
	if len(body.Members) != 1 {
		return formula{}, false
	}
	field, options := body.Members[0].Key, body.Members[0].Value
	if isScalar(options) {
		return formula{leaf: valueLeaf(term, field, options)}, true
	}
	key := "value"
	if !options.Get(key).IsSet() {
		key = "term"
	}
	value, anyCase, kind := options.Get(key), options.Get("case_insensitive"), term
	if anyCase.Text == "true" {
		kind = termInAnyCase
	}
	ok := isScalar(value) && isAbsentOr(jsontree.Bool, anyCase) && hasOnly(options, key, "case_insensitive")
	// On _id, case_insensitive matches nothing at all. Other metadata fields have rules of their own too.
	hasOwnRules := kind == termInAnyCase && strings.HasPrefix(field, "_")
	return formula{leaf: valueLeaf(kind, field, value)}, ok && !hasOwnRules
}

func readTerms(body jsontree.Value) (formula, bool) {
	for _, m := range body.Members {
		if m.Value.Kind == jsontree.Array {
			f, ok := readValues(term, m.Key, m.Value)
			return f, ok && hasOnly(body, m.Key)
		}
	}
	return formula{}, false
}

func readValues(kind leafKind, field string, values jsontree.Value) (formula, bool) {
	parts := make([]formula, len(values.Items))
	for i, value := range values.Items {
		if !isScalar(value) {
			return formula{}, false
		}
		parts[i].leaf = valueLeaf(kind, field, value)
	}
	return anyOf(parts...), values.Kind == jsontree.Array
}

func readRange(body jsontree.Value) (formula, bool) {
	if len(body.Members) != 1 || body.Members[0].Value.Kind != jsontree.Object {
		return formula{}, false
	}
	field, options := body.Members[0].Key, body.Members[0].Value
	var s span
	for _, m := range options.Members {
		isBound, isText := isScalar(m.Value) || !m.Value.IsSet(), m.Value.Kind == jsontree.String
		switch {
		case isBound && (m.Key == "gt" || m.Key == "gte"):
			s.lower = newBound(m)
		case isBound && (m.Key == "lt" || m.Key == "lte"):
			s.upper = newBound(m)
		case isText && m.Key == "format":
			s.format = m.Value.String()
		case isText && m.Key == "time_zone":
			s.timeZone = m.Value.String()
		case isText && m.Key == "relation":
			s.relation = m.Value.String()
		case !isDecoration(m):
			return formula{}, false
		}
	}
	return formula{leaf: &leaf{kind: inRange, field: field, span: &s}}, true
}
