// Package item is what roles and role mappings have in common. An item is one of either: a name and a body.
package item

import (
	"fmt"
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
)

// Body is what a set needs of its items. The zero value of one allows nothing.
type Body[B any] interface {
	// Noun is the word for one item in a message. Like ParseText, it ignores its receiver.
	Noun() string
	// ParseText is the inverse of Text.
	ParseText(text string) (B, diag.Problems)
	// Text is the JSON that the server is sent.
	Text() string

	// Same reports whether two bodies mean the same, however they are spelled.
	Same(other B) bool
	// Differences gives the keys in which two bodies are not the Same.
	Differences(other B) []Difference
	// AccessKey gives one text for all bodies that are the Same in all that bears on access.
	AccessKey() string

	// OwnedBy gives the body as the server keeps it for an owner, or for none.
	OwnedBy(owner string) B
	IsBuiltIn() bool
}

// Difference is a key that means one thing in A and another in B.
type Difference struct {
	Key  string
	A, B jsontree.Value
}

// Stored is an item as the server reports it.
type Stored[B Body[B]] struct {
	Body B
	Flags
	Owner string // empty for none
}

// Listing are items as the server has or had them, by name.
type Listing[B Body[B]] map[string]Stored[B]

func (l Listing[B]) Lacks(name string) bool {
	_, exists := l[name]
	return !exists
}

func (l Listing[B]) Bodies() Bodies[B] {
	bodies := make(Bodies[B], len(l))
	for name, stored := range l {
		bodies[name] = stored.Body
	}
	return bodies
}

// Flags are what the server says of an item besides its body.
type Flags struct {
	// Disabled by the licence: the server keeps the item but ignores it.
	Disabled bool `json:"disabled,omitzero"`
	// UnknownKeys are from a newer server, and are left out of the body. They are quoted and sorted.
	UnknownKeys []string `json:"unknown_keys,omitempty"`
}

// UnknownKeys gives the Flags' list from the problems of a stored body. Any other problem is an error.
func UnknownKeys(problems diag.Problems) (keys []string, err error) {
	for _, problem := range problems {
		if problem.UnknownKey == "" {
			return nil, problem
		}
		keys = append(keys, fmt.Sprintf("%q", problem.Path.Key(problem.UnknownKey)))
	}
	slices.Sort(keys)
	return keys, nil
}

func (f Flags) IsEmpty() bool { return f.Equal(Flags{}) }

func (f Flags) Equal(other Flags) bool {
	return f.Disabled == other.Disabled && slices.Equal(f.UnknownKeys, other.UnknownKeys)
}
