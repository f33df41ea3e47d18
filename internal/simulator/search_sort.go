package simulator

import (
	"cmp"
	"slices"
	"strconv"
)

// indexOrderField sorts by position in the index.
const indexOrderField = "_doc"

type sortOrder []sortKey

type sortKey struct {
	field      string
	descending bool
}

// sortValue is a keyword, a position in the index, or null for a document that
// lacks the field.
type sortValue struct {
	kind     jsonKind
	keyword  string
	position int
}

// parseSortKey reads "field", {"field": "desc"} or {"field": {"order": "desc"}}.
func (x searchIndex) parseSortKey(value jsonValue) (sortKey, error) {
	field, direction := value.text, "asc"
	if value.kind != kindString {
		if len(value.members) != 1 {
			return sortKey{}, illegalArgument("malformed sort format [%s]", value)
		}
		options := value.members[0].value
		if order, ok := options.member("order"); ok && len(options.members) == 1 {
			options = order
		}
		field, direction = value.members[0].key, options.text
	}
	if direction != "asc" && direction != "desc" {
		return sortKey{}, illegalArgument("the sort order in [%s] must be just [asc] or [desc]", value)
	}
	key := sortKey{field: field, descending: direction == "desc"}
	if field == indexOrderField {
		return key, nil
	}
	return key, x.checkField(field)
}

func (o sortOrder) parseSearchAfter(list jsonValue) ([]sortValue, error) {
	switch {
	case len(o) == 0:
		return nil, illegalArgument("Sort must contain at least one field.")
	case len(list.items) != len(o):
		return nil, illegalArgument("search_after has %d value(s) but sort has %d.", len(list.items), len(o))
	}
	values := make([]sortValue, len(o))
	for i, item := range list.items {
		position, err := strconv.Atoi(item.text)
		switch byPosition := o[i].field == indexOrderField; {
		case byPosition && err == nil:
			values[i] = sortValue{kind: kindNumber, position: position}
		case !byPosition && item.isScalar():
			values[i] = sortValue{kind: kindString, keyword: item.text}
		case !byPosition && item.kind == kindNull:
			values[i] = sortValue{kind: kindNull}
		default:
			return nil, illegalArgument("Failed to parse search_after value for field [%s].", o[i].field)
		}
	}
	return values, nil
}

// valuesOf picks, from a field with several values, the one that sorts first.
func (o sortOrder) valuesOf(doc *document, position int) []sortValue {
	values := make([]sortValue, len(o))
	for i, key := range o {
		switch keywords := doc.fields[key.field]; {
		case key.field == indexOrderField:
			values[i] = sortValue{kind: kindNumber, position: position}
		case len(keywords) == 0:
			values[i] = sortValue{kind: kindNull}
		case key.descending:
			values[i] = sortValue{kind: kindString, keyword: slices.Max(keywords)}
		default:
			values[i] = sortValue{kind: kindString, keyword: slices.Min(keywords)}
		}
	}
	return values
}

func (o sortOrder) compare(a, b []sortValue) int {
	for i, key := range o {
		if result := key.compare(a[i], b[i]); result != 0 {
			return result
		}
	}
	return 0
}

// compare puts missing values last in either direction.
func (k sortKey) compare(a, b sortValue) int {
	switch {
	case a.kind == kindNull && b.kind != kindNull:
		return 1
	case a.kind != kindNull && b.kind == kindNull:
		return -1
	case k.descending:
		a, b = b, a
	}
	return cmp.Or(cmp.Compare(a.keyword, b.keyword), cmp.Compare(a.position, b.position))
}

func (v sortValue) appendTo(out []byte) []byte {
	switch v.kind {
	case kindString:
		return appendString(out, v.keyword)
	case kindNumber:
		return strconv.AppendInt(out, int64(v.position), 10)
	default:
		return append(out, "null"...)
	}
}
