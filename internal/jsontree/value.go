// Package jsontree holds JSON as it was written. Unlike a Go map it keeps the
// order of keys and the spelling of numbers, both of which can matter in a role.
package jsontree

import (
	"slices"
	"strconv"
	"strings"
)

// Kind is the JSON type of a Value.
type Kind int

const (
	Absent Kind = iota // the zero Value: a key that is not there
	Null
	Bool
	Number
	String
	Array
	Object
)

// String names the kind as it reads in a sentence.
func (k Kind) String() string {
	return [...]string{"nothing", "null", "a boolean", "a number", "a string", "a list", "an object"}[k]
}

// Value is one JSON value. Treat it as immutable: copies share their children.
type Value struct {
	Kind    Kind
	Text    string // the content of a String, or the literal of a Bool or Number
	Items   []Value
	Members []Member
}

// Member is one key of an object.
type Member struct {
	Key   string
	Value Value
}

func NewString(text string) Value { return Value{Kind: String, Text: text} }

func NewBool(b bool) Value { return Value{Kind: Bool, Text: strconv.FormatBool(b)} }

func NewArray(items ...Value) Value { return Value{Kind: Array, Items: items} }

// NewObject leaves out the members that are Absent.
func NewObject(members ...Member) Value {
	isAbsent := func(m Member) bool { return m.Value.Kind == Absent }
	return Value{Kind: Object, Members: slices.DeleteFunc(members, isAbsent)}
}

// Optional gives a member that NewObject leaves out if its value is empty.
func Optional(key string, value Value) Member {
	if value.IsEmpty() {
		return Member{Key: key}
	}
	return Member{key, value}
}

// ArrayOf makes an array of the converted items.
func ArrayOf[T any](items []T, convert func(T) Value) Value {
	values := make([]Value, len(items))
	for i, item := range items {
		values[i] = convert(item)
	}
	return NewArray(values...)
}

// Get follows keys through nested objects. Where there is no such key it gives Absent.
func (v Value) Get(keys ...string) Value {
	for _, key := range keys {
		i := slices.IndexFunc(v.Members, func(m Member) bool { return m.Key == key })
		if i < 0 {
			return Value{}
		}
		v = v.Members[i].Value
	}
	return v
}

// IsSet reports whether v is neither absent nor null.
func (v Value) IsSet() bool { return v.Kind > Null }

// IsScalar reports whether v is a boolean, a number or a string.
func (v Value) IsScalar() bool { return v.IsSet() && v.Kind < Array }

// IsEmpty reports whether v is unset, or a string, array or object with nothing in it.
func (v Value) IsEmpty() bool { return v.Text == "" && len(v.Items) == 0 && len(v.Members) == 0 }

// Rewrite gives a copy of v in which change has replaced every value, children first.
func (v Value) Rewrite(change func(Value) Value) Value {
	switch v.Kind {
	case Array:
		v = ArrayOf(v.Items, func(item Value) Value { return item.Rewrite(change) })
	case Object:
		members := make([]Member, len(v.Members))
		for i, m := range v.Members {
			members[i] = Member{m.Key, m.Value.Rewrite(change)}
		}
		v = NewObject(members...)
	}
	return change(v)
}

// Sorted gives v with the keys of every object in order.
func (v Value) Sorted() Value {
	return v.Rewrite(func(v Value) Value {
		slices.SortFunc(v.Members, func(a, b Member) int { return strings.Compare(a.Key, b.Key) })
		return v
	})
}
