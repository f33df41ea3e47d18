// Package mapping is the role mapping value: how to read one from the API's JSON,
// compare two by meaning, and tell whom it gives which roles. Its rules are in package rule.
package mapping

import (
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/role"
)

// Mapping is the body of a role mapping. The zero value gives nobody anything.
type Mapping struct {
	Enabled   bool
	Roles     []string
	Templates []Template
	Rule      rule.Rule
	Metadata  jsontree.Value
}

func (Mapping) Noun() string { return "mapping" }

func (Mapping) ParseText(text string) (Mapping, diag.Problems) { return ParseText(text) }

func (m Mapping) OwnedBy(owner string) Mapping {
	m.Metadata = item.WithOwner(m.Metadata, owner)
	return m
}

// IsBuiltIn reports whether m carries the server's mark for a mapping from the operator's settings file.
func (m Mapping) IsBuiltIn() bool { return m.Metadata.Get("_read_only").Text == "true" }

// Document gives m in the API's JSON, without the keys that are empty.
func (m Mapping) Document() jsontree.Value {
	return jsontree.NewObject(
		jsontree.Member{Key: "enabled", Value: jsontree.NewBool(m.Enabled)},
		jsontree.Optional("roles", jsontree.ArrayOf(m.Roles, jsontree.NewString)),
		jsontree.Optional("role_templates", jsontree.ArrayOf(m.Templates, Template.document)),
		jsontree.Member{Key: "rules", Value: m.Rule.Document()},
		jsontree.Optional("metadata", m.Metadata),
	)
}

// Text gives the Document that is sent to the server.
func (m Mapping) Text() string { return m.Document().String() }

// meaning gives one spelling for all the values of a key that mean the same.
func (m Mapping) meaning(key string) jsontree.Value {
	switch key {
	case "enabled":
		return jsontree.NewBool(m.Enabled)
	case "roles":
		return jsontree.ArrayOf(lists.SortedSet(m.Roles), jsontree.NewString)
	case "role_templates":
		return jsontree.ArrayOf(lists.SortedKeys(m.templatesByKey()), jsontree.NewString)
	case "rules":
		return jsontree.NewString(m.Rule.Key())
	case "metadata":
		return m.Metadata.Rewrite(throughDouble).Rewrite(role.NumberByValue).Sorted()
	default:
		return jsontree.Value{}
	}
}

func (m Mapping) differsAt(key string, other Mapping) bool {
	return m.meaning(key).String() != other.meaning(key).String()
}

// Same reports whether two mappings mean the same, however they are spelled.
func (m Mapping) Same(other Mapping) bool {
	return !slices.ContainsFunc(mappingKeys, func(key string) bool { return m.differsAt(key, other) })
}

// Differences gives the keys in which two mappings are not the Same, each with its value in both.
func (m Mapping) Differences(other Mapping) (differences []item.Difference) {
	inA, inB := m.Document(), other.Document()
	for _, key := range mappingKeys {
		if m.differsAt(key, other) {
			differences = append(differences, item.Difference{Key: key, A: inA.Get(key), B: inB.Get(key)})
		}
	}
	return differences
}

// AccessKey gives one text for all mappings that are the Same but for metadata.
// Approval codes are digests of it, so its form must not change.
func (m Mapping) AccessKey() string { return jsontree.ArrayOf(accessKeys, m.meaning).String() }

// Respell gives the document of stored, with each key that still means the same as it was written.
// A diff of the two documents then shows only what really changed.
func Respell(written jsontree.Value, stored Mapping) jsontree.Value {
	declared, problems := Parse(written)
	if len(problems) > 0 {
		return stored.Document()
	}
	members := slices.Clone(written.Members)
	for _, changed := range declared.Differences(stored) {
		member := jsontree.Member{Key: changed.Key, Value: changed.B}
		if i := slices.IndexFunc(members, func(m jsontree.Member) bool { return m.Key == changed.Key }); i >= 0 {
			members[i] = member
		} else {
			members = append(members, member)
		}
	}
	return jsontree.NewObject(members...)
}
