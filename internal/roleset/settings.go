package roleset

import (
	"cmp"
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/tfset"
)

// settings reads the known part of every argument but the roles, the standing approvals and the rules.
func (m *model) settings() plan.Set[role.Role] {
	set := tfset.Known[role.Role](m.Settings)
	set.RefreshPolicy = cmp.Or(m.RefreshPolicy.V, string(elastic.RefreshNow))
	set.AllowRestoring = tfset.KnownPatterns(m.AllowRestoring)
	return set
}

func (m *model) unknownSettings() plan.Unknown {
	unknown := m.Settings.Unknown()
	unknown.Names, unknown.Approvals = m.namesUnknown(), m.unknownApprovals()
	return unknown
}

func (m arguments) hasUnknownSettings() bool {
	return m.Settings.HasUnknown() || len(m.unknownApprovals()) > 0 || m.RefreshPolicy.IsUnknown || m.hasUnknownRules()
}

func (m *model) checkSettings(problems *diag.Problems) {
	policies := []elastic.Refresh{elastic.RefreshNow, elastic.RefreshWait, elastic.RefreshLater}
	if m.RefreshPolicy.IsKnown && !slices.Contains(policies, elastic.Refresh(m.RefreshPolicy.V)) {
		problems.Fail(diag.AtArgument("refresh_policy"), "Invalid refresh_policy",
			"%q is not a refresh policy. Use one of %q.", m.RefreshPolicy.V, policies)
	}
	declared, hasStandingApprovals := m.declared(), len(m.AllowWidening.V) > 0 || len(m.AllowRestoring.V) > 0
	declared.CheckSettings(problems, m.Settings, hasStandingApprovals)
	declared.CheckPatterns(problems, diag.AtArgument("allow_restoring"), m.AllowRestoring)
}
