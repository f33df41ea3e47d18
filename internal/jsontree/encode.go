package jsontree

import (
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"
	"golang.org/x/text/unicode/norm"
)

// String gives v as compact JSON, and Absent as null.
func (v Value) String() string {
	text := v.appendTo(make([]byte, 0, 256))
	// Terraform rewrites every string to Unicode form NFC, which would
	// turn one index name into another. Escapes survive that.
	if !norm.NFC.IsNormal(text) {
		text = escapeNonASCII(text)
	}
	return string(text)
}

func (v Value) appendTo(out []byte) []byte {
	switch v.Kind {
	case Absent, Null:
		return append(out, "null"...)
	case String:
		return appendQuoted(out, v.Text)
	case Array:
		out = append(out, '[')
		for i, item := range v.Items {
			if i > 0 {
				out = append(out, ',')
			}
			out = item.appendTo(out)
		}
		return append(out, ']')
	case Object:
		out = append(out, '{')
		for i, m := range v.Members {
			if i > 0 {
				out = append(out, ',')
			}
			out = m.Value.appendTo(append(appendQuoted(out, m.Key), ':'))
		}
		return append(out, '}')
	default:
		return append(out, v.Text...)
	}
}

func appendQuoted(out []byte, text string) []byte {
	out, _ = jsontext.AppendQuote(out, text) // fails only on invalid UTF-8, which Parse refuses
	return out
}

func escapeNonASCII(text []byte) []byte {
	var out []byte
	for _, r := range string(text) {
		if r < utf8.RuneSelf {
			out = append(out, byte(r))
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			out = fmt.Appendf(out, `\u%04x`, unit)
		}
	}
	return out
}

var escapesOfJSONEncode = strings.NewReplacer(
	"<", `\u003c`, ">", `\u003e`, "&", `\u0026`, "\u2028", `\u2028`, "\u2029", `\u2029`)

func (v Value) beforeNormalising() string {
	return escapesOfJSONEncode.Replace(string(v.Sorted().appendTo(nil)))
}

// SurvivesJSONEncode reports whether Terraform's jsonencode can give v. Its result is rewritten to
// Unicode form NFC, which can also join an accent to the last letter of an escape such as \u003e.
func (v Value) SurvivesJSONEncode() bool { return norm.NFC.IsNormalString(v.beforeNormalising()) }

// LikeJSONEncode spells v as jsonencode does, with more escapes where it would not survive that.
func (v Value) LikeJSONEncode() string {
	text := v.beforeNormalising()
	if norm.NFC.IsNormalString(text) {
		return text
	}
	return string(escapeNonASCII([]byte(text)))
}
