package rolefile

import (
	"regexp"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/mapping/rule"
)

const (
	dropsFile     = "Elasticsearch then ignores the whole file. "
	roleTwice     = "the role is also on line %d. " + dropsFile + "Join the two lists."
	roleAlone     = "the role has no value. " + dropsFile + "Write [], or remove the role."
	documentTwice = "there is a second YAML document, which Elasticsearch does not read. Join the two."
	dottedRole    = "Elasticsearch gives a role with a dot in its name to nobody from this file. " +
		"Remove it, or give it in a mapping of its own."
	namesNotInList = "found %s and not a list, so Elasticsearch gives the role to nobody. " +
		"Write a list of distinguished names, or remove the role."
	notADN = "this is not a distinguished name, so Elasticsearch gives it no role. " +
		`Write one such as "cn=admins,dc=example,dc=com", or remove it.`
	mappingWithRealms = "this is a mapping with rules, and not part of a role_mapping.yml. " +
		"Call decode_mappings without realms."
	sameMappingName = "its mapping would be named %q, as that of another realm and role is. " +
		"Read the file for each realm in a set of its own, and rename the mappings."
)

// DecodeRoleMappingYML gives the mappings that grant what a role_mapping.yml does in these realms: one for each
// realm and role, named <realm>_<role>. It refuses what the server skips. An error is always of type Refusal.
func DecodeRoleMappingYML(text string, realms []string) (map[string]mapping.Mapping, error) {
	return decode(text, blankMappings, func(s source) (map[string]mapping.Mapping, Refusal) {
		roles, problems := s.rolesWithNames()
		if problems != nil {
			return nil, problems
		}
		return mappingsFor(roles, lists.SortedSet(realms))
	})
}

// rolesWithNames gives each role of the file as a list of valid distinguished names, whose key is the role.
func (s source) rolesWithNames() ([]node, Refusal) {
	if s.syntax == consoleSyntax {
		return nil, refuse(1, requestsForMapping)
	}
	documents, problems := parseYAML(s.text) // as the server does, even if the text looks like JSON
	switch {
	case problems != nil || len(documents) == 0:
		return nil, problems
	case len(documents) > 1:
		return nil, refuse(documents[1].line, documentTwice)
	}
	if problems := refuseUnlessByName(documents[0]); problems != nil {
		return nil, problems
	}
	roles, lines := documents[0].children, map[string]int{}
	for _, names := range roles {
		found := refuseSkippedRole(names)
		if first, repeated := lines[names.key]; repeated {
			found = refuse(names.line, roleTwice, first)
		}
		lines[names.key], problems = names.line, append(problems, found.inRole(names.key)...)
	}
	return roles, problems
}

func refuseSkippedRole(names node) Refusal {
	if problems := names.refuseUnreadable(); problems != nil {
		return problems
	}
	switch {
	case hasMappingKey(names):
		return refuse(names.line, mappingWithRealms)
	case names.kind == jsontree.Null:
		return refuse(names.line, roleAlone)
	case strings.Contains(names.key, "."):
		return refuse(names.line, dottedRole)
	case names.kind != jsontree.Array:
		return refuse(names.line, namesNotInList, names.kind)
	}
	if problems := refuseSplitName(names); problems != nil {
		return problems
	}
	for _, name := range names.children {
		if !distinguishedName.MatchString(name.text) {
			return refuse(name.line, notADN)
		}
	}
	return nil
}

// The server's parser takes more than the standard does, such as values in quotes and ; between components.
const (
	dnEscape    = `\\(?:[[:xdigit:]]{2}|[[:^xdigit:]])`
	dnQuoted    = `"(?:[^\\"]|` + dnEscape + `)*"`
	dnBytes     = `#(?:[[:xdigit:]]{2})+`
	dnText      = `(?:[^\\",;+# ]|` + dnEscape + `)(?:[^\\",;+]|` + dnEscape + `)*`
	dnComponent = ` *[\w.-]+ *= *(?:` + dnQuoted + `|` + dnBytes + `|` + dnText + `)? *`
)

var distinguishedName = regexp.MustCompile(`^` + dnComponent + `(?:[,;+]` + dnComponent + `)*$`)

func mappingsFor(roles []node, realms []string) (map[string]mapping.Mapping, Refusal) {
	mappings := map[string]mapping.Mapping{}
	for _, names := range roles {
		if len(names.children) == 0 {
			continue
		}
		for _, realm := range realms {
			name := realm + "_" + names.key
			if _, isTaken := mappings[name]; isTaken {
				return nil, refuse(names.line, sameMappingName, name).inRole(names.key)
			}
			parsed, found := rule.Parse(ruleFor(realm, names), diag.Path{})
			if found != nil {
				return nil, names.locate(found).inRole(names.key)
			}
			mappings[name] = mapping.Mapping{Enabled: true, Roles: []string{names.key}, Rule: parsed}
		}
	}
	return mappings, nil
}

// ruleFor compares each name with a person's own and with their groups, as the server does.
func ruleFor(realm string, names node) jsontree.Value {
	object := func(key string, value jsontree.Value) jsontree.Value {
		return jsontree.NewObject(jsontree.Member{Key: key, Value: value})
	}
	values := jsontree.ArrayOf(names.children, withoutWildcard)
	isNamed := jsontree.NewArray(object("field", object("dn", values)), object("field", object("groups", values)))
	isInRealm := object("field", object("realm.name", jsontree.NewString(realm)))
	return object("all", jsontree.NewArray(isInRealm, object("any", isNamed)))
}

// starAsEscape passes over an escaped backslash, which does not escape the * after it.
var starAsEscape = strings.NewReplacer(`\\`, `\\`, `\*`, `\2a`, `*`, `\2a`)

// withoutWildcard respells a *, which is only a character in the file but would be a wildcard in a rule.
func withoutWildcard(name node) jsontree.Value {
	return jsontree.NewString(starAsEscape.Replace(name.text))
}
