package tfvalue

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Terraform rewrites every string to Unicode form NFC, which would turn one index name into another. A block
// holds other text as a stand-in, such as not-NFC:"cafe\u0301". The stand-in says all that the text did, so the
// true role needs no private data, which can be lost, and is still true when ignore_changes copies it.
const standInPrefix = "not-NFC:"

// ToText gives the string that a block holds for a text. That is nearly always the text itself.
func ToText(meant string) string {
	looksLikeStandIn := FromText(meant) != meant
	if norm.NFC.IsNormalString(meant) && !looksLikeStandIn {
		return meant
	}
	return standInPrefix + strconv.QuoteToASCII(meant)
}

// FromText is the reverse of ToText. A string that ToText would not have made means itself.
func FromText(held string) string {
	quoted, hasPrefix := strings.CutPrefix(held, standInPrefix)
	if !hasPrefix {
		return held
	}
	meant, err := strconv.Unquote(quoted)
	if err != nil || !utf8.ValidString(meant) || strconv.QuoteToASCII(meant) != quoted || ToText(meant) == meant {
		return held
	}
	return meant
}
