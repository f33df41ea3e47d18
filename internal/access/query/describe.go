package query

import (
	"strconv"
	"strings"

	"terraform-provider-esroles/internal/diag"
)

const (
	maxConditions = 4
	maxValues     = 3
)

func (c *circuit) describe(conditions []condition) diag.Phrase {
	if len(conditions) == 0 {
		return diag.Words("anything matches")
	}
	var phrases []diag.Phrase
	for i, literals := range conditions {
		if i == maxConditions-1 && len(conditions) > maxConditions {
			phrases = append(phrases, diag.Words(strconv.Itoa(len(conditions)-i)+" more conditions hold"))
			break
		}
		phrases = append(phrases, c.describeCondition(literals))
	}
	return diag.Join(phrases, " and ")
}

func (c *circuit) describeCondition(literals condition) diag.Phrase {
	l := c.leafOf(literals[0])
	field := diag.Name(l.field)
	is, matches, doesExist := diag.Words("is"), diag.Words("matches"), diag.Words("exists")
	if literals[0].isNegated() {
		is, matches, doesExist = diag.Words("is not"), diag.Words("does not match"), diag.Words("does not exist")
	}
	switch l.kind {
	case term, id:
		return diag.Format("%s %s %s", field, is, c.describeValues(literals))
	case termInAnyCase:
		return diag.Format("%s %s %s in any case", field, is, c.describeValues(literals))
	case inRange:
		return diag.Format("%s %s %s", field, is, l.span.describe())
	case exists:
		return diag.Format("%s %s", field, doesExist)
	case template:
		return diag.Format("a template %s", matches)
	case unreadable:
		return diag.Format("an unreadable query %s", matches)
	}
	article := "a "
	if strings.IndexAny(l.name, "aeiou") == 0 {
		article = "an "
	}
	if l.field == "" {
		return diag.Format(article+"%s query %s", diag.Name(l.name), matches)
	}
	return diag.Format(article+"%s query on %s %s", diag.Name(l.name), field, matches)
}

func (c *circuit) describeValues(literals condition) diag.Phrase {
	var values []diag.Phrase
	for _, x := range literals[:min(len(literals), maxValues)] {
		values = append(values, describeValue(c.leafOf(x).value, c.leafOf(x).isString))
	}
	last := len(values) - 1
	if last == 0 {
		return values[0]
	}
	if len(literals) > maxValues {
		values[last] = diag.Words(strconv.Itoa(len(literals)-last) + " more")
	}
	return diag.Format("%s or %s", diag.Join(values[:last], ", "), values[last])
}

func describeValue(text string, isString bool) diag.Phrase {
	if isString {
		return diag.Quoted(text)
	}
	return diag.Name(text)
}

var operatorWords = map[string]string{"gt": "above %s", "gte": "at least %s", "lt": "below %s", "lte": "at most %s"}

func (s span) describe() diag.Phrase {
	var ends []diag.Phrase
	for _, b := range []bound{s.lower, s.upper} {
		if b != (bound{}) {
			ends = append(ends, diag.Format(operatorWords[b.operator], describeValue(b.value, b.isString)))
		}
	}
	switch len(ends) {
	case 0:
		return diag.Words("in an unbounded range")
	case 1:
		return ends[0]
	default:
		return diag.Format("both %s and %s", ends...)
	}
}
