package sketch

import (
	"strings"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/indexname"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// Items are roles and mappings by name: the JSON of a body, or an empty text for one that is deleted.
// A body with rules is a mapping, and so is a deleted item whose name starts with "m_".
type Items map[string]string

func (items Items) Overlay() estate.Overlay {
	overlay := estate.Overlay{Roles: map[string]*role.Stored{}, Mappings: map[string]*item.Stored[mapping.Mapping]{}}
	for name, text := range items {
		switch {
		case text == "" && strings.HasPrefix(name, "m_"):
			overlay.Mappings[name] = nil
		case text == "":
			overlay.Roles[name] = nil
		case strings.Contains(text, `"rules"`):
			body, problems := mapping.ParseText(text)
			if len(problems) > 0 {
				panic(problems[0])
			}
			overlay.Mappings[name] = &item.Stored[mapping.Mapping]{Body: body}
		default:
			overlay.Roles[name] = &role.Stored{Body: Body(text)}
		}
	}
	return overlay
}

// Estate has the items, the index pay with the alias comp, and users who are written as in "ann=reader,writer".
func Estate(users string, items ...Items) estate.Estate {
	e := estate.Estate{Users: map[string]elastic.User{}, IndexNames: []indexname.Name{
		{Name: "comp", Kind: "alias", Indices: []string{"pay"}}, {Name: "pay", Kind: "index", Indices: []string{"pay"}},
	}}
	for word := range strings.FieldsSeq(users) {
		name, roles, _ := strings.Cut(word, "=")
		e.Users[name] = elastic.User{Name: name, Roles: strings.Split(roles, ","), IsAnonymous: name == "_anonymous"}
	}
	return e.With(work.Map(items, Items.Overlay)...)
}

// On writes a role with one index entry, as for Entry.
func On(names, privileges string, limits ...string) string {
	return `{"indices":[` + Entry(names, privileges, limits...) + `]}`
}

// Giving writes a mapping: Giving("reader writer", Group("hr")).
func Giving(roles, rules string) string {
	return `{"roles":["` + strings.ReplaceAll(roles, " ", `","`) + `"],"rules":` + rules + `}`
}

// GivingByTemplate writes a mapping with one template.
func GivingByTemplate(source, rules string) string {
	return `{"role_templates":[{"template":{"source":"` + source + `"}}],"rules":` + rules + `}`
}

// Everybody, Group, User and Except write the rules of a mapping.
const Everybody = `{"all":[]}`

func Group(names string) string {
	return `{"field":{"groups":["` + strings.ReplaceAll(names, " ", `","`) + `"]}}`
}

func User(name string) string { return `{"field":{"username":"` + name + `"}}` }

func Except(rule, excepted string) string {
	return `{"all":[` + rule + `,{"except":` + excepted + `}]}`
}
