package rule

import (
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// Newcomers are people who may match one rule and not another.
type Newcomers struct {
	People    diag.Phrase
	IsCertain bool // one of them was found, and tried on both rules
}

// Beyond gives who may match wider and not narrower. If it gives nothing, surely nobody does.
func Beyond(wider, narrower Rule) []Newcomers {
	after, before, known := wider.condition(), narrower.condition(), implications{}
	if known.implies(after, before) {
		return nil
	}
	var all []Newcomers
	budget, oldWays := work.NewBudget(stepsPerQuestion), before.ways()
	anyOldWay := anyOf(oldWays...)
	for _, way := range after.ways() {
		if known.implies(way, anyOldWay) {
			continue
		}
		if _, found := findSomebody(allOf(way, except(before)), budget); found != no {
			all = append(all, Newcomers{newlyAdmitted(way, oldWays).people(), found == yes})
		}
	}
	return lists.DistinctBy(all, func(n Newcomers) string { return n.People.String() })
}

// Follows reports whether surely everybody who matches a matches b. Each rule remembers one person who matches it,
// which settles most pairs at once.
func Follows(a, b Rule) bool {
	budget := work.NewBudget(stepsPerQuestion)
	if person := a.example(); person != nil && b.condition().judge(person, budget) == no {
		return false
	}
	if (implications{}).implies(a.condition(), b.condition()) {
		return true
	}
	_, found := findSomebody(allOf(a.condition(), except(b.condition())), budget)
	return found == no
}

func (r Rule) example() profile {
	if r.prepared == nil {
		return nil
	}
	r.prepared.exampleOnce.Do(func() {
		r.prepared.example, _ = findSomebody(r.condition(), work.NewBudget(stepsPerQuestion))
	})
	return r.prepared.example
}

// ways splits a condition into alternatives, so that the new ones can be named alone.
func (c *condition) ways() []*condition {
	switch c.op {
	case opAny:
		var ways []*condition
		for _, part := range c.parts {
			ways = append(ways, part.ways()...)
		}
		return ways
	case opAll:
		return c.combinations()
	case opExcept:
		var each []*condition
		for _, part := range c.parts[0].operands(opAny) {
			each = append(each, except(part))
		}
		return []*condition{allOf(each...)}
	default:
		return []*condition{c}
	}
}

// combinations are the ways of an all. If they would be far larger than it, it stays whole.
func (c *condition) combinations() []*condition {
	const mostGrowth = 30
	chosen, size := [][]*condition{nil}, 0
	for _, part := range c.parts {
		ways := part.ways()
		if size *= len(ways); size > mostGrowth*c.size {
			return []*condition{c}
		}
		var longer [][]*condition
		for _, way := range ways {
			if size += len(chosen) * max(way.size, 1); size > mostGrowth*c.size {
				return []*condition{c}
			}
			for _, earlier := range chosen {
				longer = append(longer, append(slices.Clip(earlier), way))
			}
		}
		chosen = longer
	}
	ways := make([]*condition, len(chosen))
	for i, parts := range chosen {
		ways[i] = allOf(parts...)
	}
	return ways
}

// newlyAdmitted narrows a way that is an old one with fewer conditions to the people whom those kept out.
func newlyAdmitted(way *condition, oldWays []*condition) *condition {
	isRequired := func(c *condition) bool { return !c.isExcept() }
	has := func(c, part *condition) bool { return c.key == part.key || c.op == opAll && c.keys[part.key] }
	required := lists.Filter(way.operands(opAll), isRequired)
	stricter := lists.Filter(oldWays, func(old *condition) bool {
		return every(required, func(part *condition) bool { return has(old, part) })
	})
	if len(stricter) != 1 {
		return way
	}
	old := stricter[0]
	dropped := lists.Filter(old.operands(opAll), func(part *condition) bool { return !has(way, part) })
	switch {
	case len(dropped) == 0:
		return way
	case every(dropped, (*condition).isExcept):
		var admitted []*condition
		for _, part := range dropped {
			admitted = append(admitted, part.parts[0])
		}
		return allOf(append(required, anyOf(admitted...))...)
	case len(required) > 0 && every(dropped, isRequired):
		return allOf(way, except(allOf(dropped...)))
	default:
		return way
	}
}

// MatchesNobody reports whether surely no person matches r.
func (r Rule) MatchesNobody() bool { return isImpossible(r.condition()) }

// MatchesEverybody reports whether surely every person matches r.
func (r Rule) MatchesEverybody() bool { return isImpossible(except(r.condition())) }

func isImpossible(c *condition) bool {
	_, found := findSomebody(c, work.NewBudget(stepsPerQuestion))
	return found == no
}
