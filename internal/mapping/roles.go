package mapping

import (
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/mustache"
)

// RolesFor gives the sorted roles that a person gets from m. Where that is not certain, they may get others or fewer.
// A person for whom a template fails gets none, since they cannot sign in.
func (m Mapping) RolesFor(person rule.Person) (roles []string, isCertain bool) {
	if !m.Enabled {
		return nil, true
	}
	matches, isCertain := m.Rule.Matches(person)
	if !matches {
		return nil, isCertain
	}
	roles = lists.SortedSet(m.Roles)
	for _, t := range m.Templates {
		got := t.resultFor(person)
		if got.Fails && got.IsCertain {
			return nil, true
		}
		roles, isCertain = lists.SortedSet(roles, got.Roles), isCertain && got.IsCertain
	}
	return roles, isCertain
}

// Result is what a template does when one person signs in.
type Result struct {
	Roles            []string // sorted
	Output           string
	Fails, IsCertain bool
}

func (t Template) resultFor(person rule.Person) Result {
	// The server keeps groups in no particular order, so a result that depends on it is not certain.
	person.Groups = lists.SortedSet(person.Groups)
	forwards := t.Render(person)
	slices.Reverse(person.Groups)
	backwards := t.Render(person)
	forwards.IsCertain = forwards.IsCertain && backwards.IsCertain && slices.Equal(forwards.Roles, backwards.Roles)
	return forwards
}

// Parts are not known for a stored script, or for Mustache that cannot be read.
func (t Template) Parts() (parts []mustache.Part, areKnown bool) {
	source := t.ParsedScript().Get("source")
	parts, err := mustache.Parse(source.Text)
	mayLoseLineBreak := !t.GivesJSON && strings.ContainsAny(source.Text, "\r\n")
	return parts, source.Kind == jsontree.String && err == nil && !mayLoseLineBreak
}

// Render fills t in for a person, with their groups in the order given.
func (t Template) Render(person rule.Person) Result {
	parts, areKnown := t.Parts()
	if !areKnown {
		return Result{}
	}
	// The person's fields come first, since they win over a parameter of the same name.
	variables := append(person.Fields(), t.ParsedScript().Get("params").Members...)
	output, isCertain := mustache.Render(parts, jsontree.NewObject(variables...))
	if !t.GivesJSON {
		return Result{Roles: []string{output}, Output: output, IsCertain: isCertain}
	}
	roles, isValid := rolesInJSON(output)
	mayHaveComment := strings.Contains(output, "/*") || strings.Contains(output, "//") // which the server skips
	return Result{Roles: roles, Output: output, Fails: !isValid, IsCertain: isCertain && (isValid || !mayHaveComment)}
}

// rolesInJSON follows the server, which reads the first value only, and drops the nulls of a list.
func rolesInJSON(output string) (roles []string, isValid bool) {
	first, _ := jsontext.NewDecoder(strings.NewReader(output)).ReadValue()
	value, _ := jsontree.Parse(string(first))
	if value.Kind == jsontree.String {
		return []string{value.Text}, true
	}
	for _, name := range lists.Filter(value.Items, jsontree.Value.IsSet) {
		if name.Kind != jsontree.String {
			return nil, false
		}
		roles = append(roles, name.Text)
	}
	return lists.SortedSet(roles), value.Kind == jsontree.Array
}
