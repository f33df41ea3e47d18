package modeltest

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// teller is what every story has: chance that follows from a seed, and a record of what happened.
type teller struct {
	t      *testing.T
	kind   *kind
	random *rand.Rand
	totals *totals
	told   strings.Builder
	step   int
}

func (s *teller) beginStep() {
	s.step++
	s.totals.count("steps")
	fmt.Fprintf(&s.told, "\n=== Step %d\n", s.step)
}

func (s *teller) tell(kind, format string, args ...any) {
	s.totals.count(kind)
	fmt.Fprintf(&s.told, "* %s: %s\n", kind, fmt.Sprintf(format, args...))
}

// report prints the story so far. What follows a breach is often its echo, so the story ends there by default.
func (s *teller) report(breaches ...string) {
	s.t.Errorf("%s\nBROKEN in step %d, %s", &s.told, s.step,
		strings.Join(breaches, fmt.Sprintf("\nBROKEN in step %d, ", s.step)))
	s.told.Reset()
	if !*keepGoing {
		s.t.FailNow()
	}
}

func (s *teller) below(n int) int { return s.random.IntN(n) }

func (s *teller) oneIn(n int) bool { return s.below(n) == 0 }

func (s *teller) anyLevel() level { return lowest + level(s.below(int(highest-lowest)+1)) }

// pick gives the zero value when there is no choice.
func pick[T any](s interface{ below(n int) int }, choices []T) (choice T) {
	if len(choices) == 0 {
		return choice
	}
	return choices[s.below(len(choices))]
}
