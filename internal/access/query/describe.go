package query

import (
	"strconv"
	"strings"

	"terraform-provider-esroles/internal/phrase"
)

const (
	maxConditions = 4
	maxValues     = 3
)

func (c *circuit) describe(conditions []condition) phrase.Phrase {
	if len(conditions) == 0 {
		return phrase.Words("anything matches")
	}
	var phrases []phrase.Phrase
	for i, claims := range conditions {
		if i == maxConditions-1 && len(conditions) > maxConditions {
			phrases = append(phrases, phrase.Words(strconv.Itoa(len(conditions)-i)+" more conditions hold"))
			break
		}
		phrases = append(phrases, c.describeCondition(claims))
	}
	return phrase.Join(phrases, " and ")
}

func (c *circuit) describeCondition(claims condition) phrase.Phrase {
	l := c.leafOf(claims[0])
	field := phrase.Name(l.field)
	is, matches, doesExist := phrase.Words("is"), phrase.Words("matches"), phrase.Words("exists")
	if claims[0].isDenial() {
		is, matches, doesExist = phrase.Words("is not"), phrase.Words("does not match"), phrase.Words("does not exist")
	}
	switch l.kind {
	case term, id:
		return phrase.Format("%s %s %s", field, is, c.describeValues(claims))
	case termInAnyCase:
		return phrase.Format("%s %s %s in any case", field, is, c.describeValues(claims))
	case inRange:
		return phrase.Format("%s %s %s", field, is, l.span.describe())
	case exists:
		return phrase.Format("%s %s", field, doesExist)
	case template:
		return phrase.Format("a template %s", matches)
	case unreadable:
		return phrase.Format("an unreadable query %s", matches)
	}
	article := "a "
	if strings.IndexAny(l.name, "aeiou") == 0 {
		article = "an "
	}
	if l.field == "" {
		return phrase.Format(article+"%s query %s", phrase.Name(l.name), matches)
	}
	return phrase.Format(article+"%s query on %s %s", phrase.Name(l.name), field, matches)
}

func (c *circuit) describeValues(claims condition) phrase.Phrase {
	var values []phrase.Phrase
	for _, x := range claims[:min(len(claims), maxValues)] {
		values = append(values, describeValue(c.leafOf(x).value, c.leafOf(x).isString))
	}
	last := len(values) - 1
	if last == 0 {
		return values[0]
	}
	if len(claims) > maxValues {
		values[last] = phrase.Words(strconv.Itoa(len(claims)-last) + " more")
	}
	return phrase.Format("%s or %s", phrase.Join(values[:last], ", "), values[last])
}

func describeValue(text string, isString bool) phrase.Phrase {
	if isString {
		return phrase.Quoted(text)
	}
	return phrase.Name(text)
}

var operatorWords = map[string]string{"gt": "above %s", "gte": "at least %s", "lt": "below %s", "lte": "at most %s"}

func (s span) describe() phrase.Phrase {
	var ends []phrase.Phrase
	for _, b := range []bound{s.lower, s.upper} {
		if b != (bound{}) {
			ends = append(ends, phrase.Format(operatorWords[b.operator], describeValue(b.value, b.isString)))
		}
	}
	switch len(ends) {
	case 0:
		return phrase.Words("in an unbounded range")
	case 1:
		return ends[0]
	default:
		return phrase.Format("both %s and %s", ends...)
	}
}
