package sets

import (
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/tfvalue"
)

func (m *roleModel) adoptServerItems(was, now item.Bodies[role.Role]) {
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

func (m *roleModel) fillInNewArguments() {
	if !m.ForbidAccess.IsKnown {
		m.ForbidAccess = tfvalue.Known(map[string]tfvalue.Value[accessRuleBlock]{})
	}
}

func (m *roleModel) remove(name string) {
	delete(m.Role.V, name)
	delete(m.RolesJSON.V, name)
}

func (m *roleModel) put(name string, document jsontree.Value, asBlock bool) {
	old := m.Role.V[name].V
	m.remove(name)
	if asBlock {
		tfvalue.SetKey(&m.Role, name, tfvalue.Known(blockFrom(document, old)))
	} else {
		tfvalue.SetKey(&m.RolesJSON, name, tfvalue.Known(document.String()))
	}
}

func (m *roleModel) copyItem(name string, from *roleModel) {
	m.remove(name)
	if block, isBlock := from.Role.V[name]; isBlock {
		tfvalue.SetKey(&m.Role, name, block)
	} else {
		tfvalue.SetKey(&m.RolesJSON, name, from.RolesJSON.V[name])
	}
}
