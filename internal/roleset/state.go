package roleset

import (
	"maps"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/tfvalue"
)

// adoptServerRoles changes the model's roles from what it says, was, to what the server has, now.
// It keeps the spelling of everything that means the same.
func (m *model) adoptServerRoles(was, now plan.Bodies[role.Role]) {
	for name, before := range was {
		switch current, exists := now[name]; {
		case !exists:
			m.remove(name)
		case !before.Same(current):
			_, isBlock := m.Role.V[name]
			m.put(name, role.Respell(m.declaration(name).document, current), isBlock)
		}
	}
}

// record moves the prior state as far towards the plan as a failed apply came.
func (m *model) record(outcome reconcile.Outcome[role.Role], before plan.Set[role.Role], planned *model, desired plan.Set[role.Role]) {
	says := maps.Clone(before.Items)
	for name, held := range outcome.Held {
		_, wasHeld := says[name]
		if wanted, declared := desired.Items[name]; declared && (!wasHeld || held.Same(wanted)) {
			m.copyRole(name, planned)
			says[name] = wanted
		}
	}
	m.adoptServerRoles(says, outcome.Held)
	m.results = resultsAtRest(m.arguments, outcome.Strays)
	// The state may now hold roles that only the new guards were written for.
	m.setProtection(before.And(desired.Protection))
}

func (m *model) remove(name string) {
	delete(m.Role.V, name)
	delete(m.RolesJSON.V, name)
}

func (m *model) put(name string, document jsontree.Value, asBlock bool) {
	old := m.Role.V[name].V
	m.remove(name)
	if asBlock {
		setKey(&m.Role, name, tfvalue.Known(blockFrom(document, old)))
	} else {
		setKey(&m.RolesJSON, name, tfvalue.Known(document.String()))
	}
}

// copyRole gives the model a role exactly as another has it.
func (m *model) copyRole(name string, from *model) {
	m.remove(name)
	if block, isBlock := from.Role.V[name]; isBlock {
		setKey(&m.Role, name, block)
	} else {
		setKey(&m.RolesJSON, name, from.RolesJSON.V[name])
	}
}

func setKey[T any](m *tfvalue.Value[map[string]T], key string, element T) {
	if m.V == nil {
		*m = tfvalue.Known(map[string]T{})
	}
	m.V[key] = element
}
