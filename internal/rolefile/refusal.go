package rolefile

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"terraform-provider-esroles/internal/diag"
)

// maxProblems is how many problems an error shows. Reading stops soon after that many.
const maxProblems = 10

// Refusal is the error for a file that cannot be read exactly.
type Refusal []fault

type fault struct {
	diag.Problem
	noun string // what its Item is
}

// Error cuts each part short, since a name or key can be as long as the file.
func (r Refusal) Error() string {
	var lines []string
	for _, problem := range r[:min(len(r), maxProblems)] {
		place := fmt.Sprintf("line %d", problem.Line)
		if problem.Item != nil {
			place += fmt.Sprintf(", %s %.200q", problem.noun, *problem.Item)
		}
		if !problem.Path.IsRoot() {
			place += fmt.Sprintf(", %.200s", problem.Path)
		}
		lines = append(lines, fmt.Sprintf("%s: %.500s", place, problem.Message))
	}
	if len(r) > maxProblems {
		lines = append(lines, fmt.Sprintf("Only the first %d faults are shown.", maxProblems))
	}
	return strings.Join(lines, "\n")
}

func refuse(line int, format string, args ...any) Refusal {
	return node{line: line}.refuse(diag.Path{}, format, args...)
}

func (r Refusal) in(noun, name string) Refusal {
	for i := range r {
		r[i].noun, r[i].Item = noun, &name
	}
	return r
}

func (r Refusal) inRole(name string) Refusal { return r.in("role", name) }

// under makes the paths start at outer.
func (r Refusal) under(outer diag.Path) Refusal {
	for i, problem := range r {
		r[i].Path = outer.Join(problem.Path)
	}
	return r
}

const (
	looksLikePage = "this looks like a page or script with requests in it. " +
		"Pass only the YAML, the JSON or the console requests, without prose, code fences or curl."
	noBreakSpace = "there is a no-break space, which to YAML is text. Write a plain space."
)

// What a line of a page or script may start with.
const (
	codeFence          = "```|~~~"
	upperCaseRequest   = `(` + methods + `)[ \t]+\S*[/_]`
	anyCaseRequest     = `(?i:` + methods + `)[ \t]+/?_`
	curlOutsideComment = `[^#\n]*\bcurl[ \t]+(-|\S*[/:])`
)

var (
	pageOrScript = regexp.MustCompile(
		`(?m)^[ \t]*(` + codeFence + `|` + upperCaseRequest + `|` + anyCaseRequest + `|` + curlOutsideComment + `)`)
	// quotedRequest matches the start of a request line in text that %q has printed.
	quotedRequest = regexp.MustCompile(`\\n( |\\t)*(?i:` + methods + `)( |\\t)`)
	// templateMark does not match the {{_user.username}} of a query template.
	templateMark = regexp.MustCompile(`\{\{[^_#/]|\{%`)
	// misplacedNoBreakSpace matches one in an indent or after a key, as in text copied from a web page.
	misplacedNoBreakSpace = regexp.MustCompile(`(?m)^[ \t-]*([\w.]+:)?\x{A0}`)
)

// explain adds the likely cause where the problems show only its symptoms. Their messages quote keys,
// so it drops them where a request, perhaps with a password, has been taken for a key.
func (s source) explain(problems Refusal) Refusal {
	if s.syntax == yamlSyntax {
		if at := pageOrScript.FindStringIndex(s.text); at != nil {
			return refuse(lineAt(s.text, at[0]), looksLikePage)
		}
	}
	for _, problem := range problems {
		if name := cmp.Or(problem.Item, new("")); quotedRequest.MatchString(fmt.Sprintf("%q %v", *name, problem)) {
			return refuse(problem.Line, "a string runs on into another request. Close its quotes.")
		}
	}
	if templateMark.MatchString(lineOf(s.text, problems[0].Line)) {
		problems[0].Message += " If the file is a template, render it first."
	}
	if s.syntax == yamlSyntax {
		if at := misplacedNoBreakSpace.FindStringIndex(s.text); at != nil {
			return append(refuse(lineAt(s.text, at[0]), noBreakSpace), problems...)
		}
	}
	return problems
}

func lineOf(text string, number int) string {
	for line := range strings.Lines(text) {
		if number--; number == 0 {
			return line
		}
	}
	return ""
}
