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
	rest string
	line int
}

const (
	tripleQuote = `"""`
	methods     = "GET|HEAD|PUT|POST|PATCH|DELETE"
)

// requestLine is a method and a path, up to a comment or a body on the same line.
var requestLine = regexp.MustCompile(`^[ \t]*(?i:(` + methods + `))[ \t]+(\S+(?:[ \t]+[^\s{#/]\S*)*)`)

func newScanner(text string) *scanner { return &scanner{rest: text, line: 1} }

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

func (s *scanner) takeLine() string {
	line, _, _ := strings.Cut(s.rest, "\n")
	return s.take(len(line))
}

// takeEnclosed takes both marks and what is between them.
func (s *scanner) takeEnclosed(opening, closing string) (string, Refusal) {
	length := strings.Index(s.rest[len(opening):], closing)
	if length < 0 {
		return "", refuse(s.line, "the %s here has no closing %s. Add it.", opening, closing)
	}
	return s.take(len(opening) + length + len(closing)), nil
}

func (s *scanner) takeString() (string, Refusal) {
	for i := 1; i < len(s.rest) && s.rest[i] != '\n'; i++ {
		switch s.rest[i] {
		case '\\':
			i++
		case '"':
			return s.take(i + 1), nil
		}
	}
	return "", refuse(s.line, `a string does not end on its line. Close it, or put it between """ marks.`)
}

// takeTripleQuoted gives the string in JSON's spelling, and then its line breaks,
// so that later lines keep their numbers.
func (s *scanner) takeTripleQuoted() (string, Refusal) {
	enclosed, problems := s.takeEnclosed(tripleQuote, tripleQuote)
	if problems != nil {
		return "", problems
	}
	content := enclosed[len(tripleQuote) : len(enclosed)-len(tripleQuote)]
	return jsontree.NewString(content).String() + strings.Repeat("\n", strings.Count(content, "\n")), nil
}

// skipBlank passes over spaces and comments.
func (s *scanner) skipBlank() Refusal {
	for {
		s.take(len(s.rest) - len(strings.TrimLeft(s.rest, " \t\n")))
		switch {
		case s.at("#"), s.at("//"):
			s.takeLine()
		case s.at("/*"):
			if _, problems := s.takeEnclosed("/*", "*/"); problems != nil {
				return problems
			}
		default:
			return nil
		}
	}
}

// snippet is an object or list as plain JSON, and the line on which it starts.
type snippet struct {
	json string
	line int
}

// takeValue takes an object or a list, and rewrites what JSON lacks: comments
// and triple quotes. It also limits nesting.
func (s *scanner) takeValue() (snippet, Refusal) {
	var json strings.Builder
	start, depth := s.line, 0
	for s.rest != "" {
		token, problems := s.takeToken()
		if problems != nil {
			return snippet{}, problems
		}
		json.WriteString(token)
		switch token {
		case "{", "[":
			if depth++; depth > jsontree.MaxDepth {
				return snippet{}, tooDeep(s.line)
			}
		case "}", "]":
			if depth--; depth == 0 {
				return snippet{json.String(), start}, nil
			}
		case "\n":
			if s.atRequest() {
				return snippet{}, refuse(start, openAtRequest, s.line)
			}
		}
	}
	return snippet{}, refuse(start, openAtEnd)
}

func (s *scanner) takeToken() (string, Refusal) {
	switch {
	case s.at(tripleQuote):
		return s.takeTripleQuoted()
	case s.at(`"`):
		return s.takeString()
	case s.at("/*"):
		comment, problems := s.takeEnclosed("/*", "*/")
		return " " + strings.Repeat("\n", strings.Count(comment, "\n")), problems
	case s.at("//"), s.at("#"):
		s.takeLine()
		return "", nil
	case s.rest[0] >= utf8.RuneSelf:
		return "", refuse(s.line, notASCII)
	default:
		return s.take(1), nil
	}
}

func tooDeep(line int) Refusal { return refuse(line, "%v. Flatten it.", jsontree.ErrTooDeep) }
