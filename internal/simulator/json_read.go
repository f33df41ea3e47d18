package simulator

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"unicode/utf8"
)

const (
	notAnArray    = "could not parse field. expected a string array but found [%s] instead"
	notAllStrings = "could not parse field. expected a string array but one of the " +
		"values in the array is of type [%s]"
)

// jsonKind is named as Elasticsearch names tokens in its parse errors.
type jsonKind string

const (
	kindNull    jsonKind = "VALUE_NULL"
	kindBoolean jsonKind = "VALUE_BOOLEAN"
	kindNumber  jsonKind = "VALUE_NUMBER"
	kindString  jsonKind = "VALUE_STRING"
	kindArray   jsonKind = "START_ARRAY"
	kindObject  jsonKind = "START_OBJECT"
)

// jsonValue is a JSON tree that keeps what encoding/json throws away and
// Elasticsearch cares about: the order and case of keys, null against absent,
// and positions for error messages.
type jsonValue struct {
	kind    jsonKind
	offset  int
	text    string // of a scalar, without quotes or escapes
	items   []jsonValue
	members []jsonMember
}

type jsonMember struct {
	key   string
	value jsonValue
}

func (v jsonValue) member(key string) (jsonValue, bool) {
	for _, member := range v.members {
		if member.key == key {
			return member.value, true
		}
	}
	return jsonValue{}, false
}

func (v jsonValue) isScalar() bool {
	return v.kind == kindString || v.kind == kindNumber || v.kind == kindBoolean
}

// oneOrMany reads a place where a lone value may stand for a list of one.
func (v jsonValue) oneOrMany() []jsonValue {
	if v.kind == kindArray {
		return v.items
	}
	return []jsonValue{v}
}

// strings reads an array that holds nothing but strings.
func (v jsonValue) strings() ([]string, error) {
	if v.kind != kindArray {
		return nil, badRequest(typeParse, notAnArray, v.kind)
	}
	texts := make([]string, len(v.items))
	for i, item := range v.items {
		if item.kind != kindString {
			return nil, badRequest(typeParse, notAllStrings, item.kind)
		}
		texts[i] = item.text
	}
	return texts, nil
}

// parseEach parses every item, and stops at the first that fails.
func parseEach[T any](items []jsonValue, parse func(jsonValue) (T, error)) ([]T, error) {
	parsed := make([]T, len(items))
	for i, item := range items {
		var err error
		if parsed[i], err = parse(item); err != nil {
			return nil, err
		}
	}
	return parsed, nil
}

// parseBody reads a request body that must be there and be an object.
func parseBody(body []byte) (jsonValue, error) {
	if len(body) == 0 {
		return jsonValue{}, badRequest(typeParse, "request body is required")
	}
	value, err := parseJSON(body)
	if err == nil && value.kind != kindObject {
		err = badRequest(typeParse, "expected an object but found [%s] instead", value.kind)
	}
	return value, err
}

func parseJSON(data []byte) (jsonValue, error) {
	if !json.Valid(data) || !utf8.Valid(data) {
		return jsonValue{}, badRequest(typeContentParse, "the content is not valid JSON")
	}
	return (&jsonReader{data: data}).value()
}

// position is the "[line:column]" that starts a parse error.
func position(data []byte, offset int) string {
	before := data[:offset]
	return fmt.Sprintf("[%d:%d]", bytes.Count(before, []byte("\n"))+1, offset-bytes.LastIndexByte(before, '\n'))
}

// jsonReader walks JSON that is known to be valid, so it checks no syntax.
type jsonReader struct {
	data   []byte
	offset int
}

// peek skips white space and separators, and returns the byte that follows.
func (r *jsonReader) peek() byte {
	for strings.IndexByte(" \t\r\n,:", r.data[r.offset]) >= 0 {
		r.offset++
	}
	return r.data[r.offset]
}

func (r *jsonReader) value() (jsonValue, error) {
	first := r.peek()
	value := jsonValue{offset: r.offset}
	var err error
	switch first {
	case '{':
		value.kind = kindObject
		value.members, err = r.members()
	case '[':
		value.kind = kindArray
		value.items, err = r.items()
	case '"':
		value.kind = kindString
		value.text, err = r.quoted()
	case 'n':
		value.kind, value.text = kindNull, r.literal()
	case 't', 'f':
		value.kind, value.text = kindBoolean, r.literal()
	default:
		value.kind, value.text = kindNumber, javaNumber(r.literal())
	}
	return value, err
}

func (r *jsonReader) members() ([]jsonMember, error) {
	var members []jsonMember
	seen := map[string]bool{}
	r.offset++
	for r.peek() != '}' {
		key, err := r.quoted()
		if err != nil {
			return nil, err
		}
		if seen[key] {
			return nil, badRequest(typeContentParse, "%s Duplicate field '%s'", position(r.data, r.offset), key)
		}
		seen[key] = true
		value, err := r.value()
		if err != nil {
			return nil, err
		}
		members = append(members, jsonMember{key, value})
	}
	r.offset++
	return members, nil
}

func (r *jsonReader) items() ([]jsonValue, error) {
	var items []jsonValue
	r.offset++
	for r.peek() != ']' {
		item, err := r.value()
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	r.offset++
	return items, nil
}

func (r *jsonReader) quoted() (string, error) {
	start, hasEscapes := r.offset, false
	for r.offset++; r.data[r.offset] != '"'; r.offset++ {
		if r.data[r.offset] == '\\' {
			hasEscapes = true
			r.offset++
		}
	}
	r.offset++
	if !hasEscapes {
		return string(r.data[start+1 : r.offset-1]), nil
	}
	var text string
	if err := json.Unmarshal(r.data[start:r.offset], &text); err != nil {
		return "", badRequest(typeContentParse, "%s %v", position(r.data, start), err)
	}
	return text, nil
}

func (r *jsonReader) literal() string {
	start := r.offset
	for r.offset < len(r.data) && strings.IndexByte(" \t\r\n,]}", r.data[r.offset]) < 0 {
		r.offset++
	}
	return string(r.data[start:r.offset])
}
