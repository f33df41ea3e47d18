package simulator

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// fields says where the value of each key of an object goes.
type fields map[string]any

// parse is stricter than encoding/json, as Elasticsearch is: a key must be known and in the right
// case, and null does not stand for a missing value.
func (f fields) parse(data []byte) error {
	var members map[string]json.RawMessage
	if err := json.Unmarshal(data, &members); err != nil || members == nil {
		return badRequest(typeParse, "expected an object")
	}
	for _, key := range slices.Sorted(maps.Keys(members)) {
		target, known := f[key]
		if !known {
			return badRequest(typeParse, "unexpected field [%s]", key)
		}
		if string(members[key]) == "null" {
			if slices.Contains(nullable, key) {
				continue
			}
			return badRequest(typeParse, "field [%s] must not be null", key)
		}
		err := json.Unmarshal(members[key], target)
		if _, wrongType := errors.AsType[*json.UnmarshalTypeError](err); wrongType {
			return badRequest(typeParse, "field [%s] has a value of the wrong type", key)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// nullable are the only keys for which null does stand for a missing value.
var nullable = []string{"cluster", "run_as", "query"}

// oneOrMany is a list for which a lone item may stand.
type oneOrMany[T any] []T

func (o *oneOrMany[T]) UnmarshalJSON(data []byte) error {
	if data[0] != '[' {
		data = slices.Concat([]byte("["), data, []byte("]"))
	}
	return json.Unmarshal(data, (*[]T)(o))
}

// freeObject is JSON of no set shape, after a trip through a Java map.
type freeObject map[string]any

func (o *freeObject) UnmarshalJSON(data []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(respell(data)))
	decoder.UseNumber()
	return decoder.Decode((*map[string]any)(o))
}

func (o freeObject) MarshalJSON() ([]byte, error) {
	byRank := func(a, b string) int { return cmp.Or(cmp.Compare(hashRank(a), hashRank(b)), cmp.Compare(a, b)) }
	var members [][]byte
	for _, key := range slices.SortedFunc(maps.Keys(o), byRank) {
		value := o[key]
		if inner, isObject := value.(map[string]any); isObject {
			value = freeObject(inner)
		}
		members = append(members, member(key, marshal(value)))
	}
	return enclose("{", members, "}"), nil
}

// merge is what a bulk put leaves behind. Objects merge key by key and anything else is replaced,
// so no stored key ever goes away.
func merge(stored, sent map[string]any) map[string]any {
	merged := map[string]any{}
	maps.Copy(merged, stored)
	for key, value := range sent {
		storedObject, wasObject := stored[key].(map[string]any)
		if sentObject, isObject := value.(map[string]any); wasObject && isObject {
			value = merge(storedObject, sentObject)
		}
		merged[key] = value
	}
	return merged
}

var tokenOrSpace = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*|\s+`)

// respell gives valid JSON as Elasticsearch writes it again: compact, and in the same order.
func respell(data []byte) []byte {
	return tokenOrSpace.ReplaceAllFunc(data, func(token []byte) []byte {
		var text string
		switch {
		case len(bytes.TrimSpace(token)) == 0:
			return nil
		case json.Unmarshal(token, &text) == nil:
			return marshal(text)
		default:
			return []byte(javaNumber(string(token)))
		}
	})
}

// javaNumber keeps every digit of an integer. Anything else passes through a double.
func javaNumber(literal string) string {
	if literal == "-0" {
		return "0"
	}
	if !strings.ContainsAny(literal, ".eE") {
		return literal
	}
	number, _ := strconv.ParseFloat(literal, 64) // an overflow gives an infinity
	switch size := math.Abs(number); {
	case math.IsInf(number, 1):
		return `"Infinity"`
	case math.IsInf(number, -1):
		return `"-Infinity"`
	case size == 0 || size >= 1e-3 && size < 1e7:
		return withFraction(strconv.FormatFloat(number, 'f', -1, 64))
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(number, 'E', -1, 64), "E")
	sign, digits := strings.TrimPrefix(exponent[:1], "+"), strings.TrimLeft(exponent[1:], "0")
	return withFraction(mantissa) + "E" + sign + digits
}

func withFraction(decimal string) string {
	if strings.Contains(decimal, ".") {
		return decimal
	}
	return decimal + ".0"
}

// marshal encodes one of this package's own types, which cannot fail. Like
// Elasticsearch, it leaves <, > and & unescaped.
func marshal[T any](value T) []byte {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		panic(fmt.Sprintf("simulator: encoding %T: %v", value, err))
	}
	return bytes.TrimSuffix(buffer.Bytes(), []byte("\n"))
}

// member and enclose join JSON that is already rendered.
func member(key string, value []byte) []byte { return slices.Concat(marshal(key), []byte(":"), value) }

func enclose(opening string, parts [][]byte, closing string) []byte {
	return slices.Concat([]byte(opening), bytes.Join(parts, []byte(",")), []byte(closing))
}

// orEmpty makes a nil slice encode as [] rather than null.
func orEmpty[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}
