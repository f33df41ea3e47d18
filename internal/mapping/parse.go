package mapping

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/role"
)

var (
	accessKeys  = []string{"enabled", "roles", "role_templates", "rules"}
	mappingKeys = append(slices.Clip(accessKeys), "metadata")
	droppedKeys = []string{"type", "doc_type"} // the server takes these too
)

const (
	example       = `{"roles": ["hr_reader"], "rules": {"field": {"groups": "hr"}}}`
	isMappingFile = "this is the shape of role_mapping.yml. Read the whole file with " +
		`provider::esroles::decode_mappings(text, "ldap1"), with the name of your realm.`
	isOfRole = `That belongs in a role. Name the role in "roles".`
)

var remedyForForeignKey = map[string]string{
	"name":        "A mapping's name is its key in the map. Remove it from the body.",
	"description": `A mapping has none. Move it into "metadata".`,
	"cluster":     isOfRole, "indices": isOfRole, "applications": isOfRole, "run_as": isOfRole,
	"kibana": isOfRole, "elasticsearch": isOfRole, "restriction": isOfRole,
}

// ParseText reads a mapping from the API's JSON text. See Parse.
func ParseText(text string) (Mapping, diag.Problems) {
	document, err := jsontree.Parse(text)
	if err != nil {
		return Mapping{}, diag.Problems{role.InvalidJSON(diag.Path{}, text, err)}
	}
	return Parse(document)
}

// Parse reads a mapping from the API's JSON, in which enabled defaults to true.
// It finds problems of shape; package lint finds the others. A key that is null counts as absent.
func Parse(document jsontree.Value) (Mapping, diag.Problems) {
	var problems diag.Problems
	body := role.NewField(document, diag.Path{}, &problems)
	switch {
	case resemblesMappingFile(document):
		body.Refuse(isMappingFile)
		return Mapping{}, problems
	case document.Kind != jsontree.Object:
		body.Mismatch("an object such as " + example)
		return Mapping{}, problems
	}
	body.AllowKeys(mappingKeys, droppedKeys...)
	for i, problem := range problems {
		if remedy, isForeign := remedyForForeignKey[problem.UnknownKey]; isForeign {
			problems[i].Message = fmt.Sprintf("unknown key %q. %s", problem.UnknownKey, remedy)
		}
	}
	parsed := Mapping{
		Enabled:   parseEnabled(body.Key("enabled")),
		Roles:     parseRoles(body.Key("roles")),
		Templates: parseTemplates(body.Key("role_templates")),
		Rule:      parseRule(body.Key("rules"), &problems),
		Metadata:  body.Key("metadata").Object(),
	}
	return parsed, problems
}

// ParseStored reads a mapping from the server's answer. Unlike Parse it tolerates unknown keys.
func ParseStored(document jsontree.Value) (item.Stored[Mapping], error) {
	// The server always says, so the default must not stand in.
	if document.Get("enabled").Kind != jsontree.Bool {
		return item.Stored[Mapping]{}, diag.Problem{Place: diag.Place{Path: diag.At("enabled")}, Message: "missing"}
	}
	parsed, problems := Parse(document)
	stored := item.Stored[Mapping]{Body: parsed}
	stored.Body.Metadata, stored.Owner = item.SplitOwner(parsed.Metadata)
	var err error
	stored.UnknownKeys, err = item.UnknownKeys(problems)
	return stored, err
}

// resemblesMappingFile is true of roles that each have a list of distinguished names, and of one such list.
func resemblesMappingFile(document jsontree.Value) bool {
	listsNames := func(v jsontree.Value) bool { return len(v.Items) > 0 && strings.Contains(v.Items[0].Text, "=") }
	isEntry := func(m jsontree.Member) bool { return m.Key != "roles" && listsNames(m.Value) }
	return listsNames(document) || !document.Get("rules").IsSet() && slices.ContainsFunc(document.Members, isEntry)
}

func parseEnabled(enabled role.Field) bool {
	if enabled.IsSet() && enabled.Text != "true" && enabled.Text != "false" {
		enabled.Mismatch("true or false")
	}
	return !enabled.IsSet() || enabled.Text == "true"
}

func parseRoles(roles role.Field) (names []string) {
	if roles.Kind == jsontree.String {
		return []string{roles.Text}
	}
	roles.Is(jsontree.Array, `a list of role names, such as ["hr_reader"]`)
	for i, name := range roles.Items {
		if !name.IsScalar() { // the server takes a number or a boolean as its text
			roles.Item(i).Mismatch("a role's name in quotes, or remove it")
		}
		names = append(names, name.Text)
	}
	return names
}

func parseTemplates(list role.Field) (templates []Template) {
	if list.IsSet() && list.Kind != jsontree.Array {
		return []Template{parseTemplate(list)}
	}
	for i := range list.Items {
		templates = append(templates, parseTemplate(list.Item(i)))
	}
	return templates
}

func parseTemplate(entry role.Field) Template {
	if entry.Kind != jsontree.Object {
		entry.Mismatch(`an object such as {"template": ` + ExampleScript + `}`)
		return Template{}
	}
	entry.AllowKeys([]string{"template", "format"})
	script, format := entry.Key("template"), entry.Key("format")
	parsed := Template{Script: script.Text, GivesJSON: strings.EqualFold(format.Text, "json")}
	if script.Kind == jsontree.Object {
		parsed.Script = script.String()
	} else if script.Kind != jsontree.String {
		script.Mismatch("an object such as " + ExampleScript)
	}
	if format.IsSet() && !parsed.GivesJSON && !strings.EqualFold(format.Text, "string") {
		format.Refuse(`not a format. Write "string" for one role, or "json" for a list of them.`)
	}
	return parsed
}

func parseRule(rules role.Field, problems *diag.Problems) rule.Rule {
	parsed, inRule := rule.Parse(rules.Value, diag.At("rules"))
	switch {
	case !rules.IsSet():
		rules.Refuse(`missing. Say who gets the roles, such as {"field": {"groups": "hr"}}.`)
	case rules.Kind == jsontree.String:
		rules.Mismatch("the rule as an object, with no jsonencode() of its own")
	default:
		*problems = append(*problems, inRule...)
	}
	return parsed
}
