package rule

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
)

type operator int

const (
	opAny operator = iota
	opAll
	opExcept
	opTest
)

// condition is a rule as logic. A list of values is an any of tests, and no any or all holds its own kind.
type condition struct {
	op     operator
	parts  []*condition
	test   *test
	key    string          // conditions that share it match the same people
	keys   map[string]bool // of the parts
	height int
	size   int // the number of tests
}

var nobody = anyOf()

func conditionOf(document jsontree.Value) *condition {
	member := document.Members[0]
	var parts []*condition
	switch member.Key {
	case exceptKey:
		return except(conditionOf(member.Value))
	case fieldKey:
		field := member.Value.Members[0]
		for _, value := range asList(field.Value) {
			t := newTest(field.Key, value)
			parts = append(parts, &condition{op: opTest, test: t, key: t.key, size: 1})
		}
		return anyOf(parts...)
	}
	for _, item := range member.Value.Items {
		parts = append(parts, conditionOf(item))
	}
	if member.Key == allKey {
		return allOf(parts...)
	}
	return anyOf(parts...)
}

func anyOf(parts ...*condition) *condition { return combine(opAny, parts) }
func allOf(parts ...*condition) *condition { return combine(opAll, parts) }

func except(part *condition) *condition {
	parts := []*condition{part}
	return &condition{op: opExcept, parts: parts, key: "!" + part.key, height: part.height + 1, size: part.size}
}

func combine(op operator, parts []*condition) *condition {
	var flat []*condition
	for _, part := range parts {
		flat = append(flat, part.operands(op)...)
	}
	flat = lists.DistinctBy(flat, func(part *condition) string { return part.key })
	if len(flat) == 1 {
		return flat[0]
	}
	c := &condition{op: op, parts: flat, keys: make(map[string]bool, len(flat))}
	for _, part := range flat {
		c.keys[part.key] = true
		c.height, c.size = max(c.height, part.height+1), c.size+part.size
	}
	name := anyKey
	if op == opAll {
		name = allKey
	}
	c.key = name + "(" + strings.Join(lists.SortedKeys(c.keys), ",") + ")"
	return c
}

// operands reads c as an any or an all, if need be of itself alone.
func (c *condition) operands(op operator) []*condition {
	if c.op == op {
		return c.parts
	}
	return []*condition{c}
}

func (c *condition) isExcept() bool { return c.op == opExcept }

// implications shows from their form alone that one condition implies another. It looks into no pattern and has no
// budget, so adding to an all or dropping from an any is always seen to let nobody in.
type implications map[[2]*condition]bool

func (known implications) implies(a, b *condition) bool {
	const shallow = 2 // a pair this low is quicker to work out again than to remember
	if min(a.height, b.height) <= shallow {
		return known.derive(a, b)
	}
	answer, found := known[[2]*condition{a, b}]
	if !found {
		answer = known.derive(a, b)
		known[[2]*condition{a, b}] = answer
	}
	return answer
}

func (known implications) derive(a, b *condition) bool {
	impliesB := func(part *condition) bool { return known.implies(part, b) }
	followsFromA := func(part *condition) bool { return known.implies(a, part) }
	switch {
	case a.key == b.key, a.op == opAll && a.keys[b.key], b.op == opAny && b.keys[a.key]:
		return true
	case a.op == opAny:
		return every(a.parts, impliesB)
	case b.op == opAll:
		return every(b.parts, followsFromA)
	case a.isExcept() && b.isExcept():
		return known.implies(b.parts[0], a.parts[0])
	default:
		return a.op == opAll && slices.ContainsFunc(a.parts, impliesB) ||
			b.op == opAny && slices.ContainsFunc(b.parts, followsFromA)
	}
}

func every[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}
