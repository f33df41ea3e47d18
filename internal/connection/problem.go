package connection

import "strings"

// Source is where a value came from: an argument, or that argument's variable.
type Source struct {
	Argument        Argument
	FromEnvironment bool
}

func (s Source) String() string {
	if s.FromEnvironment {
		return s.Argument.Variable()
	}
	return string(s.Argument)
}

// Problem is one reason why there can be no connection. It never quotes
// a value, as any of them may be a secret that was put in the wrong place.
type Problem struct {
	Source Source
	Fault  string // completes a sentence that begins with the source
	Remedy string
}

func (p Problem) Error() string { return p.Source.String() + " " + p.Fault + ". " + p.Remedy + "." }

// Problems is everything that is wrong with the settings.
type Problems []Problem

func (p Problems) Error() string {
	lines := make([]string, len(p))
	for i, problem := range p {
		lines[i] = problem.Error()
	}
	return strings.Join(lines, "\n")
}
