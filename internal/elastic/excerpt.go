package elastic

import (
	"html"
	"net/url"
	"slices"
	"strings"
	"unicode"
)

// The server's reason for an unknown privilege lists every privilege that it has.
const maxReasonLength = 400

// excerpt makes text from outside safe for a terminal: one line, printable, and short.
func excerpt(text string, limit int) string {
	var kept []rune
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) }) {
		if len(kept) > 0 {
			kept = append(kept, ' ')
		}
		if kept = append(kept, []rune(word[:min(len(word), 4*limit+4)])...); len(kept) > limit {
			return string(kept[:limit]) + "..."
		}
	}
	return string(kept)
}

// redactor removes secrets from text that is about to be shown: a proxy's error page may repeat the request.
type redactor func(string) string

func (redact redactor) fault(fault *ServerError) *ServerError {
	for cause := fault; cause != nil; cause = cause.CausedBy {
		cause.Reason = redact(cause.Reason)
	}
	return fault
}

func newRedactor(secrets []string) redactor {
	var spellings []string
	for _, secret := range secrets {
		if secret != "" {
			inJSON := strings.Trim(quote(secret), `"`)
			inHTMLSafeJSON := strings.NewReplacer("<", `\u003c`, ">", `\u003e`, "&", `\u0026`).Replace(inJSON)
			spellings = append(spellings, secret, inJSON, inHTMLSafeJSON, strings.ReplaceAll(inJSON, "/", `\/`), html.EscapeString(secret), url.QueryEscape(secret))
		}
	}
	// The longest first, as one secret may hold another.
	slices.SortFunc(spellings, func(a, b string) int { return len(b) - len(a) })
	var pairs []string
	for _, spelling := range spellings {
		pairs = append(pairs, spelling, "[redacted]")
	}
	return strings.NewReplacer(pairs...).Replace
}
