package rule

import (
	"slices"

	"terraform-provider-esroles/internal/work"
)

// stepsPerQuestion comes to some tenths of a second.
const stepsPerQuestion = 10_000_000

// claim says that a condition holds, or that it does not.
type claim struct {
	*condition
	holds bool
}

// findSomebody looks for a person who meets a condition. A no is a proof that there is none, and a yes comes with
// a person who was tried.
func findSomebody(c *condition, budget *work.Budget) (profile, verdict) {
	s := search{budget: budget, results: map[string]bool{}}
	person, mayExist := s.satisfy([]claim{{c, true}})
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
	assumed []claim         // of tests
	results map[string]bool // the same, by key
}

// satisfy makes up a person for the claims that leave no choice, and then tries each way to mend a claim that this
// person fails. Once the budget is spent, somebody may exist.
func (s *search) satisfy(claims []claim) (person profile, mayExist bool) {
	defer s.takeBack(len(s.assumed))
	choices, isConsistent := s.assume(claims)
	if !isConsistent {
		return nil, false
	}
	person, mayExist = makeUp(s.assumed, s.budget)
	switch {
	case !mayExist:
		return nil, false
	case s.budget.Spend(1) != nil:
		return nil, true
	}
	failed := s.hardestFailed(choices, person)
	if failed < 0 {
		return person, true
	}
	others := slices.Delete(slices.Clone(choices), failed, failed+1)
	for _, option := range s.options(choices[failed]) {
		if person, mayExist = s.satisfy(append(others, option)); mayExist {
			return person, true
		}
		others = append(others, claim{option.condition, !option.holds})
	}
	return nil, false
}

// assume takes on the tests that claims demand, and gives the claims that can be met in several ways.
func (s *search) assume(claims []claim) (choices []claim, isConsistent bool) {
	for pending := slices.Clone(claims); len(pending) > 0; pending = pending[1:] {
		const stepsPerClaim = 4
		_ = s.budget.Spend(stepsPerClaim) // satisfy notices when it is spent
		switch c := pending[0]; {
		case c.op == opTest:
			if holds, found := s.results[c.key]; !found {
				s.results[c.key], s.assumed = c.holds, append(s.assumed, c)
			} else if holds != c.holds {
				return nil, false
			}
		case c.isExcept():
			pending = append(pending, claim{c.parts[0], !c.holds})
		case (c.op == opAll) == c.holds:
			for _, part := range c.parts {
				pending = append(pending, claim{part, c.holds})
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

func (s *search) takeBack(keep int) {
	for _, c := range s.assumed[keep:] {
		delete(s.results, c.key)
	}
	s.assumed = s.assumed[:keep]
}

// options are the ways to meet a choice that are not plainly ruled out.
func (s *search) options(choice claim) (options []claim) {
	_ = s.budget.Spend(len(choice.parts))
	for _, part := range choice.parts {
		holds, found := s.results[part.key]
		switch {
		case !found:
			options = append(options, claim{part, choice.holds})
		case holds == choice.holds:
			return []claim{{part, holds}}
		}
	}
	return options
}

// hardestFailed gives the position of the choice with the fewest options that person may fail, or -1.
func (s *search) hardestFailed(choices []claim, person profile) int {
	hardest, fewest := -1, 0
	for i, choice := range choices {
		_ = s.budget.Spend(choice.size)
		if choice.judge(person, s.budget) == verdictOf(choice.holds) {
			continue
		}
		if count := len(s.options(choice)); hardest < 0 || count < fewest {
			hardest, fewest = i, count
		}
	}
	return hardest
}
