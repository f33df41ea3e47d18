package query

// This file looks for values of the leaves that satisfy a circuit: it draws every forced conclusion,
// guesses where none is left, and takes a guess back when it ends in a contradiction.

// manyParents is where counting a node costs enough to look for a contradiction elsewhere first.
const manyParents = 16

func (c *circuit) holds(x literal) bool {
	n := &c.nodes[x.node()]
	return n.isKnown && n.known == x
}

// assume adds x and all that follows from it. After false, the caller must go back.
func (c *circuit) assume(x literal) bool {
	ok := c.learn(x)
	for ok && len(c.pending)+len(c.later) > 0 {
		stack := &c.pending
		if len(c.pending) == 0 {
			stack = &c.later
		}
		next := (*stack)[len(*stack)-1]
		*stack = (*stack)[:len(*stack)-1]
		ok = c.tellParents(next)
	}
	c.pending, c.later = c.pending[:0], c.later[:0]
	return ok
}

func (c *circuit) learn(x literal) bool {
	n := &c.nodes[x.node()]
	if n.isKnown {
		return n.known == x
	}
	n.isKnown, n.known = true, x
	c.trail = append(c.trail, x)
	if len(n.parents) > manyParents {
		c.later = append(c.later, x)
	} else {
		c.pending = append(c.pending, x)
	}
	return n.leaf != nil || c.forceParts(x)
}

// forceParts makes the open parts of a threshold agree with x if no more of them may disagree.
func (c *circuit) forceParts(x literal) bool {
	n := &c.nodes[x.node()]
	spare := len(n.parts) - c.needs(x) - n.votes[x.opposite()&1]
	if spare != 0 {
		return spare > 0
	}
	if !c.spend(len(n.parts)) {
		return false
	}
	possible := len(n.parts)
	for _, part := range n.parts {
		if c.holds(part ^ x.opposite()&1) {
			possible-- // sooner than its vote, which may be put off
		} else if !c.learn(part ^ x&1) {
			return false
		}
	}
	return possible >= c.needs(x)
}

func (c *circuit) tellParents(x literal) bool {
	parents := c.nodes[x.node()].parents
	if !c.spend(1 + len(parents)) {
		return false
	}
	c.counted = append(c.counted, x)
	ok := true
	for _, parent := range parents {
		vote := parent ^ x&1
		n := &c.nodes[vote.node()]
		n.votes[vote&1]++ // even after a contradiction, as backTo takes every vote back
		if n.votes[vote&1] >= c.needs(vote) {
			ok = ok && c.learn(vote)
		} else if c.holds(vote.opposite()) {
			ok = ok && c.forceParts(vote.opposite())
		}
	}
	return ok
}

// backTo forgets all but the start of the trail. The steps were paid for on the way in.
func (c *circuit) backTo(length int) {
	for _, x := range c.counted[length:] {
		for _, parent := range c.nodes[x.node()].parents {
			c.nodes[parent.node()].votes[(parent^x)&1]--
		}
	}
	for _, x := range c.trail[length:] {
		c.nodes[x.node()].isKnown = false
	}
	c.trail, c.counted = c.trail[:length], c.counted[:length]
}

// satisfy guesses until every threshold of trail[next:] and of trail[old:oldEnd] has the parts that it
// needs. The new literals come first, being the likelier to fail.
func (c *circuit) satisfy(next, old, oldEnd int) bool {
	for c.spend(1) {
		cursor := &next
		if next == len(c.trail) {
			if old == oldEnd {
				return true
			}
			cursor = &old
		}
		x := c.trail[*cursor]
		if n := &c.nodes[x.node()]; n.leaf != nil || n.votes[x&1] >= c.needs(x) {
			*cursor++
			continue
		}
		guess, isHarmless := c.guessFor(x)
		if !isHarmless {
			length := len(c.trail)
			if c.assume(guess) && c.satisfy(next, old, oldEnd) {
				return true
			}
			c.backTo(length)
			guess = guess.opposite()
		}
		if c.exhausted || !c.assume(guess) {
			return false
		}
	}
	return false
}

// guessFor picks an open part that would agree with x. A leaf whose opposite helps no rule is harmless:
// it never needs taking back, which keeps unrelated queries from multiplying the search.
func (c *circuit) guessFor(x literal) (guess literal, isHarmless bool) {
	found := false
	for _, part := range c.nodes[x.node()].parts {
		n, agreeing := &c.nodes[part.node()], part^x&1
		c.spend(1)
		switch {
		case n.isKnown:
		case n.leaf != nil && !n.wanted[agreeing.opposite()&1]:
			return agreeing, true
		case !found:
			guess, found = agreeing, true
		}
	}
	return guess, false
}

// find satisfies the rules and the first of goals that allows it. It gives goals from that one on.
func (c *circuit) find(goals []literal) []literal {
	for _, rule := range c.rules {
		if !c.assume(rule) {
			return nil
		}
	}
	length := len(c.trail)
	for ; len(goals) > 0 && c.spend(1); goals = goals[1:] {
		if c.assume(goals[0]) && c.satisfy(length, 0, length) {
			return goals
		}
		c.backTo(length)
	}
	return nil
}

// evidence gives literals on leaves that are enough to make the goals hold, once find has succeeded.
func (c *circuit) evidence(goals ...literal) []literal {
	var leaves []literal
	seen := make([]bool, len(c.nodes))
	var visit func(literal)
	visit = func(x literal) {
		n := &c.nodes[x.node()]
		if seen[x.node()] {
			return
		}
		seen[x.node()] = true
		c.spend(1 + len(n.parts))
		if n.leaf != nil {
			leaves = append(leaves, x)
			return
		}
		missing := c.needs(x)
		for _, reuse := range []bool{true, false} { // a leaf that is already named costs no further words
			for _, part := range c.agreeing(x, func(part literal) bool { return seen[part.node()] == reuse }) {
				if missing--; missing >= 0 {
					visit(part)
				}
			}
		}
	}
	for _, goal := range goals {
		visit(goal)
	}
	return leaves
}

// agreeing gives the chosen parts that are known to agree with x.
func (c *circuit) agreeing(x literal, chosen func(literal) bool) []literal {
	var parts []literal
	for _, part := range c.nodes[x.node()].parts {
		if part ^= x & 1; c.holds(part) && chosen(part) {
			parts = append(parts, part)
		}
	}
	return parts
}
