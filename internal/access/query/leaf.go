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

func valueLeaf(kind leafKind, field string, value jsontree.Value) *leaf {
	return &leaf{kind: kind, field: field, value: value.Text, isString: value.Kind == jsontree.String}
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
