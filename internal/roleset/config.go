package roleset

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

// set reads a state or a plan. A resource that does not exist is the empty set.
func (m *model) set() reconcile.Set {
	if m == nil {
		return reconcile.Set{}
	}
	set := m.settings()
	set.Roles = m.roles()
	return set
}

// settings reads every argument but the roles.
func (m *model) settings() reconcile.Set {
	set := reconcile.Set{Refresh: elastic.RefreshNow, Overwrite: patterns(m.Overwrite)}
	if m.RefreshPolicy.known {
		set.Refresh = elastic.Refresh(m.RefreshPolicy.v)
	}
	if hasUnknown(m.Overwrite) {
		set.Overwrite = wildcard.ParseList([]string{"*"}) // for now: the plan made during apply decides
	}
	return set
}

func patterns(list textList) wildcard.List {
	var parsed wildcard.List
	for _, item := range list.v {
		if item.known {
			parsed = append(parsed, wildcard.Parse(item.v))
		}
	}
	return parsed
}

func hasUnknown(list textList) bool {
	return list.unknown || slices.ContainsFunc(list.v, func(item text) bool { return item.unknown })
}

// propose reads a configuration, and reports every fault that needs no server to find.
func (m *model) propose() (reconcile.Proposal, reconcile.Report) {
	var report reconcile.Report
	proposal := reconcile.Proposal{Desired: m.settings(), Incomplete: map[string]bool{}, NamesUnknown: m.namesUnknown()}
	m.checkSettings(&report)

	proposal.Desired.Roles = reconcile.Roles{}
	doubts := map[string]role.Faults{}
	for _, name := range m.declaredNames() {
		declared := m.declaration(name)
		parsed, faults := declared.check()
		faults = append(m.checkName(name), faults...)
		report.AddFaults("Invalid role", name, faults)
		proposal.Desired.Roles[name] = parsed
		proposal.Incomplete[name] = len(declared.unknown) > 0 || len(faults) > 0
		doubts[name] = declared.aboutKnown(parsed.Doubts())
	}
	report.AddDoubts(doubts)
	return proposal, report
}

func (m *model) checkSettings(report *reconcile.Report) {
	policies := []elastic.Refresh{elastic.RefreshNow, elastic.RefreshWait, elastic.RefreshLater}
	if m.RefreshPolicy.known && !slices.Contains(policies, elastic.Refresh(m.RefreshPolicy.v)) {
		report.Fail(reconcile.AtArgument("refresh_policy"), "Invalid refresh_policy", "%q is not a refresh policy. Use one of %q.", m.RefreshPolicy.v, policies)
	}
	checkPatterns(report, "overwrite", m.Overwrite)
}

func checkPatterns(report *reconcile.Report, argument string, list textList) {
	if slices.ContainsFunc(list.v, func(item text) bool { return !item.unknown && item.v == "" }) {
		report.Fail(reconcile.AtArgument(argument), "Invalid "+argument, `An element is null or empty. Write a role name or a pattern such as "team_*", or remove it.`)
	}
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
