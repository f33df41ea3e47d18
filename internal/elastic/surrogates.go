package elastic

import (
	"bytes"
	"regexp"
	"strings"
)

// The server stores half a surrogate pair, such as \ud83d, and gives it back. Neither Go nor Terraform
// has a string for that, so it goes by a stand-in: U+FFFD and the four digits. With U+FFFD alone,
// different texts would read as one, and a role that is written back would lose its own.

const (
	escapedBackslash = `\\\\` // matched so that what follows it is not taken for an escape
	surrogatePair    = `\\u[dD][89abAB][[:xdigit:]]{2}\\u[dD][c-fC-F][[:xdigit:]]{2}`
	halfPair         = `\\u[dD][89a-fA-F][[:xdigit:]]{2}`
	standIn          = `(?:\x{FFFD}|\\ufffd)D[89A-F][0-9A-F]{2}`

	hexDigits = len("D83D")
)

var (
	surrogates = regexp.MustCompile(escapedBackslash + "|" + surrogatePair + "|" + halfPair)
	standIns   = regexp.MustCompile(escapedBackslash + "|" + standIn)
)

// withStandIns gives JSON in which each half pair is replaced.
func withStandIns(document []byte) []byte {
	if !bytes.Contains(document, []byte(`\u`)) {
		return document // the search below is slow
	}
	return surrogates.ReplaceAllFunc(document, func(match []byte) []byte {
		if isHalfPair := len(match) == len(`\u`)+hexDigits; !isHalfPair {
			return match
		}
		return append([]byte("\uFFFD"), bytes.ToUpper(match[len(`\u`):])...)
	})
}

// withoutStandIns is the reverse of withStandIns.
func withoutStandIns(document string) string {
	if !strings.Contains(document, "\uFFFD") && !strings.Contains(document, `\ufffd`) {
		return document // the search below is slow
	}
	return standIns.ReplaceAllStringFunc(document, func(match string) string {
		if match == `\\` {
			return match
		}
		return `\u` + match[len(match)-hexDigits:]
	})
}
