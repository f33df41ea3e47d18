package query

import (
	"encoding/binary"
	"slices"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// literal says that a node holds (2×node) or that it does not (2×node+1), as in a SAT solver.
type literal int32

func (c literal) node() int         { return int(c >> 1) }
func (c literal) opposite() literal { return c ^ 1 }
func (c literal) isNegated() bool   { return c&1 == 1 }

// node is a leaf, or a threshold over literals.
type node struct {
	leaf    *leaf
	need    int
	parts   []literal
	parents []literal // for each use as a part, the parent; negated if the part is

	isKnown bool
	known   literal
	votes   [2]int  // how many parts hold, and how many fail
	wanted  [2]bool // whether holding, and whether failing, can help to satisfy a rule
}

// circuit holds the formulas of one comparison, with one node for all that are alike.
type circuit struct {
	budget     *work.Budget
	exhausted  bool
	nodes      []node
	leaves     map[leafKey]literal
	thresholds map[string]literal
	rules      []literal // what every document sought must satisfy

	trail          []literal // what is known, in the order in which it became so
	counted        []literal // the part of the trail that parents have counted
	pending, later []literal // the rest of the trail
}

const (
	// always is a threshold that needs none of its parts.
	always literal = 0
	// nodeCost is the steps that it takes to look up or store a node.
	nodeCost = 4
	// fewParts is the most parts for which trying every combination is cheap.
	fewParts = 6
)

func newCircuit(b *work.Budget) *circuit {
	c := &circuit{budget: b, nodes: make([]node, 1, 8), leaves: map[leafKey]literal{}, thresholds: map[string]literal{}}
	c.require(always)
	return c
}

// spend reports whether the budget allows the steps. Once it does not, no result may be trusted.
func (c *circuit) spend(steps int) bool {
	c.exhausted = c.budget.Spend(steps) != nil
	return !c.exhausted
}

func (c *circuit) add(f formula) literal {
	added := always
	switch {
	case !c.spend(nodeCost):
	case f.leaf != nil:
		added = c.addLeaf(f.leaf)
	case f.threshold != nil:
		added = c.addThreshold(f.threshold.need, c.addAll(f.threshold.parts))
	}
	if f.negated {
		return added.opposite()
	}
	return added
}

func (c *circuit) addAll(formulas []formula) []literal {
	literals := make([]literal, len(formulas))
	for i, f := range formulas {
		literals[i] = c.add(f)
	}
	return literals
}

func (c *circuit) addNode(n node) literal {
	if len(c.nodes) == cap(c.nodes) {
		c.nodes = slices.Grow(c.nodes, len(c.nodes)) // append would grow a long slice by only a quarter
	}
	c.nodes = append(c.nodes, n)
	return literal(2 * (len(c.nodes) - 1))
}

func (c *circuit) addLeaf(l *leaf) literal {
	key := l.key()
	added, found := c.leaves[key]
	if !found {
		added = c.addNode(node{leaf: l})
		c.leaves[key] = added
	}
	return added
}

func (c *circuit) addThreshold(need int, parts []literal) literal {
	c.spend(nodeCost + len(parts))
	parts = slices.Clone(parts)
	slices.Sort(parts)
	key := binary.AppendUvarint(make([]byte, 0, 64), uint64(need))
	for _, part := range parts {
		key = binary.AppendUvarint(key, uint64(part))
	}
	if added, found := c.thresholds[string(key)]; found {
		return added
	}
	added := c.addNode(node{need: need, parts: parts})
	c.thresholds[string(key)] = added
	for _, part := range parts {
		n := &c.nodes[part.node()]
		n.parents = append(n.parents, added|part&1)
	}
	return added
}

// needs gives how many parts must agree with a literal on a threshold. A part agrees if part^(of&1) holds.
func (c *circuit) needs(of literal) int {
	n := &c.nodes[of.node()]
	if of.isNegated() {
		return len(n.parts) - n.need + 1
	}
	return n.need
}

func (c *circuit) require(rule literal) {
	c.rules = append(c.rules, rule)
	c.want(rule)
}

func (c *circuit) want(goal literal) {
	n := &c.nodes[goal.node()]
	if n.wanted[goal&1] || !c.spend(1+len(n.parts)) {
		return
	}
	n.wanted[goal&1] = true
	for _, part := range n.parts {
		c.want(part ^ goal&1)
	}
}

// relate adds the implications between nodes that their structure does not show, or shows only slowly.
func (c *circuit) relate() {
	var wide []literal
	c.spend(nodeCost * len(c.nodes))
	ranges := map[string][]literal{} // by field
	for i, n := range c.nodes {
		switch x := literal(2 * i); {
		case n.leaf == nil:
			if len(n.parts) > fewParts && 1 < n.need && n.need < len(n.parts) {
				wide = append(wide, x)
			}
		case n.leaf.kind == term:
			key := n.leaf.key()
			key.kind = termInAnyCase
			if inAnyCase, found := c.leaves[key]; found {
				c.imply(x, inAnyCase)
			}
		case n.leaf.kind == inRange:
			ranges[n.leaf.field] = append(ranges[n.leaf.field], x)
		}
	}
	for _, field := range lists.SortedKeys(ranges) {
		c.relateRanges(ranges[field])
	}
	for _, from := range wide {
		for _, to := range c.neighbours(from) {
			if c.impliesByCount(from, to) {
				c.imply(from, to)
			}
		}
	}
}

// relateRanges tries every pair of one field's ranges. With too many for that, each equals only itself.
func (c *circuit) relateRanges(ranges []literal) {
	const mostRanges = 100
	if len(ranges) > mostRanges || !c.spend(nodeCost*len(ranges)*len(ranges)) {
		return
	}
	for _, from := range ranges {
		for _, to := range ranges {
			if c.leafOf(from).span.isWithin(*c.leafOf(to).span) {
				c.imply(from, to)
			}
		}
	}
}

// neighbours gives the other thresholds that share the least used of the shared parts of a threshold.
func (c *circuit) neighbours(of literal) []literal {
	var fewest, others []literal
	for _, part := range c.nodes[of.node()].parts {
		parents := c.nodes[part.node()].parents
		isShared, isLeastUsed := len(parents) > 1, fewest == nil || len(parents) < len(fewest)
		if isShared && isLeastUsed {
			fewest = parents
		}
	}
	if !c.spend(len(c.nodes[of.node()].parts) + len(fewest)) {
		return nil
	}
	for _, parent := range fewest {
		if parent.node() != of.node() {
			others = append(others, parent&^1)
		}
	}
	return others
}

// impliesByCount reports whether from needs so many of the parts that it shares with to that to holds.
func (c *circuit) impliesByCount(from, to literal) bool {
	a, b := &c.nodes[from.node()], &c.nodes[to.node()]
	if !c.spend(len(a.parts)) {
		return false
	}
	sure, rest := a.need, b.parts
	for _, part := range a.parts {
		if i, shared := slices.BinarySearch(rest, part); shared {
			rest = rest[i+1:]
		} else {
			sure--
		}
	}
	return sure >= b.need
}

func (c *circuit) imply(from, to literal) {
	if from != to {
		c.require(c.addThreshold(1, []literal{from.opposite(), to}))
	}
}
