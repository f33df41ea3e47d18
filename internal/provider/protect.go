package provider

import (
	"fmt"
	"strings"

	tfdiag "github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/list/schema"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
	"terraform-provider-esroles/internal/work"
)

const protectArgument = "protect"

// protectAttribute is dynamic, since Terraform would drop a misspelt key of an object type in silence.
var protectAttribute = schema.DynamicAttribute{
	Optional: true,
	MarkdownDescription: "Rules about people, which bind every set and which no code or approval lifts. A map from " +
		"what each rule is for to an object with `access`, a question as `esroles_access` takes it, and `only`, " +
		"`always` or both. Each of those has `users` and `groups`, which are lists of names with `*` and `?`. " +
		"A run is refused if anyone outside `only` may gain any part of the access, or if anyone in `always` " +
		"may lose any. `only = {}` means nobody.",
}

const exampleProtection = `{ access = jsonencode({ ... }), only = { groups = ["hr"] } }`

// readProtect leaves out the rules with unknown values. They are judged during apply, before any write.
func readProtect(value tftypes.Value) (rules []gate.Protection, diagnostics tfdiag.Diagnostics) {
	var byLabel map[string]tftypes.Value
	if !value.IsKnown() || value.IsNull() {
		return nil, nil
	}
	if value.As(&byLabel) != nil {
		diagnostics.AddAttributeError(path.Root(protectArgument), "Invalid protect",
			`protect is not a map. Write one such as { "only HR sees salaries" = `+exampleProtection+" }.")
	}

	for _, label := range lists.SortedKeys(byLabel) {
		if !byLabel[label].IsFullyKnown() {
			continue
		}
		rule, mistakes, slips := parseProtection(label, asJSON(byLabel[label]))
		for _, mistake := range mistakes {
			diagnostics.AddAttributeError(path.Root(protectArgument), "Invalid protect",
				fmt.Sprintf("protect[%q]: %v", label, mistake))
		}
		if len(slips) > 0 {
			diagnostics.AddAttributeWarning(path.Root(protectArgument),
				fmt.Sprintf("Names in protect[%q] that look unintended", label),
				diag.Paragraphs(work.Map(slips, diag.Problem.Error)))
		}
		rules = append(rules, rule)
	}
	return rules, diagnostics
}

func parseProtection(label string, document jsontree.Value) (rule gate.Protection, mistakes, slips diag.Problems) {
	if document.Kind != jsontree.Object {
		mistakes.Add(diag.Path{}, "found %s. Write a rule such as %s.", document.Kind, exampleProtection)
		return rule, mistakes, nil
	}
	body := role.NewField(document, diag.Path{}, &mistakes)
	body.AllowKeys([]string{"access", "only", "always"})
	rule = gate.Protection{Label: label, Only: parsePeople(body.Key("only")), Always: parsePeople(body.Key("always"))}
	switch {
	case len(mistakes) > 0:
	case rule.Only == nil && rule.Always == nil:
		body.Refuse("it has neither only nor always, so it protects nothing. Add one; only = {} means nobody.")
	case rule.Always != nil && len(rule.Always.Users)+len(rule.Always.Groups) == 0:
		body.Key("always").Refuse("it lists nobody, so it protects nothing. List users or groups, or remove it.")
	}

	if asked := body.Key("access"); asked.Kind != jsontree.String {
		asked.Mismatch("the access as a role body in JSON, with jsonencode()")
	} else {
		var problems diag.Problems
		rule.Access, _, problems = lint.ParseQuestion(asked.Text)
		for _, problem := range problems {
			problem.Path = diag.At("access").Join(problem.Path)
			mistakes = append(mistakes, problem)
		}
	}
	return rule, mistakes, lint.NameWarnings(rule.Access)
}

func parsePeople(people role.Field) *gate.People {
	if !people.Is(jsontree.Object, `an object such as { users = ["ann"], groups = ["hr"] }`) {
		return nil
	}
	people.AllowKeys([]string{"users", "groups"})
	return &gate.People{Users: parseNames(people.Key("users")), Groups: parseNames(people.Key("groups"))}
}

func parseNames(list role.Field) (patterns wildcard.List) {
	if !list.Is(jsontree.Array, `a list such as ["hr", "payroll_*"]`) {
		return nil
	}
	for i := range list.Items {
		switch name := list.Item(i); {
		case name.Kind != jsontree.String:
			name.Mismatch("a name in quotes")
		case strings.TrimSpace(name.Text) != name.Text || name.Text == "":
			name.Refuse("%s is empty, or has a space at one end. Correct it or remove it.", diag.Quoted(name.Text))
		case len(name.Text) > 2 && strings.HasPrefix(name.Text, "/") && strings.HasSuffix(name.Text, "/"):
			name.Refuse("%s is not read as a regular expression. Use * and ?, or write \\/ for the first slash.",
				diag.Quoted(name.Text))
		default:
			patterns = append(patterns, wildcard.Parse(name.Text))
		}
	}
	return patterns
}
