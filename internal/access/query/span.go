package query

import (
	"regexp"
	"strconv"
	"strings"

	"terraform-provider-esroles/internal/jsontree"
)

// span is the body of a range query. Its options are JSON, and "" if absent.
type span struct {
	lower, upper               bound
	format, timeZone, relation string
}

// bound is one end of a span. The zero bound is open.
type bound struct {
	operator, value string
	isString        bool
}

func newBound(m jsontree.Member) bound {
	if !m.Value.IsSet() {
		return bound{}
	}
	return bound{m.Key, m.Value.Text, m.Value.Kind == jsontree.String}
}

func (s span) key(field string) leafKey {
	parts := []string{s.lower.key(), s.upper.key(), s.format, s.timeZone, s.relation}
	return leafKey{kind: inRange, field: field, value: strings.Join(parts, "\n")}
}

func (b bound) key() string {
	if b.isString {
		return b.operator + " " + strconv.Quote(b.value)
	}
	return b.operator + " " + b.value
}

// narrowsWithBounds is false for the relation "contains": more documents contain a shorter span.
func (s span) narrowsWithBounds() bool {
	intersects := s.relation == "" || strings.EqualFold(s.relation, `"intersects"`)
	return intersects || strings.EqualFold(s.relation, `"within"`)
}

// looksEmpty reports whether the bounds, read as numbers, are the wrong way round.
func (s span) looksEmpty() bool {
	lower, lowerErr := strconv.ParseFloat(s.lower.value, 64)
	upper, upperErr := strconv.ParseFloat(s.upper.value, 64)
	return lowerErr == nil && upperErr == nil && lower > upper
}

// isWithin reports whether s surely matches no more than another span of the same field.
func (s span) isWithin(other span) bool {
	readAlike := s.format == other.format && s.timeZone == other.timeZone && s.relation == other.relation
	if !readAlike || !s.narrowsWithBounds() {
		return false
	}
	isPlain := s.format == "" && s.timeZone == "" // either could put values in another order
	isTight := func(b, other bound) bool { return other == bound{} || b == other || isPlain && b.isTighter(other) }
	return isTight(s.lower, other.lower) && isTight(s.upper, other.upper)
}

func (b bound) isInclusive() bool { return b.operator == "gte" || b.operator == "lte" }

// isTighter compares two bounds of the same end.
func (b bound) isTighter(other bound) bool {
	// A mapping may round two values to one, which b would then include and other would not.
	mayIncludeMore := b.isInclusive() && !other.isInclusive()
	if b == (bound{}) || b.isString != other.isString || mayIncludeMore {
		return false
	}
	if b.value == other.value {
		return true
	}
	if strings.HasPrefix(b.operator, "gt") {
		return other.isSurelyBelow(b)
	}
	return b.isSurelyBelow(other)
}

var (
	wholeNumber = regexp.MustCompile(`^(0|-?[1-9]\d{0,14})$`)
	// shortFraction is a number that the server spells the same way when it needs it as text.
	shortFraction = regexp.MustCompile(`^-?(0|[1-9]\d{0,6})\.\d{0,2}[1-9]$`)
	year          = regexp.MustCompile(`^-?\d{4}$`)
	isoDate       = regexp.MustCompile(`^\d{4}-\d\d(-\d\d(T\d\d:\d\d(:\d\d(\.\d{3})?)?Z?)?)?$`)
)

// isSurelyBelow reports whether b's value is the lower one as text, and also as a number or a date.
// The mapping, which is not known, decides which of these the field is.
func (b bound) isSurelyBelow(other bound) bool {
	if b.value >= other.value {
		return false
	}
	if isoDate.MatchString(b.value) && isoDate.MatchString(other.value) {
		return len(b.value) == len(other.value) // the server rounds a date that leaves parts out
	}
	low, lowIsNumber := b.number()
	high, highIsNumber := other.number()
	// A date field takes four digits as a year, and other numbers as milliseconds.
	haveOneUnit := year.MatchString(b.value) == year.MatchString(other.value)
	return lowIsNumber && highIsNumber && haveOneUnit && low < high
}

// number leaves out a fraction in quotes, which may be a version: "1.15" comes after "1.2".
func (b bound) number() (float64, bool) {
	isPlain := wholeNumber.MatchString(b.value) || !b.isString && shortFraction.MatchString(b.value)
	number, err := strconv.ParseFloat(b.value, 64)
	return number, isPlain && err == nil
}
