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
	isMappingFile = "this is the shape of role_mapping.yml. Write one mapping for each role, such as " +
		`{"roles": [ROLE], "rules": {"any": [{"field": {"dn": NAMES}}, {"field": {"groups": NAMES}}]}}.`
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
	var p parser
	switch {
	case resemblesMappingFile(document):
		p.Add(diag.Path{}, isMappingFile)
		return Mapping{}, p.Problems
	case document.Kind != jsontree.Object:
		p.mismatch(diag.Path{}, document, "an object such as "+example)
		return Mapping{}, p.Problems
	}
	role.RefuseUnknownKeys(&p.Problems, diag.Path{}, document, mappingKeys, droppedKeys...)
	for i, problem := range p.Problems {
		if remedy, isForeign := remedyForForeignKey[problem.UnknownKey]; isForeign {
			p.Problems[i].Message = fmt.Sprintf("unknown key %q. %s", problem.UnknownKey, remedy)
		}
	}
	parsed := Mapping{
		Enabled:   p.enabled(document.Get("enabled")),
		Roles:     p.roles(document.Get("roles")),
		Templates: p.templates(document.Get("role_templates")),
		Rule:      p.rule(document.Get("rules")),
		Metadata:  p.metadata(document.Get("metadata")),
	}
	return parsed, p.Problems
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

// parser collects the problems of one mapping.
type parser struct{ diag.Problems }

func (p *parser) mismatch(at diag.Path, found jsontree.Value, want string) {
	p.Add(at, "found %s. Write %s.", found.Kind, want)
}

func (p *parser) enabled(v jsontree.Value) bool {
	if v.IsSet() && v.Text != "true" && v.Text != "false" {
		p.mismatch(diag.At("enabled"), v, "true or false")
	}
	return !v.IsSet() || v.Text == "true"
}

func (p *parser) roles(v jsontree.Value) (roles []string) {
	if v.Kind == jsontree.String {
		return []string{v.Text}
	}
	if v.IsSet() && v.Kind != jsontree.Array {
		p.mismatch(diag.At("roles"), v, `a list of role names, such as ["hr_reader"]`)
	}
	for i, name := range v.Items {
		// The server takes a number or a boolean as its text.
		if !name.IsSet() || name.Kind == jsontree.Array || name.Kind == jsontree.Object {
			p.mismatch(diag.At("roles").Index(i), name, "a role's name in quotes, or remove it")
		}
		roles = append(roles, name.Text)
	}
	return roles
}

func (p *parser) templates(v jsontree.Value) (templates []Template) {
	at := diag.At("role_templates")
	if v.IsSet() && v.Kind != jsontree.Array {
		return []Template{p.template(at, v)}
	}
	for i, entry := range v.Items {
		templates = append(templates, p.template(at.Index(i), entry))
	}
	return templates
}

func (p *parser) template(at diag.Path, entry jsontree.Value) Template {
	if entry.Kind != jsontree.Object {
		p.mismatch(at, entry, `an object such as {"template": `+ExampleScript+`}`)
		return Template{}
	}
	role.RefuseUnknownKeys(&p.Problems, at, entry, []string{"template", "format"})
	script, format := entry.Get("template"), entry.Get("format")
	parsed := Template{Script: script.Text, GivesJSON: strings.EqualFold(format.Text, "json")}
	if script.Kind == jsontree.Object {
		parsed.Script = script.String()
	} else if script.Kind != jsontree.String {
		p.mismatch(at.Key("template"), script, "an object such as "+ExampleScript)
	}
	if format.IsSet() && !parsed.GivesJSON && !strings.EqualFold(format.Text, "string") {
		p.Add(at.Key("format"), `not a format. Write "string" for one role, or "json" for a list of them.`)
	}
	return parsed
}

func (p *parser) rule(v jsontree.Value) rule.Rule {
	at := diag.At("rules")
	switch {
	case !v.IsSet():
		p.Add(at, `missing. Say who gets the roles, such as {"field": {"groups": "hr"}}.`)
	case v.Kind == jsontree.String:
		p.mismatch(at, v, "the rule as an object, with no jsonencode() of its own")
	default:
		parsed, problems := rule.Parse(v, at)
		p.Problems = append(p.Problems, problems...)
		return parsed
	}
	return rule.Rule{}
}

func (p *parser) metadata(v jsontree.Value) jsontree.Value {
	if v.IsSet() && v.Kind != jsontree.Object {
		p.mismatch(diag.At("metadata"), v, "an object")
	}
	if len(v.Members) == 0 {
		return jsontree.Value{}
	}
	return v
}
