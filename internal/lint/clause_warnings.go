package lint

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
)

const (
	usesNow = `the query uses "now", which a role's query may not: the server stores it, and on a date field ` +
		`each search then fails or finds nothing. Write a fixed date, such as "2025-01-01".`
	matchesNothing = `That part matches no document, so under "must_not" it hides none.`
	wildcardField  = "the %s query searches %s, but a role's query does not expand that wildcard. " +
		matchesNothing + " Name each field in full."
	noField = "the %s query names no field for %s, and a role's query does not search all fields. " +
		matchesNothing + ` Name each field in "fields".`
	brokenRegexp = "the regexp query's %s is malformed: %v. The server stores it, and then fails its holders' " +
		"searches. Correct it, or put a backslash before a character that is meant as it stands."
	repeatedBound = "the range on %s has both %q and %q, and the server ignores the first. Keep one."
)

// clauseFinders each give a warning about one clause, or "".
var clauseFinders = []func(kind string, body jsontree.Value) string{
	findNow, findUnsearchedFields, findBrokenRegexp, findRepeatedBound,
}

// warnAboutClauses takes one query, or all that a template can give, and reports each mistake once.
func (c *checker) warnAboutClauses(path diag.Path, queries ...jsontree.Value) {
	var warnings diag.Problems
	reported := map[string]bool{}
	for _, query := range queries {
		for _, clause := range clauses(query) {
			if len(clause.Members) != 1 {
				continue
			}
			for _, find := range clauseFinders {
				if found := find(clause.Members[0].Key, clause.Members[0].Value); found != "" && !reported[found] {
					reported[found] = true
					warnings.Add(path, "%s", found)
				}
			}
		}
	}
	c.addFirstFew(path, warnings)
}

// searchedValue reads what a query such as term or match gives for a field, in its short form or its long one.
func searchedValue(ofField jsontree.Value) string {
	return cmp.Or(ofField.Text, ofField.Get("value").Text, ofField.Get("term").Text, ofField.Get("query").Text)
}

var (
	lowerBounds = []string{"gt", "gte", "from"}
	upperBounds = []string{"lt", "lte", "to"}

	nowWithMath      = regexp.MustCompile(`^now[-+/]\d*[yMwdhHms]($|[-+/])`)
	nowInQueryString = regexp.MustCompile(`([\[{<>]=?|\bTO) *"?now($|[ "\]})])|\bnow\\?[-+/]\d*[yMwdhHms]\b`)
	nameOfDateField  = regexp.MustCompile(`(?i:timestamp|date|time|_at|created|updated)$`)
)

func findNow(kind string, body jsontree.Value) string {
	found := false
	switch kind {
	case "range":
		found = slices.ContainsFunc(body.Members, hasNowAsBound)
	case "term", "terms", "match", "match_phrase":
		found = slices.ContainsFunc(body.Members, seeksNow)
	case "multi_match", "simple_query_string":
		text := body.Get("query").Text
		found = slices.ContainsFunc(searchedFields(body), func(field string) bool { return meansNow(field, text) })
	case "query_string", "kql":
		found = nowInQueryString.MatchString(body.Get("query").Text)
	}
	if found {
		return usesNow
	}
	return ""
}

func hasNowAsBound(field jsontree.Member) bool {
	return slices.ContainsFunc(field.Value.Members, func(m jsontree.Member) bool {
		isBound := slices.Contains(lowerBounds, m.Key) || slices.Contains(upperBounds, m.Key)
		return isBound && (m.Value.Text == "now" || nowWithMath.MatchString(m.Value.Text))
	})
}

func seeksNow(field jsontree.Member) bool {
	isNow := func(item jsontree.Value) bool { return meansNow(field.Key, item.Text) }
	return meansNow(field.Key, searchedValue(field.Value)) || slices.ContainsFunc(field.Value.Items, isNow)
}

// meansNow goes by the field's name for a bare "now", which is also an ordinary word.
func meansNow(field, value string) bool {
	return nowWithMath.MatchString(value) || value == "now" && nameOfDateField.MatchString(field)
}

// searchedFields gives the "fields" of a text query, which may be a single string.
func searchedFields(body jsontree.Value) (names []string) {
	fields := body.Get("fields")
	if fields.Kind == jsontree.String {
		return []string{fields.Text}
	}
	for _, field := range fields.Items {
		names = append(names, field.Text)
	}
	return names
}

func findUnsearchedFields(kind string, body jsontree.Value) string {
	text := body.Get("query").Text // the part that needs the query's own fields
	switch kind {
	case "multi_match", "combined_fields":
	case "simple_query_string":
		if strings.TrimSpace(text) == "*" {
			return ""
		}
	case "query_string":
		// Here the server does expand a wildcard, unless it is a bare star.
		hasDefault := cmp.Or(body.Get("default_field").Text, "*") != "*"
		mayBeAnyQuery := text == standIn
		if hasDefault || mayBeAnyQuery {
			return ""
		}
		text = firstTermWithoutField(text)
	default:
		return ""
	}
	fields := searchedFields(body)
	wildcard := slices.IndexFunc(fields, func(field string) bool { return strings.Contains(field, "*") })
	switch {
	case text == "":
		return ""
	case len(fields) == 0:
		return fmt.Sprintf(noField, kind, diag.Quoted(text))
	case wildcard >= 0:
		return fmt.Sprintf(wildcardField, kind, diag.Quoted(fields[wildcard]))
	default:
		return ""
	}
}

var (
	// A token is a parenthesis, a colon, or a run of phrases, regular expressions, ranges and other characters.
	queryStringToken = regexp.MustCompile(`[():]|("(\\.|[^"\\])*"|/(\\.|[^/\\])*/|[\[{][^\]}]*[\]}]|\\.|[^\s():])+`)
	needsNoField     = regexp.MustCompile(`^(AND|OR|NOT|&&|\|\||[-+!():]|[-+!]?\*|[~^].*)$`)
)

// firstTermWithoutField gives b for the query string "team:(a OR c) AND b", and "" if each term has a field.
func firstTermWithoutField(text string) string {
	tokens := queryStringToken.FindAllString(text, -1)
	depth := 0 // of parentheses, within the value of a field
	for i, token := range tokens {
		isField := i+1 < len(tokens) && tokens[i+1] == ":"
		isValue := depth > 0 || i > 0 && tokens[i-1] == ":"
		switch {
		case isValue && token == "(":
			depth++
		case isValue && token == ")":
			depth--
		case !isField && !isValue && !needsNoField.MatchString(token):
			return token
		}
	}
	return ""
}

func findBrokenRegexp(kind string, body jsontree.Value) string {
	if kind != "regexp" {
		return ""
	}
	const optionalOperators = `~&<>#@`
	for _, field := range body.Members {
		text := searchedValue(field.Value)
		choosesOperators := field.Value.Get("flags").IsSet() || field.Value.Get("flags_value").IsSet()
		if choosesOperators && strings.ContainsAny(text, optionalOperators) {
			continue
		}
		if err := pattern.CheckSyntax("/"+text+"/", pattern.AnyLucene); err != nil {
			return fmt.Sprintf(brokenRegexp, diag.Quoted(text), err)
		}
	}
	return ""
}

func findRepeatedBound(kind string, body jsontree.Value) string {
	if kind != "range" {
		return ""
	}
	for _, field := range body.Members {
		for _, side := range [][]string{lowerBounds, upperBounds} {
			var earlier jsontree.Member
			for _, bound := range field.Value.Members {
				if !slices.Contains(side, bound.Key) {
					continue
				}
				if earlier.Value.IsSet() {
					return fmt.Sprintf(repeatedBound, diag.Quoted(field.Key), earlier.Key, bound.Key)
				}
				earlier = bound
			}
		}
	}
	return ""
}
