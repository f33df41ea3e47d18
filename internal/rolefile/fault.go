package rolefile

import (
	"fmt"
	"strings"

	"terraform-provider-esroles/internal/role"
)

// maxFaults is how many faults an error shows. Reading stops soon after that many.
const maxFaults = 10

// Fault is one reason to refuse a file.
type Fault struct {
	Line    int
	Role    string    // empty outside a named role
	Path    role.Path // the key, inside the role if there is one
	Message string    // the problem, then the remedy
}

// Error cuts each part short, since a name or key can be as long as the file.
func (f Fault) Error() string {
	place := fmt.Sprintf("line %d", f.Line)
	if f.Role != "" {
		place += fmt.Sprintf(", role %.200q", f.Role)
	}
	if f.Path != "" {
		place += fmt.Sprintf(", %.200s", f.Path)
	}
	return fmt.Sprintf("%s: %.500s", place, f.Message)
}

// Faults is the error for a file that cannot be read exactly.
type Faults []Fault

func (f Faults) Error() string {
	var lines []string
	for _, fault := range f[:min(len(f), maxFaults)] {
		lines = append(lines, fault.Error())
	}
	if len(f) > maxFaults {
		lines = append(lines, fmt.Sprintf("Only the first %d faults are shown.", maxFaults))
	}
	return strings.Join(lines, "\n")
}

func refuse(line int, format string, args ...any) Faults {
	return Faults{{Line: line, Message: fmt.Sprintf(format, args...)}}
}

func (f Faults) inRole(name string) Faults {
	for i := range f {
		f[i].Role = name
	}
	return f
}

// under makes the paths start at outer.
func (f Faults) under(outer role.Path) Faults {
	for i, fault := range f {
		if fault.Path == "" || fault.Path[0] == '[' {
			f[i].Path = outer + fault.Path
		} else {
			f[i].Path = outer.Key(string(fault.Path))
		}
	}
	return f
}
