package rolefile

import (
	"fmt"
	"regexp"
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

const (
	looksLikePage = "this looks like a page or script with requests in it. " +
		"Pass only the roles, or only the console requests, without prose, code fences or curl."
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
	misplacedNoBreakSpace = regexp.MustCompile(`(?m)^[ \t-]*(\w+:)?\x{A0}`)
)

// explain adds the likely cause where the problems show only its symptoms. Their messages quote keys,
// so it drops them where a request, perhaps with a password, has been taken for a key.
func (s source) explain(problems Problems) Problems {
	if s.syntax == yamlSyntax {
		if at := pageOrScript.FindStringIndex(s.text); at != nil {
			return refuse(lineAt(s.text, at[0]), looksLikePage)
		}
	}
	for _, problem := range problems {
		if quotedRequest.MatchString(fmt.Sprintf("%q %s %s", problem.Role, problem.Path, problem.Message)) {
			return refuse(problem.Line, "a string runs on into another request. Close its quotes.")
		}
	}
	if templateMark.MatchString(s.line(problems[0].Line)) {
		problems[0].Message += " If the file is a template, render it first."
	}
	if s.syntax == yamlSyntax {
		if at := misplacedNoBreakSpace.FindStringIndex(s.text); at != nil {
			return append(refuse(lineAt(s.text, at[0]), noBreakSpace), problems...)
		}
	}
	return problems
}

func (s source) line(number int) string {
	for line := range strings.Lines(s.text) {
		if number--; number == 0 {
			return line
		}
	}
	return ""
}
