package reconcile

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// Problem is an error or a warning for the user.
type Problem struct {
	Warning         bool
	Summary, Detail string
	Place
}

// Place is what a problem is about: a place in a role, an argument of the set, or neither.
type Place struct {
	Role     *string // a name may be empty
	Path     diag.Path
	Argument string
	Key      *string // within the argument
	Inner    string  // an argument of the block at that key
}

func InRole(name string, path diag.Path) Place { return Place{Role: &name, Path: path} }

func AtArgument(name string) Place { return Place{Argument: name} }

func AtKey(argument, key string) Place { return Place{Argument: argument, Key: &key} }

// AtRule is an argument of a forbid_access block.
func AtRule(label, argument string) Place {
	return Place{Argument: "forbid_access", Key: &label, Inner: argument}
}

// Report collects problems, so that one run shows them all.
type Report []Problem

func (r *Report) Fail(place Place, summary, format string, args ...any) {
	*r = append(*r, Problem{Summary: summary, Detail: fmt.Sprintf(format, args...), Place: place})
}

// Warn adds a warning. Terraform shows only the first of those that
// share a summary, so one warning should list all the roles that it is about.
func (r *Report) Warn(summary, format string, args ...any) {
	*r = append(*r, Problem{Warning: true, Summary: summary, Detail: fmt.Sprintf(format, args...)})
}

// AddProblems adds an error for each problem of a role.
func (r *Report) AddProblems(summary, name string, problems diag.Problems) {
	for _, problem := range problems {
		r.Fail(InRole(name, problem.Path), summary, "%s", describe(name, problem))
	}
}

// AddWarnings adds one warning for everything in the roles that looks unintended.
func (r *Report) AddWarnings(warnings map[string]diag.Problems) {
	if list, count := listProblems(warnings); count > 0 {
		// Validation sees only some values. The count keeps its warning from hiding the plan's.
		r.Warn(fmt.Sprintf("Role settings that look unintended (%d)", count), "%s", list)
	}
}

// listProblems gives the problems of many roles for one warning, and how many there are.
// As a long list is cut, those that may leave data visible come first.
func listProblems(byRole map[string]diag.Problems) (list string, count int) {
	var exposing, others []string
	for _, name := range lists.SortedKeys(byRole) {
		for _, problem := range byRole[name] {
			if problem.Path.HasKey("except") || problem.Path.HasKey("query") {
				exposing = append(exposing, describe(name, problem))
			} else {
				others = append(others, describe(name, problem))
			}
		}
	}
	lines := slices.Concat(exposing, others)
	return strings.Join(atMost(mostLines, lines), "\n\n"), len(lines)
}

func (r Report) Failed() bool {
	return slices.ContainsFunc(r, func(f Problem) bool { return !f.Warning })
}

func describe(name string, problem diag.Problem) string {
	if problem.Path.IsRoot() {
		return fmt.Sprintf("Role %q: %v", name, problem)
	}
	return fmt.Sprintf("Role %q, %v", name, problem)
}

// quoted lists names in a sentence.
func quoted(names []string) string { return quotedAtMost(len(names), names) }

// quotedAtMost is for a list that the user need not see whole.
func quotedAtMost(limit int, names []string) string {
	all := make([]string, len(names))
	for i, name := range names {
		all[i] = fmt.Sprintf("%q", name)
	}
	return strings.Join(atMost(limit, all), ", ")
}

// indented lists lines in a way that Terraform does not rewrap.
func indented(lines []string) string { return "  " + strings.Join(lines, "\n  ") }

// mostLines is as many as one list in a message should have.
const mostLines = 50

func atMost(limit int, items []string) []string {
	if len(items) <= limit {
		return items
	}
	return append(items[:limit:limit], fmt.Sprintf("and %d more", len(items)-limit))
}

func countRoles(n int) string {
	if n == 1 {
		return "1 role"
	}
	return fmt.Sprintf("%d roles", n)
}

// difference shows how the role on the server departs from another, key by key.
func difference(server role.Role, otherLabel string, other role.Role) string {
	var lines []string
	for _, d := range role.Differences(server, other) {
		lines = append(lines, d.Key,
			fmt.Sprintf("  %-11s %s", "server:", shown(d.A)),
			fmt.Sprintf("  %-11s %s", otherLabel+":", shown(d.B)))
	}
	return indented(lines)
}

// shown gives JSON from the server in a form that is safe for a terminal, and not endless.
func shown(value jsontree.Value) string {
	const limit = 1000
	if !value.IsSet() {
		return "(none)"
	}
	text := []rune(value.String())
	if len(text) > limit {
		text = append(text[:limit], []rune("...")...)
	}
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return unicode.ReplacementChar
		}
		return r
	}, string(text))
}
