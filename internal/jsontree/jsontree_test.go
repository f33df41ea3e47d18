package jsontree

import (
	"errors"
	"strings"
	"testing"
)

func TestParseKeepsOrderAndSpelling(t *testing.T) {
	for text, want := range map[string]string{
		` { "b" : 1.10, "a" : [true, null, {}] } `: `{"b":1.10,"a":[true,null,{}]}`,
		`123456789012345678901234567890`:           `123456789012345678901234567890`,
		`"\u003cé日本😀"`:                             `"<é日本😀"`,
		`["e\u0301", "😀"]`:                         `["e\u0301","\ud83d\ude00"]`,
	} {
		value, err := Parse(text)
		if err != nil || value.String() != want {
			t.Errorf("Parse(%s) = %s, %v; want %s", text, value, err, want)
		}
	}
}

func TestParseSaysWhereItStopped(t *testing.T) {
	for text, want := range map[string]string{
		"":                       "line 1, column 1: the text ends too early",
		`{"a":`:                  "the text ends too early",
		"{\"a\":1,\n \"a\":2}":   `line 2, column 2: the key "a" is repeated`,
		"{}\n{}":                 "line 2, column 1: text after the value",
		`{"a":1,}`:               "line 1, column 7: invalid character ','",
		strings.Repeat("[", 1e6): "nested more than 1000 levels deep",
	} {
		_, err := Parse(text)
		if _, ok := errors.AsType[*SyntaxError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("Parse(%.20q) = %v; want %s", text, err, want)
		}
	}
}

func TestSortedLeavesTheOriginalAlone(t *testing.T) {
	const text = `{"b":[{"z":1,"y":2}],"a":[2,1]}`
	value, _ := Parse(text)
	if got, want := value.Sorted().String(), `{"a":[2,1],"b":[{"y":2,"z":1}]}`; got != want {
		t.Errorf("Sorted() = %s; want %s", got, want)
	}
	if value.String() != text {
		t.Errorf("the original became %s", value)
	}
}
