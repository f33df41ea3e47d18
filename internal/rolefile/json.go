package rolefile

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/tailscale/hujson"

	"terraform-provider-esroles/internal/jsontree"
)

// parseJSON reads a text that is one object or list.
func parseJSON(text string) (node, Problems) {
	s := newScanner(text)
	if problems := s.skipBlank(); problems != nil {
		return node{}, problems
	}
	value, problems := s.takeValue()
	if problems != nil {
		return node{}, problems
	}
	document, problems := value.parse()
	if problems != nil {
		return node{}, problems
	}
	if problems := s.skipBlank(); problems != nil {
		return node{}, problems
	}
	if s.rest != "" {
		return node{}, refuse(s.line, "there is text after the JSON value. Remove it.")
	}
	return document, nil
}

func (s snippet) parse() (node, Problems) {
	json := []byte(s.json)
	value, err := hujson.Parse(json)
	if err != nil {
		return node{}, s.syntaxProblem(err)
	}
	c := jsonConverter{json: json, line: s.line}
	return c.convert(value), c.problems
}

var quotedCharacter = regexp.MustCompile(`^invalid character '.+?' `)

// syntaxProblem rewords an error of hujson, which has no types for them, and quotes its input.
func (s snippet) syntaxProblem(err error) Problems {
	line := 1
	_, _ = fmt.Sscanf(err.Error(), "hujson: line %d", &line) // failing that, the snippet's first line
	cause := quotedCharacter.ReplaceAllString(fmt.Sprint(errors.Unwrap(err)), "unexpected text ")
	switch {
	case strings.HasPrefix(cause, `invalid literal: "`):
		cause = `a string has a tab or a wrong escape; write a tab as \t and a backslash as \\`
	case strings.HasPrefix(cause, "invalid literal"):
		cause = "a word without double quotes, or a malformed number"
	}
	return refuse(s.line+line-1, "not valid JSON: %s.", cause)
}

// jsonConverter visits values in the order of the text, and so counts each line once.
type jsonConverter struct {
	json         []byte
	offset, line int
	problems     Problems
}

func (c *jsonConverter) lineAt(offset int) int {
	c.line += bytes.Count(c.json[c.offset:offset], []byte("\n"))
	c.offset = offset
	return c.line
}

func (c *jsonConverter) convert(v hujson.Value) node {
	n := node{line: c.lineAt(v.StartOffset)}
	var last hujson.Value
	switch value := v.Value.(type) {
	case *hujson.Object:
		n.kind, n.children = jsontree.Object, make([]node, len(value.Members))
		for i, m := range value.Members {
			key, child := c.convert(m.Name), c.convert(m.Value)
			child.key, child.line = key.text, key.line
			n.children[i], last = child, m.Value
		}
	case *hujson.Array:
		n.kind, n.children = jsontree.Array, make([]node, len(value.Elements))
		for i, item := range value.Elements {
			n.children[i], last = c.convert(item), item
		}
	case hujson.Literal:
		scalar, err := jsontree.Parse(string(value))
		if err != nil {
			c.fail(n.line, `a \u escape is half of a surrogate pair`) // all that hujson lets through
		}
		n.kind, n.text = scalar.Kind, scalar.Text
	}
	// This is how hujson marks a trailing comma, which it allows and Elasticsearch does not.
	if last.AfterExtra != nil {
		c.fail(c.lineAt(last.EndOffset), "a comma follows the last item")
	}
	return n
}

func (c *jsonConverter) fail(line int, cause string) {
	if c.problems == nil {
		c.problems = refuse(line, "not valid JSON: %s. Remove it.", cause)
	}
}
