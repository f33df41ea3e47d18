package roleset

import (
	"maps"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// declaration is one role as it is written, in either form.
type declaration struct {
	document jsontree.Value
	problems diag.Problems // of its JSON text
	unknown  []diag.Path
}

func (m *model) declaration(name string) declaration {
	var reader blockReader
	var document jsontree.Value
	if block, isBlock := m.Role.v[name]; isBlock {
		document = read(place{&reader, diag.Path{}}, block, roleBlock.document)
	} else {
		document = read(place{&reader, diag.Path{}}, m.RolesJSON.v[name], asJSON)
	}
	return declaration{document, reader.problems, reader.unknown}
}

// roles reads a state or a plan, whose problems were reported when it was a configuration.
func (m *model) roles() reconcile.Roles {
	names := m.declaredNames()
	roles := make(reconcile.Roles, len(names))
	for i, parsed := range work.Map(names, m.parse) {
		roles[names[i]] = parsed.Role
	}
	return roles
}

// adoptServerRoles changes the model's roles from what it says, was, to what the server has, now.
// It keeps the spelling of everything that means the same.
func (m *model) adoptServerRoles(was, now reconcile.Roles) {
	for name, before := range was {
		switch current, exists := now[name]; {
		case !exists:
			m.remove(name)
		case !role.Same(before, current):
			_, isBlock := m.Role.v[name]
			m.put(name, role.Respell(m.declaration(name).document, current), isBlock)
		}
	}
}

// record moves the prior state as far towards the plan as a failed apply came.
func (m *model) record(outcome reconcile.Outcome, before reconcile.Set, planned *model, desired reconcile.Set) {
	says := maps.Clone(before.Roles)
	for name, held := range outcome.Held {
		_, wasHeld := says[name]
		if wanted, declared := desired.Roles[name]; declared && (!wasHeld || role.Same(held, wanted)) {
			m.copyRole(name, planned)
			says[name] = wanted
		}
	}
	m.adoptServerRoles(says, outcome.Held)
	m.showNoRun(outcome.Strays)
	// The state may now hold roles that only the new guards were written for.
	m.setProtection(before.And(desired.Protection))
}

func (m *model) remove(name string) {
	delete(m.Role.v, name)
	delete(m.RolesJSON.v, name)
}

func (m *model) put(name string, document jsontree.Value, asBlock bool) {
	old := m.Role.v[name].v
	m.remove(name)
	if asBlock {
		setKey(&m.Role, name, known(blockFrom(document, old)))
	} else {
		setKey(&m.RolesJSON, name, known(document.String()))
	}
}

// copyRole gives the model a role exactly as another has it.
func (m *model) copyRole(name string, from *model) {
	m.remove(name)
	if block, isBlock := from.Role.v[name]; isBlock {
		setKey(&m.Role, name, block)
	} else {
		setKey(&m.RolesJSON, name, from.RolesJSON.v[name])
	}
}

func setKey[T any](m *value[map[string]T], key string, element T) {
	if m.v == nil {
		*m = known(map[string]T{})
	}
	m.v[key] = element
}
