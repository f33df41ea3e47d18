package roleset

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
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

	names := m.declaredNames()
	proposal.Desired.Roles = make(reconcile.Roles, len(names))
	doubts := map[string]role.Faults{}
	for i, checked := range work.Map(names, m.check) {
		name := names[i]
		report.AddFaults("Invalid role", name, checked.faults)
		proposal.Desired.Roles[name], doubts[name] = checked.Role, checked.doubts
		proposal.Unknown.Bodies[name] = len(checked.unknown) > 0 || len(checked.faults) > 0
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

// checkedRole has all the faults in what is known of a role, one for each place.
type checkedRole struct {
	parsedRole
	doubts role.Faults
}

func (m *model) check(name string) checkedRole {
	checked := checkedRole{parsedRole: m.parse(name)}
	if !checked.isUnreadable {
		checked.faults = checked.aboutKnown(slices.Concat(checked.faults, checked.brokenRules()))
		checked.doubts = append(checked.aboutKnown(checked.Doubts()), access.Cancellations(checked.Role, checked.unknown)...)
	}
	checked.faults = append(m.checkName(name), checked.faults...)
	return checked
}

// brokenRules passes over the values that could not be read, which would also seem to be missing or empty.
func (p parsedRole) brokenRules() (faults role.Faults) {
	for _, fault := range p.Validate() {
		causesIt := func(shape role.Fault) bool { return shape.UnknownKey == "" && fault.Path.Within(shape.Path) }
		if !slices.ContainsFunc(p.faults, causesIt) {
			faults = append(faults, fault)
		}
	}
	return faults
}

// aboutKnown drops the faults that may only be an effect of unknown values.
func (p parsedRole) aboutKnown(faults role.Faults) role.Faults {
	return slices.DeleteFunc(faults, func(fault role.Fault) bool {
		// Whether an exception is right depends on the whole of its grant.
		security, _, isException := strings.Cut(string(fault.Path), ".except")
		grantUnknown := slices.ContainsFunc(p.unknown, func(path role.Path) bool { return path.Within(role.Path(security).Key("grant")) })
		return slices.ContainsFunc(p.unknown, fault.Path.Within) || isException && grantUnknown
	})
}
