// Package diag is what the provider tells its user: problems, their places, and text that is safe to show.
package diag

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/lists"
)

// Problem is an error or a warning for the user.
type Problem struct {
	Place
	IsWarning bool
	// Summary is the heading under which Terraform shows it. A problem found inside a value gets one later.
	Summary string
	// Message says what is wrong, and then the remedy.
	Message string
	// UnknownKey is set when the problem is a key that the object at Path may not have.
	UnknownKey string
}

// Place is what a problem is about. Any of its parts may be missing.
type Place struct {
	Argument Path    // in a block of the configuration
	Line     int     // in a file
	Item     *string // the name of a role or mapping, which may be empty
	Path     Path    // inside the item
}

func AtArgument(keys ...string) Place { return Place{Argument: At(keys...)} }

func InItem(name string, path Path) Place { return Place{Item: &name, Path: path} }

// Error gives the message after its place inside the item.
func (p Problem) Error() string {
	if p.Path.IsRoot() {
		return p.Message
	}
	return p.Path.String() + ": " + p.Message
}

// Problems are collected, so that one run reports them all.
type Problems []Problem

// Add adds a problem at a place inside a value.
func (p *Problems) Add(path Path, format string, args ...any) {
	*p = append(*p, Problem{Place: Place{Path: path}, Message: fmt.Sprintf(format, args...)})
}

// Fail adds an error.
func (p *Problems) Fail(place Place, summary, format string, args ...any) {
	*p = append(*p, Problem{Place: place, Summary: summary, Message: fmt.Sprintf(format, args...)})
}

// Warn adds a warning. Terraform shows only the first of those that
// share a summary, so one warning should list all the items that it is about.
func (p *Problems) Warn(summary, format string, args ...any) {
	*p = append(*p, Problem{IsWarning: true, Summary: summary, Message: fmt.Sprintf(format, args...)})
}

// About puts a name in the summary of a warning, so that it cannot hide another set's. Validation
// needs this: it runs in a process of its own, whose numbers for the sets would not be the plan's.
func About(summary string, names []string) string { return summary + ": " + ListAtMost(1, names) }

// FailEach adds an error for each problem inside an item, such as a role.
func (p *Problems) FailEach(summary, noun, name string, inside Problems) {
	for _, problem := range inside {
		p.Fail(InItem(name, problem.Path), summary, "%s", describe(noun, name, problem))
	}
}

// WarnOfAll adds one warning for the problems inside many items, if there are any. Its summary ends
// with their number, which keeps the warning of validation, which sees only some values, from hiding
// the plan's. As a long list is cut, the problems that may leave data visible come first.
func (p *Problems) WarnOfAll(summary, noun string, byItem map[string]Problems, closing ...string) {
	var exposing, others []string
	names := lists.Filter(lists.SortedKeys(byItem), func(name string) bool { return len(byItem[name]) > 0 })
	for _, name := range names {
		for _, problem := range byItem[name] {
			if problem.Path.HasKey("except") || problem.Path.HasKey("query") {
				exposing = append(exposing, describe(noun, name, problem))
			} else {
				others = append(others, describe(noun, name, problem))
			}
		}
	}
	if all := slices.Concat(exposing, others); len(all) > 0 {
		paragraphs := append([]string{Paragraphs(all)}, closing...)
		p.Warn(fmt.Sprintf("%s (%d)", About(summary, names), len(all)), "%s", strings.Join(paragraphs, "\n\n"))
	}
}

func (p Problems) HasError() bool {
	return slices.ContainsFunc(p, func(problem Problem) bool { return !problem.IsWarning })
}

func describe(noun, name string, problem Problem) string {
	if problem.Path.IsRoot() {
		return fmt.Sprintf("%s %q: %v", Capitalised(noun), name, problem)
	}
	return fmt.Sprintf("%s %q, %v", Capitalised(noun), name, problem)
}
