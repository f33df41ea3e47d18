package rolefile

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"terraform-provider-esroles/internal/jsontree"
)

const (
	openAtRequest = "the body that starts here is still open at the request on line %d. Add the missing } or ]."
	openAtEnd     = "the JSON that starts here is still open at the end of the text. Add the missing } or ]."
	notASCII      = "not valid JSON: a character outside strings is not ASCII. " +
		"Replace curly quotes and no-break spaces with plain ones."
)

// scanner finds where values and requests begin and end in JSON and console text.
// Its messages quote nothing, since the text may belong to a request with a password.
type scanner struct {
	rest    string
	line    int
	refusal Refusal // why it has stopped, if it has. What it gave since is then of no use
}

const (
	tripleQuote = `"""`
	methods     = "GET|HEAD|PUT|POST|PATCH|DELETE"
)

// requestLine is a method and a path, up to a comment or a body on the same line.
var requestLine = regexp.MustCompile(`^[ \t]*(?i:(` + methods + `))[ \t]+(\S+(?:[ \t]+[^\s{#/]\S*)*)`)

func newScanner(text string) *scanner { return &scanner{rest: text, line: 1} }

// stop ends the scan, and keeps the first reason.
func (s *scanner) stop(reason Refusal) {
	if s.refusal == nil {
		s.rest, s.refusal = "", reason
	}
}

func (s *scanner) at(prefix string) bool { return strings.HasPrefix(s.rest, prefix) }

func (s *scanner) atValue() bool { return s.at("{") || s.at("[") }

// atRequest does not take a YAML key such as "delete old logs:" for one.
func (s *scanner) atRequest() bool {
	line := requestLine.FindStringSubmatch(s.rest)
	return line != nil && !strings.Contains(line[2]+" ", ": ")
}

func (s *scanner) take(length int) string {
	taken := s.rest[:length]
	s.rest, s.line = s.rest[length:], s.line+strings.Count(taken, "\n")
	return taken
}

// takeEnclosed takes both marks, and gives what is between them.
func (s *scanner) takeEnclosed(opening, closing string) string {
	content, _, isClosed := strings.Cut(s.rest[len(opening):], closing)
	if !isClosed {
		s.stop(refuse(s.line, "the %s here has no closing %s. Add it.", opening, closing))
		return ""
	}
	s.take(len(opening) + len(content) + len(closing))
	return content
}

func (s *scanner) takeString() string {
	for i := 1; i < len(s.rest) && s.rest[i] != '\n'; i++ {
		switch s.rest[i] {
		case '\\':
			i++
		case '"':
			return s.take(i + 1)
		}
	}
	s.stop(refuse(s.line, `a string does not end on its line. Close it, or put it between """ marks.`))
	return ""
}

// skipBlank passes over spaces and comments.
func (s *scanner) skipBlank() {
	for s.at(" ") || s.at("\t") || s.at("\n") || s.at("#") || s.at("//") || s.at("/*") {
		s.takeToken()
	}
}

// snippet is an object or list as plain JSON, and the line on which it starts.
type snippet struct {
	json string
	line int
}

// takeValue takes an object or a list, and limits its nesting.
func (s *scanner) takeValue() snippet {
	var json strings.Builder
	start, depth := s.line, 0
	for s.rest != "" {
		token := s.takeToken()
		json.WriteString(token)
		switch token {
		case "{", "[":
			if depth++; depth > jsontree.MaxDepth {
				s.stop(tooDeep(s.line))
			}
		case "}", "]":
			if depth--; depth == 0 {
				return snippet{json.String(), start}
			}
		case "\n":
			if s.atRequest() {
				s.stop(refuse(start, openAtRequest, s.line))
			}
		}
	}
	s.stop(refuse(start, openAtEnd))
	return snippet{}
}

// takeToken rewrites what JSON lacks: comments and triple quotes. It keeps their line breaks,
// so that later lines keep their numbers.
func (s *scanner) takeToken() string {
	switch {
	case s.at(tripleQuote):
		content := s.takeEnclosed(tripleQuote, tripleQuote)
		return jsontree.NewString(content).String() + lineBreaksOf(content)
	case s.at(`"`):
		return s.takeString()
	case s.at("/*"):
		return " " + lineBreaksOf(s.takeEnclosed("/*", "*/"))
	case s.at("//"), s.at("#"):
		comment, _, _ := strings.Cut(s.rest, "\n")
		s.take(len(comment))
		return ""
	case s.rest[0] >= utf8.RuneSelf:
		s.stop(refuse(s.line, notASCII))
		return ""
	default:
		return s.take(1)
	}
}

func lineBreaksOf(text string) string { return strings.Repeat("\n", strings.Count(text, "\n")) }

func tooDeep(line int) Refusal { return refuse(line, "%v. Flatten it.", jsontree.ErrTooDeep) }
