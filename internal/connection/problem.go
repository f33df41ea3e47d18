package connection

import "strings"

// Source is where a value came from: an argument, or that argument's variable.
type Source struct {
	Argument        Argument
	FromEnvironment bool
}

func inBlock(argument Argument) Source { return Source{Argument: argument} }

func inEnvironment(argument Argument) Source {
	return Source{Argument: argument, FromEnvironment: true}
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
	What   string // completes a sentence that begins with the source
	Remedy string
}

func (p Problem) Error() string { return p.Source.String() + " " + p.What + ". " + p.Remedy + "." }

// Problems is everything that is wrong with the settings.
type Problems []Problem

func (p Problems) Error() string {
	lines := make([]string, len(p))
	for i, problem := range p {
		lines[i] = problem.Error()
	}
	return strings.Join(lines, "\n")
}
