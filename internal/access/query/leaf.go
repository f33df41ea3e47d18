package query

import (
	"strconv"
	"strings"

	"terraform-provider-esroles/internal/jsontree"
)

type leafKind uint8

const (
	term leafKind = iota
	termInAnyCase
	id
	inRange
	exists
	opaque
	template
	unreadable
)

// leaf is a condition that is not taken apart.
type leaf struct {
	kind     leafKind
	isString bool   // the value is a JSON string: 1 is not known to equal "1"
	field    string // "" if it could be about any field
	value    string // the value sought, or the whole text of a leaf that equals only itself
	name     string // the type of an opaque query
	span     *span
}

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

func valueLeaf(kind leafKind, field string, value jsontree.Value) *leaf {
	return &leaf{kind: kind, field: field, value: value.Text, isString: value.Kind == jsontree.String}
}

func newBound(m jsontree.Member) bound {
	if !m.Value.IsSet() {
		return bound{}
	}
	return bound{m.Key, m.Value.Text, m.Value.Kind == jsontree.String}
}

// leafKey is the same for two leaves only if they match the same documents.
type leafKey struct {
	kind         leafKind
	isString     bool
	field, value string
}

func (l *leaf) key() leafKey {
	if l.span != nil {
		return l.span.key(l.field)
	}
	return leafKey{l.kind, l.isString, l.field, l.value}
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

// wider gives other leaves that surely match wherever l does.
func (l *leaf) wider() []leafKey {
	switch {
	case l.kind == term:
		return []leafKey{{termInAnyCase, l.isString, l.field, l.value}}
	case l.kind == inRange && l.span.narrowsWithBounds():
		from, upTo, open := *l.span, *l.span, *l.span
		from.upper, upTo.lower, open.lower, open.upper = bound{}, bound{}, bound{}, bound{}
		return []leafKey{from.key(l.field), upTo.key(l.field), open.key(l.field)}
	}
	return nil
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

func (l *leaf) isValue() bool { return l.kind == term || l.kind == termInAnyCase || l.kind == id }

// looseValue is the same for values that a mapping is likely to make equal, such as 1 and "01".
func (l *leaf) looseValue() string {
	if number, err := strconv.ParseFloat(l.value, 64); err == nil && l.kind != id {
		return strconv.FormatFloat(number, 'g', -1, 64)
	}
	if l.kind == id {
		return l.value
	}
	return strings.ToLower(l.value)
}
