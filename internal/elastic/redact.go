package elastic

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

const redacted = "[redacted]"

var userinfo = regexp.MustCompile(`//[^\s/"]*@`)

// redactor removes secrets from text that is about to be shown: a proxy's error page may repeat the request.
// It must see the text before anything cuts it, since it does not recognise part of a secret.
type redactor struct {
	secrets []secret // the longest first, as one may hold another
}

// secret has the spellings of each of its characters, since encoders disagree on which to escape.
// As a regular expression, a long token would be slow to compile.
type secret [][]string

func newRedactor(secrets []string) (r redactor) {
	for _, text := range secrets {
		var characters secret
		for character := range strings.SplitSeq(text, "") {
			characters = append(characters, spellingsOf(character))
		}
		if len(characters) > 0 {
			r.secrets = append(r.secrets, characters)
		}
	}
	slices.SortFunc(r.secrets, func(a, b secret) int { return len(b) - len(a) })
	return r
}

// spellingsOf gives a character as a URL, JSON or HTML may have it, and last as it is.
func spellingsOf(character string) []string {
	code, _ := utf8.DecodeRuneInString(character)
	var encoded strings.Builder
	for _, b := range []byte(character) {
		fmt.Fprintf(&encoded, "%%%02X", b)
	}
	inURL := encoded.String()
	inNestedURL := strings.ReplaceAll(inURL, "%", "%25")
	return append(slices.Clone(namedEscapes[code]),
		inNestedURL, strings.ToLower(inNestedURL), inURL, strings.ToLower(inURL),
		fmt.Sprintf(`\u%04x`, code), fmt.Sprintf(`\u%04X`, code),
		fmt.Sprintf("&#%d;", code), fmt.Sprintf("&#x%x;", code), fmt.Sprintf("&#x%X;", code),
		character)
}

var namedEscapes = map[rune][]string{
	' ': {"+", "%2B"}, '<': {"&lt;"}, '>': {"&gt;"}, '&': {"&amp;"}, '\'': {"&apos;", "&#039;"}, '"': {"&quot;", `\"`},
	'/': {`\/`}, '\\': {`\\`}, '\b': {`\b`}, '\f': {`\f`}, '\n': {`\n`}, '\r': {`\r`}, '\t': {`\t`},
}

// cutFrom gives what follows the secret, if the text starts with it.
func (s secret) cutFrom(text string) (rest string, found bool) {
	if len(s) == 0 {
		return text, true
	}
	for _, spelling := range s[0] {
		if after, starts := strings.CutPrefix(text, spelling); starts {
			if rest, found = s[1:].cutFrom(after); found {
				return rest, true
			}
		}
	}
	return "", false
}

func (r redactor) cutAnySecret(text string) (rest string, found bool) {
	for _, secret := range r.secrets {
		if rest, found = secret.cutFrom(text); found {
			return rest, true
		}
	}
	return "", false
}

func (r redactor) text(text string) string {
	var shown strings.Builder
	for text != "" {
		if rest, found := r.cutAnySecret(text); found {
			shown.WriteString(redacted)
			text = rest
		} else {
			shown.WriteByte(text[0])
			text = text[1:]
		}
	}
	return userinfo.ReplaceAllLiteralString(shown.String(), "//"+redacted+"@")
}

func (r redactor) excerpt(text string, limit int) string { return excerpt(r.text(text), limit) }

// start gives the first megabyte of a body. Redacting all of a huge body would take minutes, so
// it redacts twice what it keeps: a secret across the cut is then seen whole.
func (r redactor) start(body []byte) string {
	const kept = 1 << 20
	text := r.text(string(body[:min(len(body), 2*kept)]))
	return text[:min(len(text), kept)]
}

func (r redactor) serverError(serverErr *ServerError) *ServerError {
	for cause := serverErr; cause != nil; cause = cause.CausedBy {
		cause.Reason, cause.redact = r.text(cause.Reason), r
	}
	return serverErr
}
