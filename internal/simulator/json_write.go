package simulator

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// MarshalJSON writes the value compactly, with its keys in their present order.
func (v jsonValue) MarshalJSON() ([]byte, error) {
	return v.appendTo(nil), nil
}

func (v jsonValue) String() string {
	return string(v.appendTo(nil))
}

func (v jsonValue) appendTo(out []byte) []byte {
	switch v.kind {
	case kindObject:
		out = append(out, '{')
		for i, member := range v.members {
			out = member.value.appendTo(appendKey(appendComma(out, i), member.key))
		}
		return append(out, '}')
	case kindArray:
		out = append(out, '[')
		for i, item := range v.items {
			out = item.appendTo(appendComma(out, i))
		}
		return append(out, ']')
	case kindString:
		return appendString(out, v.text)
	default:
		return append(out, v.text...)
	}
}

// appendComma separates the element at index from the one before it.
func appendComma(out []byte, index int) []byte {
	if index == 0 {
		return out
	}
	return append(out, ',')
}

func appendKey(out []byte, key string) []byte {
	return append(appendString(out, key), ':')
}

// appendString escapes only what JSON demands. That shows when a query sent as
// an object is read back as a string.
func appendString(out []byte, text string) []byte {
	const special, shortForm = "\"\\\b\f\n\r\t", `"\bfnrt`
	out = append(out, '"')
	for _, c := range []byte(text) {
		if c >= ' ' && c != '"' && c != '\\' {
			out = append(out, c)
		} else if i := strings.IndexByte(special, c); i >= 0 {
			out = append(out, '\\', shortForm[i])
		} else {
			out = fmt.Appendf(out, `\u%04X`, c)
		}
	}
	return append(out, '"')
}

// javaNumber respells a number as Java does on reading and writing it. Integers
// keep every digit; anything else passes through a double.
func javaNumber(literal string) string {
	if literal == "-0" {
		return "0"
	}
	if !strings.ContainsAny(literal, ".eE") {
		return literal
	}
	number, err := strconv.ParseFloat(literal, 64)
	if err != nil {
		// JSON has no infinity, so an overflow is written as a string.
		if number < 0 {
			return `"-Infinity"`
		}
		return `"Infinity"`
	}
	if size := math.Abs(number); size == 0 || size >= 1e-3 && size < 1e7 {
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
