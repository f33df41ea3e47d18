package jsontree

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"

	"github.com/go-json-experiment/json/jsontext"
)

// MaxDepth is the deepest nesting that Parse accepts. Elasticsearch stops there too, in the rules of a mapping.
const MaxDepth = 1000

// ErrTooDeep is the cause of a SyntaxError for nesting past MaxDepth.
var ErrTooDeep = fmt.Errorf("nested more than %d levels deep", MaxDepth)

// SyntaxError says where a text stops being acceptable JSON.
type SyntaxError struct {
	Line, Column int
	Cause        error
}

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("line %d, column %d: %v", e.Line, e.Column, e.Cause)
}

func (e *SyntaxError) Unwrap() error { return e.Cause }

// parser is reused, since setting one up costs as much as reading a small role.
type parser struct {
	decoder jsontext.Decoder
	text    string
	// The children of the open arrays and objects wait here, so that each gets a slice of just its size.
	items   []Value
	members []Member
}

var parsers = sync.Pool{New: func() any { return new(parser) }}

// Parse reads exactly one JSON value. A repeated key is an error.
func Parse(text string) (Value, error) {
	p, _ := parsers.Get().(*parser)
	defer parsers.Put(p)
	p.decoder.Reset(bytes.NewBufferString(text))
	p.text, p.items, p.members = text, p.items[:0], p.members[:0]

	value, err := p.read()
	if err != nil {
		return Value{}, locate(err, text, int(p.decoder.InputOffset()))
	}
	if rest := strings.TrimLeft(text[p.decoder.InputOffset():], " \t\r\n"); rest != "" {
		return Value{}, locate(errors.New("text after the value"), text, len(text)-len(rest))
	}
	return value, nil
}

func (p *parser) read() (Value, error) {
	start := p.decoder.InputOffset()
	token, err := p.decoder.ReadToken()
	if err != nil {
		return Value{}, err
	}
	if p.decoder.StackDepth() > MaxDepth {
		return Value{}, ErrTooDeep
	}
	switch token.Kind() {
	case '{':
		return p.readObject()
	case '[':
		return p.readArray()
	case '"':
		// Without escapes, the string is a part of the text and needs no copy.
		if read := p.text[start:p.decoder.InputOffset()]; !strings.Contains(read, `\`) {
			return NewString(read[strings.IndexByte(read, '"')+1 : len(read)-1]), nil
		}
		return NewString(token.String()), nil
	case '0':
		return Value{Kind: Number, Text: token.String()}, nil
	case 'n':
		return Value{Kind: Null}, nil
	default:
		return NewBool(token.Bool()), nil
	}
}

func (p *parser) readObject() (Value, error) {
	first := len(p.members)
	for p.decoder.PeekKind() != '}' {
		key, err := p.read()
		if err != nil {
			return Value{}, err
		}
		value, err := p.read()
		if err != nil {
			return Value{}, err
		}
		p.members = append(p.members, Member{key.Text, value})
	}
	_, err := p.decoder.ReadToken()
	return Value{Kind: Object, Members: takeFrom(&p.members, first)}, err
}

func (p *parser) readArray() (Value, error) {
	first := len(p.items)
	for p.decoder.PeekKind() != ']' {
		item, err := p.read()
		if err != nil {
			return Value{}, err
		}
		p.items = append(p.items, item)
	}
	_, err := p.decoder.ReadToken()
	return Value{Kind: Array, Items: takeFrom(&p.items, first)}, err
}

// takeFrom moves the end of a stack to a slice of its own, which is nil if it is empty.
func takeFrom[T any](stack *[]T, first int) []T {
	taken := append([]T(nil), (*stack)[first:]...)
	*stack = (*stack)[:first]
	return taken
}

func locate(err error, text string, offset int) *SyntaxError {
	if syntactic, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		err, offset = syntactic.Err, int(syntactic.ByteOffset)
		if errors.Is(err, jsontext.ErrDuplicateName) {
			err = fmt.Errorf("the key %q is repeated", syntactic.JSONPointer.LastToken())
		}
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the text ends too early")
	}
	before := text[:min(offset, len(text))]
	return &SyntaxError{
		Line:   strings.Count(before, "\n") + 1,
		Column: len(before) - strings.LastIndexByte(before, '\n'),
		Cause:  err,
	}
}
