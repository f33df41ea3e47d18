package roleset

import (
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/tfvalue"
)

// adoptServerRoles changes the model's roles from what it says, was, to what the server has, now.
// It keeps the spelling of everything that means the same.
func (m *model) adoptServerRoles(was, now item.Bodies[role.Role]) {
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
func (m *model) record(
	outcome reconcile.Outcome[role.Role], before plan.Set[role.Role], planned *model, desired plan.Set[role.Role],
) {
	reached, says := outcome.Reached(before, desired)
	for _, name := range reached {
		m.copyRole(name, planned)
	}
	m.adoptServerRoles(says, outcome.Held)
	m.Results = m.declared().ResultsAtRest(outcome.Strays)
	// The state may now hold roles that only the new guards were written for.
	m.SetProtection(before.And(desired.Protection))
}

func (m *model) remove(name string) {
	delete(m.Role.V, name)
	delete(m.RolesJSON.V, name)
}

func (m *model) put(name string, document jsontree.Value, asBlock bool) {
	old := m.Role.V[name].V
	m.remove(name)
	if asBlock {
		tfvalue.SetKey(&m.Role, name, tfvalue.Known(blockFrom(document, old)))
	} else {
		tfvalue.SetKey(&m.RolesJSON, name, tfvalue.Known(document.String()))
	}
}

// copyRole gives the model a role exactly as another has it.
func (m *model) copyRole(name string, from *model) {
	m.remove(name)
	if block, isBlock := from.Role.V[name]; isBlock {
		tfvalue.SetKey(&m.Role, name, block)
	} else {
		tfvalue.SetKey(&m.RolesJSON, name, from.RolesJSON.V[name])
	}
}
