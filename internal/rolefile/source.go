package rolefile

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

const tooLarge = "the text has %d bytes, and the limit is %d MiB. Split it into several files."

// MaxSize is the most bytes that a file may have.
const MaxSize = 32 << 20

type syntax int

const (
	yamlSyntax syntax = iota
	jsonSyntax
	consoleSyntax
)

// source is the text of a file, the same whichever editor saved it.
type source struct {
	text   string
	syntax syntax
}

const byteOrderMark = "\uFEFF"

// blankText has nothing but white space, byte order marks and YAML's marks around a document.
var blankText = regexp.MustCompile(`^(?:[\s\v\x{85}\p{Z}\p{Cf}]|---|\.\.\.)*$`)

func newSource(text string) (source, Refusal) {
	if len(text) > MaxSize {
		return source{}, refuse(1, tooLarge, len(text), MaxSize>>20)
	}
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	// Files that were joined have a mark each.
	text = strings.ReplaceAll(strings.TrimPrefix(text, byteOrderMark), "\n"+byteOrderMark, "\n")
	if problems := checkCharacters(text); problems != nil {
		return source{}, problems
	}
	return source{text, syntaxOf(text)}, nil
}

func checkCharacters(text string) Refusal {
	for i, r := range text {
		switch {
		case r == 0, r == utf8.RuneError && !strings.HasPrefix(text[i:], string(utf8.RuneError)):
			return refuse(lineAt(text, i), "the text is not UTF-8; it may be UTF-16. Save it as UTF-8.")
		case r < ' ' && r != '\t' && r != '\n', r == 0xFFFE, r == 0xFFFF:
			return refuse(lineAt(text, i), "there is a control character. Remove it.")
		}
	}
	return nil
}

// lineAt counts from the start, so it is for one problem and not for every value.
func lineAt(text string, offset int) int { return strings.Count(text[:offset], "\n") + 1 }

// syntaxOf goes by what follows any comments. Broken JSON is never tried as
// YAML, which would accept much of it, and take its comments for text.
func syntaxOf(text string) syntax {
	s := newScanner(text)
	if s.skipBlank(); s.refusal != nil || s.atValue() {
		return jsonSyntax
	}
	if s.atRequest() {
		return consoleSyntax
	}
	return yamlSyntax
}

func (s source) parse() ([]node, Refusal) {
	if s.syntax == yamlSyntax {
		return parseYAML(s.text)
	}
	return parseJSON(s.text)
}

// documents are those of a file of roles.
func (s source) documents() ([]node, Refusal) {
	documents, problems := s.parse()
	if problems != nil {
		return nil, problems
	}
	return documents, s.refuseWrapper(documents)
}
