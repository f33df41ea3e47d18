package diag

import (
	"slices"
	"strconv"
	"strings"
)

// Path is a place in an item, such as indices[0].names[1]. The zero Path is the item itself.
//
// Paths are built for every value and read only when something is wrong,
// so a path shares its parent's steps and has no text until it is asked for one.
type Path struct {
	_      [0]func() // == would compare the parents' addresses: use Equal
	parent *Path     // nil for the item itself
	last   Step
}

// Step leads to a key of an object or to an item of a list.
type Step struct {
	Key   string
	Index int // notAnIndex for a key
}

const notAnIndex = -1

func (s Step) IsIndex() bool { return s.Index != notAnIndex }

// At is the place that keys lead to, starting from the item.
func At(keys ...string) (path Path) {
	for _, key := range keys {
		path = path.Key(key)
	}
	return path
}

func (p Path) Key(key string) Path { return p.then(Step{Key: key, Index: notAnIndex}) }

func (p Path) Index(i int) Path { return p.then(Step{Index: i}) }

// Join is the place that inner leads to, starting from p.
func (p Path) Join(inner Path) Path {
	for _, step := range inner.Steps() {
		p = p.then(step)
	}
	return p
}

// root is the parent of every path of one step, which so costs no allocation.
var root Path

func (p Path) then(step Step) Path {
	if p.IsRoot() {
		return Path{parent: &root, last: step}
	}
	parent := p
	return Path{parent: &parent, last: step}
}

// IsRoot reports whether p is the item itself.
func (p Path) IsRoot() bool { return p.parent == nil }

func (p Path) Equal(other Path) bool {
	if p.IsRoot() || other.IsRoot() {
		return p.IsRoot() && other.IsRoot()
	}
	return p.last == other.last && p.parent.Equal(*other.parent)
}

// Within reports whether p is outer or a place inside it.
func (p Path) Within(outer Path) bool {
	return p.Equal(outer) || !p.IsRoot() && p.parent.Within(outer)
}

// Before finds key among the steps of p, and gives the place of the object that has it.
func (p Path) Before(key string) (object Path, found bool) {
	for ; !p.IsRoot(); p = *p.parent {
		if !p.last.IsIndex() && p.last.Key == key {
			return *p.parent, true
		}
	}
	return Path{}, false
}

// HasKey reports whether key is among the steps of p.
func (p Path) HasKey(key string) bool {
	_, found := p.Before(key)
	return found
}

// Steps lead from the item to p.
func (p Path) Steps() (steps []Step) {
	for ; !p.IsRoot(); p = *p.parent {
		steps = append(steps, p.last)
	}
	slices.Reverse(steps)
	return steps
}

func (p Path) String() string {
	var text strings.Builder
	for i, step := range p.Steps() {
		switch {
		case step.IsIndex():
			text.WriteString("[" + strconv.Itoa(step.Index) + "]")
		case i == 0:
			text.WriteString(step.Key)
		default:
			text.WriteString("." + step.Key)
		}
	}
	return text.String()
}
