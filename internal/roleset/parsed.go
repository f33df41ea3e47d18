package roleset

import (
	"slices"
	"sync"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/role"
)

// parsedRole is a declaration as role.Parse reads it. Treat it as immutable.
type parsedRole struct {
	role.Role
	problems diag.Problems // of its text and its shape
	unknown  []diag.Path
	// isUnreadable means that the role as a whole is unknown, or is no JSON.
	isUnreadable bool
}

// parsedTexts maps an element of roles_json to its parsedRole. In one process,
// an unchanged role comes as state, configuration and plan, in several calls.
var parsedTexts sync.Map

func (m *model) parse(name string) parsedRole {
	_, isBlock := m.Role.v[name]
	element := m.RolesJSON.v[name]
	if isBlock || !element.known {
		return m.declaration(name).parse()
	}
	cached, _ := parsedTexts.Load(element.v)
	parsed, isCached := cached.(parsedRole)
	if !isCached {
		parsed = m.declaration(name).parse()
		parsedTexts.Store(element.v, parsed)
	}
	return parsed
}

func (d declaration) parse() parsedRole {
	if slices.ContainsFunc(d.unknown, diag.Path.IsRoot) || d.document.Kind == jsontree.Absent {
		return parsedRole{problems: d.problems, unknown: d.unknown, isUnreadable: true}
	}
	body, shapeProblems := role.Parse(d.document)
	return parsedRole{Role: body, problems: slices.Concat(d.problems, shapeProblems), unknown: d.unknown}
}
