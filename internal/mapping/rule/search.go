package rule

import (
	"slices"

	"terraform-provider-esroles/internal/work"
)

// stepsPerQuestion comes to some tenths of a second.
const stepsPerQuestion = 10_000_000

// assumption says that a condition holds, or that it does not.
type assumption struct {
	*condition
	holds bool
}

// findSomebody looks for a person who meets a condition. A no is a proof that there is none, and a yes comes with
// a person who was tried.
func findSomebody(c *condition, budget *work.Budget) (profile, truth) {
	// A search settles one choice at a time, which is slow for people who match hundreds of rules at once.
	const manyParts = 10
	if c.op == opAll && len(c.parts) > manyParts {
		if person, found := searchFor(c.withFirstChoices(), work.NewBudget(budget.Left())); found == yes {
			return person, yes
		}
	}
	return searchFor(c, budget)
}

// withFirstChoices gives an all in which each any is cut down to its first part.
func (c *condition) withFirstChoices() *condition {
	parts := slices.Clone(c.parts)
	for i, part := range parts {
		if part.op == opAny && len(part.parts) > 0 {
			parts[i] = part.parts[0]
		}
	}
	return allOf(parts...)
}

func searchFor(c *condition, budget *work.Budget) (profile, truth) {
	s := search{budget: budget, results: map[string]bool{}}
	person, mayExist := s.satisfy([]assumption{{c, true}})
	switch {
	case !mayExist:
		return nil, no
	case person != nil && c.judge(person, budget) == yes:
		return person, yes
	default:
		return nil, maybe
	}
}

// search assumes results of tests, and takes them back when no person can have them all.
type search struct {
	budget  *work.Budget
	assumed []assumption    // of tests
	results map[string]bool // the same, by key
}

// satisfy invents a person for the assumptions that leave no choice. If that person fails one of the others, it tries
// each way to meet that one. Once the budget is spent, it answers that somebody may exist.
func (s *search) satisfy(assumptions []assumption) (person profile, mayExist bool) {
	defer s.backtrack(len(s.assumed))
	choices, isConsistent := s.assume(assumptions)
	if !isConsistent {
		return nil, false
	}
	person, mayExist = inventPerson(s.assumed, s.budget)
	switch {
	case !mayExist:
		return nil, false
	case s.budget.Spend(1) != nil:
		return nil, true
	}
	failed := s.failedWithFewestOptions(choices, person)
	if failed < 0 {
		return person, true
	}
	others := slices.Delete(slices.Clone(choices), failed, failed+1)
	for _, option := range s.options(choices[failed]) {
		if person, mayExist = s.satisfy(append(others, option)); mayExist {
			return person, true
		}
		others = append(others, assumption{option.condition, !option.holds})
	}
	return nil, false
}

// assume records the results of tests that assumptions require, and gives those that can be met in several ways.
func (s *search) assume(assumptions []assumption) (choices []assumption, isConsistent bool) {
	for pending := slices.Clone(assumptions); len(pending) > 0; pending = pending[1:] {
		const stepsPerAssumption = 4
		_ = s.budget.Spend(stepsPerAssumption) // satisfy notices when it is spent
		switch c := pending[0]; {
		case c.op == opTest:
			if holds, found := s.results[c.key]; !found {
				s.results[c.key], s.assumed = c.holds, append(s.assumed, c)
			} else if holds != c.holds {
				return nil, false
			}
		case c.isExcept():
			pending = append(pending, assumption{c.parts[0], !c.holds})
		case (c.op == opAll) == c.holds:
			for _, part := range c.parts {
				pending = append(pending, assumption{part, c.holds})
			}
		default:
			if options := s.options(c); len(options) == 1 {
				pending = append(pending, options[0])
			} else {
				choices = append(choices, c)
			}
		}
	}
	return choices, true
}

func (s *search) backtrack(keep int) {
	for _, c := range s.assumed[keep:] {
		delete(s.results, c.key)
	}
	s.assumed = s.assumed[:keep]
}

// options are the ways to meet a choice that are not plainly ruled out.
func (s *search) options(choice assumption) (options []assumption) {
	_ = s.budget.Spend(len(choice.parts))
	for _, part := range choice.parts {
		holds, found := s.results[part.key]
		switch {
		case !found:
			options = append(options, assumption{part, choice.holds})
		case holds == choice.holds:
			return []assumption{{part, holds}}
		}
	}
	return options
}

// failedWithFewestOptions gives the position of such a choice among those that person may fail, or -1.
func (s *search) failedWithFewestOptions(choices []assumption, person profile) int {
	hardest, fewest := -1, 0
	for i, choice := range choices {
		_ = s.budget.Spend(choice.size)
		if choice.judge(person, s.budget) == truthOf(choice.holds) {
			continue
		}
		if count := len(s.options(choice)); hardest < 0 || count < fewest {
			hardest, fewest = i, count
		}
	}
	return hardest
}
