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

// MaxDepth is the deepest nesting that Parse accepts. Elasticsearch itself stops at 20
// levels of metadata and 30 nested queries, which is about 90 levels of JSON.
const MaxDepth = 200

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

// Setting up a decoder costs as much as reading a small role.
var decoders = sync.Pool{New: func() any { return new(jsontext.Decoder) }}

// Parse reads exactly one JSON value. A repeated key is an error.
func Parse(text string) (Value, error) {
	decoder, _ := decoders.Get().(*jsontext.Decoder)
	defer decoders.Put(decoder)
	decoder.Reset(bytes.NewBufferString(text))

	value, err := read(decoder)
	if err != nil {
		return Value{}, locate(err, text, int(decoder.InputOffset()))
	}
	if rest := strings.TrimLeft(text[decoder.InputOffset():], " \t\r\n"); rest != "" {
		return Value{}, locate(errors.New("text after the value"), text, len(text)-len(rest))
	}
	return value, nil
}

func read(decoder *jsontext.Decoder) (Value, error) {
	token, err := decoder.ReadToken()
	if err != nil {
		return Value{}, err
	}
	if decoder.StackDepth() > MaxDepth {
		return Value{}, ErrTooDeep
	}
	switch token.Kind() {
	case '{':
		return readObject(decoder)
	case '[':
		return readArray(decoder)
	case '"':
		return NewString(token.String()), nil
	case '0':
		return Value{Kind: Number, Text: token.String()}, nil
	case 'n':
		return Value{Kind: Null}, nil
	default:
		return NewBool(token.Bool()), nil
	}
}

func readObject(decoder *jsontext.Decoder) (Value, error) {
	object := Value{Kind: Object}
	for decoder.PeekKind() != '}' {
		key, err := read(decoder)
		if err != nil {
			return Value{}, err
		}
		value, err := read(decoder)
		if err != nil {
			return Value{}, err
		}
		object.Members = append(object.Members, Member{key.Text, value})
	}
	_, err := decoder.ReadToken()
	return object, err
}

func readArray(decoder *jsontext.Decoder) (Value, error) {
	array := Value{Kind: Array}
	for decoder.PeekKind() != ']' {
		item, err := read(decoder)
		if err != nil {
			return Value{}, err
		}
		array.Items = append(array.Items, item)
	}
	_, err := decoder.ReadToken()
	return array, err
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
