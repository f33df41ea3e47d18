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
		if got.fails && got.isCertain {
			return nil, true
		}
		roles, isCertain = lists.SortedSet(roles, got.roles), isCertain && got.isCertain
	}
	return roles, isCertain
}

// result is what a template does when one person signs in.
type result struct {
	roles            []string // sorted
	output           string
	fails, isCertain bool
}

func (t Template) resultFor(person rule.Person) result {
	// The server keeps groups in no particular order, so a result that depends on it is not certain.
	person.Groups = lists.SortedSet(person.Groups)
	forwards := t.render(person)
	slices.Reverse(person.Groups)
	backwards := t.render(person)
	forwards.isCertain = forwards.isCertain && backwards.isCertain && slices.Equal(forwards.roles, backwards.roles)
	return forwards
}

// parts are not known for a stored script, or for Mustache that cannot be read.
func (t Template) parts() (parts []mustache.Part, areKnown bool) {
	source := t.script().Get("source")
	parts, err := mustache.Parse(source.Text)
	mayLoseLineBreak := !t.GivesJSON && strings.ContainsAny(source.Text, "\r\n")
	return parts, source.Kind == jsontree.String && err == nil && !mayLoseLineBreak
}

func (t Template) render(person rule.Person) result {
	parts, areKnown := t.parts()
	if !areKnown {
		return result{}
	}
	output, isCertain := mustache.Render(parts, variables(person, t.script().Get("params")))
	if !t.GivesJSON {
		return result{roles: []string{output}, output: output, isCertain: isCertain}
	}
	roles, isValid := rolesInJSON(output)
	mayHaveComment := strings.Contains(output, "/*") || strings.Contains(output, "//") // which the server skips
	return result{roles: roles, output: output, fails: !isValid, isCertain: isCertain && (isValid || !mayHaveComment)}
}

// variables has the person's fields first, since they win over a parameter of the same name.
func variables(person rule.Person, params jsontree.Value) jsontree.Value {
	dn := jsontree.Value{Kind: jsontree.Null}
	if person.DN != "" {
		dn = jsontree.NewString(person.DN)
	}
	fields := []jsontree.Member{
		{Key: "username", Value: jsontree.NewString(person.Username)},
		{Key: "dn", Value: dn},
		{Key: "groups", Value: jsontree.ArrayOf(person.Groups, jsontree.NewString)},
		{Key: "realm.name", Value: jsontree.NewString(person.Realm)},
	}
	for _, m := range person.Metadata.Members {
		fields = append(fields, jsontree.Member{Key: metadataPrefix + m.Key, Value: m.Value})
	}
	return jsontree.NewObject(append(fields, params.Members...)...)
}

const metadataPrefix = "metadata."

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
