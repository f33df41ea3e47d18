package rolefile

import (
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

const (
	roleWithoutBody = "the role has no body. Indent its keys below its name, or write {} for a role without privileges."
	bothFieldKeys   = "this is the old name of field_security.grant, and the entry has both. Keep field_security."
	oldFieldsKey    = `Elasticsearch does not take this old key here. Write "field_security": {"grant": [...]}.`
	keyWithoutValue = "the key has no value, which Elasticsearch refuses. Give it one, or remove it."
)

func readBody(body node, inRolesYML bool) (role.Role, Refusal) {
	keepDescriptionAsText(body)
	dropOwner(body)
	if problems := body.refuseUnreadable(); problems != nil {
		return role.Role{}, problems
	}
	if problems := refuseForeignRole(body); problems != nil {
		return role.Role{}, problems
	}
	switch {
	case body.kind == jsontree.Null:
		return role.Role{}, refuse(body.line, roleWithoutBody)
	case isKibanaRole(body):
		return readKibanaRole(body)
	default:
		return readAPIRole(body, inRolesYML)
	}
}

// keepDescriptionAsText follows Elasticsearch, which takes a description such as 2026 or yes as it is written.
func keepDescriptionAsText(body node) {
	for i, m := range body.members() {
		if m.key == "description" && m.kind != jsontree.Null {
			body.children[i] = m.asTyped()
		}
	}
}

// dropOwner lets a dump of a cluster be declared, in a set that then gives the items its own owner.
func dropOwner(body node) {
	for i, m := range body.members() {
		if m.key == "metadata" && m.kind == jsontree.Object {
			body.children[i].children = lists.Filter(m.children, func(n node) bool { return n.key != item.OwnerKey })
		}
	}
}

func readAPIRole(body node, inRolesYML bool) (role.Role, Refusal) {
	for _, list := range body.members() {
		convertible := inRolesYML && list.key != "remote_indices"
		for i, entry := range list.items() {
			if !entry.has("fields") {
				continue
			}
			var problems Refusal
			if list.children[i], problems = convertOldFields(entry, convertible); problems != nil {
				return role.Role{}, problems.under(keyPath(list.key).Index(i))
			}
		}
	}
	parsed, found := role.Parse(body.value())
	if found != nil {
		return role.Role{}, body.locate(found)
	}
	return parsed, refuseNull(body)
}

// convertOldFields replaces "fields", which only the local indices of roles.yml may still have.
func convertOldFields(entry node, convertible bool) (node, Refusal) {
	fields := entry.get("fields")
	switch {
	case entry.has("field_security"):
		return entry, fields.refuse(diag.At("fields"), bothFieldKeys)
	case !convertible:
		return entry, fields.refuse(diag.At("fields"), oldFieldsKey)
	}
	entry = entry.without("fields")
	if fields.kind != jsontree.Null {
		fields.key = "grant"
		security := node{kind: jsontree.Object, line: fields.line, key: "field_security", children: []node{fields}}
		entry.children = append(entry.children, security)
	}
	return entry, nil
}

var (
	nullableKeys = []string{"cluster", "run_as", "query"}
	freeFormKeys = []string{"query", "metadata", "global", "transient_metadata", "metadata_flattened"}
)

// refuseNull finds a null that Elasticsearch refuses. To role.Parse it is an absent
// key, but in a file it is more often a value that has lost its indent.
func refuseNull(n node) Refusal {
	for i, item := range n.items() {
		if problems := refuseNull(item); problems != nil {
			return problems.under(diag.Path{}.Index(i))
		}
	}
	for _, m := range n.members() {
		if m.kind == jsontree.Null && !slices.Contains(nullableKeys, m.key) {
			return m.refuse(keyPath(m.key), keyWithoutValue)
		}
		if slices.Contains(freeFormKeys, m.key) {
			continue
		}
		if problems := refuseNull(m); problems != nil {
			return problems.under(keyPath(m.key))
		}
	}
	return nil
}
