package roleset

import (
	"slices"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/wildcard"
)

// settings reads every argument but the roles. One that is unknown
// refuses nothing for now: the plan made during apply will know it.
func (m *model) settings() reconcile.Set {
	set := reconcile.Set{
		Refresh:        elastic.RefreshNow,
		Overwrite:      patterns(m.Overwrite),
		Prune:          patterns(m.Prune),
		NeverDelete:    patterns(m.NeverDelete),
		ForbidWidening: patterns(m.ForbidWidening),
	}
	if m.RefreshPolicy.known {
		set.Refresh = elastic.Refresh(m.RefreshPolicy.v)
	}
	if hasUnknown(m.Overwrite) {
		set.Overwrite = wildcard.Everything
	}
	if hasUnknown(m.NeverDelete) {
		set.NeverDelete = wildcard.Everything
	}
	if limit, isCount := m.MaxDeletions.v.count(); isCount {
		set.MaxDeletions = &limit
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

func (m *model) checkSettings(report *reconcile.Report) {
	policies := []elastic.Refresh{elastic.RefreshNow, elastic.RefreshWait, elastic.RefreshLater}
	if m.RefreshPolicy.known && !slices.Contains(policies, elastic.Refresh(m.RefreshPolicy.v)) {
		report.Fail(reconcile.AtArgument("refresh_policy"), "Invalid refresh_policy", "%q is not a refresh policy. Use one of %q.", m.RefreshPolicy.v, policies)
	}
	if _, isCount := m.MaxDeletions.v.count(); m.MaxDeletions.known && !isCount {
		report.Fail(reconcile.AtArgument("max_deletions"), "Invalid max_deletions", "%s is not a number of roles. Use a whole number from 0, or remove the argument.", m.MaxDeletions.v)
	}
	checkPatterns(report, "overwrite", m.Overwrite)
	checkPatterns(report, "prune", m.Prune)
	checkPatterns(report, "never_delete", m.NeverDelete)
	checkPatterns(report, "forbid_widening", m.ForbidWidening)
}

func checkPatterns(report *reconcile.Report, argument string, list textList) {
	if slices.ContainsFunc(list.v, func(item text) bool { return !item.unknown && item.v == "" }) {
		report.Fail(reconcile.AtArgument(argument), "Invalid "+argument, `An element is null or empty. Write a role name or a pattern such as "team_*", or remove it.`)
	}
}
