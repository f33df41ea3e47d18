package rolefile

import (
	"fmt"
	"strings"

	"terraform-provider-esroles/internal/diag"
)

// maxProblems is how many problems an error shows. Reading stops soon after that many.
const maxProblems = 10

// Problem is one reason to refuse a file.
type Problem struct {
	Line    int
	Role    string    // empty outside a named role
	Path    diag.Path // the key, inside the role if there is one
	Message string    // the problem, then the remedy
}

// Error cuts each part short, since a name or key can be as long as the file.
func (p Problem) Error() string {
	place := fmt.Sprintf("line %d", p.Line)
	if p.Role != "" {
		place += fmt.Sprintf(", role %.200q", p.Role)
	}
	if !p.Path.IsRoot() {
		place += fmt.Sprintf(", %.200s", p.Path)
	}
	return fmt.Sprintf("%s: %.500s", place, p.Message)
}

// Problems, as an error, refuses a file that cannot be read exactly.
type Problems []Problem

func (p Problems) Error() string {
	var lines []string
	for _, problem := range p[:min(len(p), maxProblems)] {
		lines = append(lines, problem.Error())
	}
	if len(p) > maxProblems {
		lines = append(lines, fmt.Sprintf("Only the first %d faults are shown.", maxProblems))
	}
	return strings.Join(lines, "\n")
}

func refuse(line int, format string, args ...any) Problems {
	return Problems{{Line: line, Message: fmt.Sprintf(format, args...)}}
}

func (p Problems) inRole(name string) Problems {
	for i := range p {
		p[i].Role = name
	}
	return p
}

// under makes the paths start at outer.
func (p Problems) under(outer diag.Path) Problems {
	for i, problem := range p {
		p[i].Path = outer.Join(problem.Path)
	}
	return p
}
