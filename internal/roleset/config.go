package roleset

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/role"
)

// set reads a state or a plan. A resource that does not exist is the empty set.
func (m *model) set() reconcile.Set {
	if m == nil {
		return reconcile.Set{}
	}
	set := m.settings()
	set.Roles, set.Strays = m.roles(), m.shownStrays()
	return set
}

// propose reads a configuration, and reports every fault that needs no server to find.
func (m *model) propose() (reconcile.Proposal, reconcile.Report) {
	var report reconcile.Report
	proposal := reconcile.Proposal{Desired: m.settings(), Unknown: m.unknownSettings()}
	m.checkSettings(&report)
	proposal.Desired.Gate = m.gate(&report)

	proposal.Desired.Roles = reconcile.Roles{}
	doubts := map[string]role.Faults{}
	for _, name := range m.declaredNames() {
		declared := m.declaration(name)
		parsed, faults := declared.check()
		faults = append(m.checkName(name), faults...)
		report.AddFaults("Invalid role", name, faults)
		proposal.Desired.Roles[name] = parsed
		proposal.Unknown.Bodies[name] = len(declared.unknown) > 0 || len(faults) > 0
		doubts[name] = append(declared.aboutKnown(parsed.Doubts()), access.Cancellations(parsed, declared.unknown)...)
	}
	report.AddDoubts(doubts)
	rules := m.accessRules(&report)
	report = append(report, reconcile.GuardAccess(proposal, rules)...)
	return proposal, report
}

func (m *model) checkName(name string) role.Faults {
	faults := role.ValidateName(name)
	_, isBlock := m.Role.v[name]
	if _, isJSON := m.RolesJSON.v[name]; isBlock && isJSON {
		faults.Add("", "declared both as a role block and in roles_json. Keep one of the two.")
	}
	return faults
}

// check finds the faults in what is known of a role, one for each place.
func (d declaration) check() (role.Role, role.Faults) {
	if slices.Contains(d.unknown, "") || d.document.Kind == jsontree.Absent {
		return role.Role{}, d.faults
	}
	parsed, shapeFaults := role.Parse(d.document)
	misshapen := slices.Concat(d.faults, shapeFaults)
	// A value that could not be read would also seem to be missing or empty.
	ruleFaults := slices.DeleteFunc(parsed.Validate(), func(fault role.Fault) bool {
		return slices.ContainsFunc(misshapen, func(cause role.Fault) bool { return cause.UnknownKey == "" && fault.Path.Within(cause.Path) })
	})
	return parsed, d.aboutKnown(append(misshapen, ruleFaults...))
}

// aboutKnown drops the faults that may only be an effect of unknown values.
func (d declaration) aboutKnown(faults role.Faults) role.Faults {
	return slices.DeleteFunc(faults, func(fault role.Fault) bool {
		// Whether an exception is right depends on the whole of its grant.
		security, _, isException := strings.Cut(string(fault.Path), ".except")
		grantUnknown := slices.ContainsFunc(d.unknown, func(path role.Path) bool { return path.Within(role.Path(security).Key("grant")) })
		return slices.ContainsFunc(d.unknown, fault.Path.Within) || isException && grantUnknown
	})
}
