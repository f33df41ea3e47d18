package rolefile

import (
	"errors"
	"regexp"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"terraform-provider-esroles/internal/jsontree"
)

// parseJSON reads a text that is one object or list, as one document.
func parseJSON(text string) ([]node, Refusal) {
	s := newScanner(text)
	s.skipBlank()
	value := s.takeValue()
	if s.refusal != nil {
		return nil, s.refusal
	}
	document, problems := value.parse()
	if problems != nil {
		return nil, problems
	}
	if s.skipBlank(); s.rest != "" {
		s.stop(refuse(s.line, "there is text after the JSON value. Remove it."))
	}
	return []node{document}, s.refusal
}

func (s snippet) parse() (node, Refusal) {
	// A repeated key is reported later, with its role.
	decoder := jsontext.NewDecoder(strings.NewReader(s.json), jsontext.AllowDuplicateNames(true))
	reader := jsonReader{decoder: decoder, json: s.json, line: s.line}
	document, err := reader.read()
	if err == nil {
		return document, nil
	}
	offset := int(decoder.InputOffset())
	if located, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		offset = min(int(located.ByteOffset), len(s.json))
	}
	return node{}, refuse(s.line+lineAt(s.json, offset)-1, "not valid JSON: %s.", syntaxFault(s.json[offset:]))
}

var trailingComma = regexp.MustCompile(`^,\s*[}\]]`)

// syntaxFault goes by the text at which the decoder stopped. The decoder's own message would quote it.
func syntaxFault(rest string) string {
	switch {
	case trailingComma.MatchString(rest):
		return "a comma follows the last item. Remove it"
	case strings.HasPrefix(rest, `\u`):
		return `a \u escape is malformed, or half of a surrogate pair. Remove it`
	case strings.HasPrefix(rest, `\`), strings.HasPrefix(rest, "\t"):
		return `a string has a tab or a wrong escape; write a tab as \t and a backslash as \\`
	default:
		return "unexpected text. Look for a missing comma or colon, a word without double quotes, or a malformed number"
	}
}

// jsonReader visits values in the order of the text, and so counts each line once.
type jsonReader struct {
	decoder      *jsontext.Decoder
	json         string
	offset, line int
}

func (r *jsonReader) read() (node, error) {
	token, err := r.decoder.ReadToken()
	if err != nil {
		return node{}, err
	}
	end := int(r.decoder.InputOffset())
	r.offset, r.line = end, r.line+strings.Count(r.json[r.offset:end], "\n")
	n := node{kind: jsonKinds[token.Kind()], line: r.line}
	if n.kind == jsontree.Object || n.kind == jsontree.Array {
		return r.readChildren(n)
	}
	if n.kind != jsontree.Null {
		n.text = token.String()
	}
	return n, nil
}

var jsonKinds = map[jsontext.Kind]jsontree.Kind{
	'{': jsontree.Object, '[': jsontree.Array, '"': jsontree.String, '0': jsontree.Number,
	't': jsontree.Bool, 'f': jsontree.Bool, 'n': jsontree.Null,
}

func (r *jsonReader) readChildren(parent node) (node, error) {
	for r.decoder.PeekKind() != '}' && r.decoder.PeekKind() != ']' {
		child, err := r.read()
		if err == nil && parent.isObject() {
			key := child
			child, err = r.read()
			child.key, child.line = key.text, key.line
		}
		if err != nil {
			return node{}, err
		}
		parent.children = append(parent.children, child)
	}
	_, err := r.decoder.ReadToken()
	return parent, err
}
