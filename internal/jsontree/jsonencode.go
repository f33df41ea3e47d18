package jsontree

import (
	"strings"

	"golang.org/x/text/unicode/norm"
)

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
