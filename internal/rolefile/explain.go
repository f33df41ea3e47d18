package rolefile

import (
	"fmt"
	"regexp"
	"strings"
)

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
