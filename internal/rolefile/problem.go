package rolefile

import (
	"fmt"
	"strings"

	"terraform-provider-esroles/internal/role"
)

// maxProblems is how many problems an error shows. Reading stops soon after that many.
const maxProblems = 10

// Problem is one reason to refuse a file.
type Problem struct {
	Line    int
	Role    string    // empty outside a named role
	Path    role.Path // the key, inside the role if there is one
	Message string    // the problem, then the remedy
}

// Error cuts each part short, since a name or key can be as long as the file.
func (f Problem) Error() string {
	place := fmt.Sprintf("line %d", f.Line)
	if f.Role != "" {
		place += fmt.Sprintf(", role %.200q", f.Role)
	}
	if !f.Path.IsRoot() {
		place += fmt.Sprintf(", %.200s", f.Path)
	}
	return fmt.Sprintf("%s: %.500s", place, f.Message)
}

// Problems is the error for a file that cannot be read exactly.
type Problems []Problem

func (f Problems) Error() string {
	var lines []string
	for _, problem := range f[:min(len(f), maxProblems)] {
		lines = append(lines, problem.Error())
	}
	if len(f) > maxProblems {
		lines = append(lines, fmt.Sprintf("Only the first %d faults are shown.", maxProblems))
	}
	return strings.Join(lines, "\n")
}

func refuse(line int, format string, args ...any) Problems {
	return Problems{{Line: line, Message: fmt.Sprintf(format, args...)}}
}

func (f Problems) inRole(name string) Problems {
	for i := range f {
		f[i].Role = name
	}
	return f
}

// under makes the paths start at outer.
func (f Problems) under(outer role.Path) Problems {
	for i, problem := range f {
		f[i].Path = outer.Join(problem.Path)
	}
	return f
}
