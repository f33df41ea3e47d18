package roleset

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/wildcard"
)

// settings reads the known part of every argument but the roles.
func (m *model) settings() reconcile.Set {
	set := reconcile.Set{
		Refresh:    elastic.RefreshNow,
		Overwrite:  knownPatterns(m.Overwrite),
		Prune:      knownPatterns(m.Prune),
		Protection: reconcile.Protection{NeverDelete: knownPatterns(m.NeverDelete)},
	}
	if m.RefreshPolicy.known {
		set.Refresh = elastic.Refresh(m.RefreshPolicy.v)
	}
	if limit, isCount := m.MaxDeletions.v.count(); isCount {
		set.MaxDeletions = &limit
	}
	return set
}

func (m *model) unknownSettings() reconcile.Unknown {
	return reconcile.Unknown{
		Bodies:       map[string]bool{},
		Names:        m.namesUnknown(),
		Prune:        unknownPatterns(m.Prune),
		Overwrite:    unknownPatterns(m.Overwrite),
		Approvals:    m.unknownApprovals(),
		NeverDelete:  len(unknownPatterns(m.NeverDelete)) > 0,
		MaxDeletions: m.MaxDeletions.unknown,
	}
}

func (m *model) hasUnknownSettings() bool {
	patterns := slices.Concat(m.unknownApprovals(), unknownPatterns(m.ForbidWidening),
		unknownPatterns(m.Overwrite), unknownPatterns(m.Prune), unknownPatterns(m.NeverDelete))
	return len(patterns) > 0 || m.RefreshPolicy.unknown || m.MaxDeletions.unknown || m.hasUnknownRules()
}

// setProtection records a protection that includes the model's own.
func (m *model) setProtection(protection reconcile.Protection) {
	if len(protection.NeverDelete) > len(m.NeverDelete.v) {
		m.NeverDelete = listOf(protection.NeverDelete, func(p wildcard.Pattern) text { return known(p.String()) })
	}
	if limit := protection.MaxDeletions; limit != nil {
		m.MaxDeletions = known(number(strconv.Itoa(*limit)))
	}
}

func knownPatterns(list textList) wildcard.List {
	var parsed wildcard.List
	for _, item := range list.v {
		if item.known {
			parsed = append(parsed, wildcard.Parse(item.v))
		}
	}
	return parsed
}

// unknownPatterns gives patterns that match every name that the unknown part of a list could.
func unknownPatterns(list textList) wildcard.List {
	if list.unknown {
		return wildcard.Everything
	}
	var widest wildcard.List
	for _, item := range list.v {
		if item.unknown {
			beforeEscapes, _, _ := strings.Cut(item.prefix, `\`)
			widest = append(widest, wildcard.Parse(beforeEscapes+"*"))
		}
	}
	return widest
}

func (m *model) checkSettings(report *reconcile.Report) {
	policies := []elastic.Refresh{elastic.RefreshNow, elastic.RefreshWait, elastic.RefreshLater}
	if m.RefreshPolicy.known && !slices.Contains(policies, elastic.Refresh(m.RefreshPolicy.v)) {
		report.Fail(reconcile.AtArgument("refresh_policy"), "Invalid refresh_policy",
			"%q is not a refresh policy. Use one of %q.", m.RefreshPolicy.v, policies)
	}
	if _, isCount := m.MaxDeletions.v.count(); m.MaxDeletions.known && !isCount {
		report.Fail(reconcile.AtArgument("max_deletions"), "Invalid max_deletions",
			"%s is not a number of roles. Use a whole number from 0, or remove the argument.", m.MaxDeletions.v)
	}
	m.checkPatterns(report, reconcile.AtArgument("overwrite"), m.Overwrite)
	m.checkPatterns(report, reconcile.AtArgument("prune"), m.Prune)
	m.checkPatterns(report, reconcile.AtArgument("never_delete"), m.NeverDelete)
	m.checkPatterns(report, reconcile.AtArgument("forbid_widening"), m.ForbidWidening)
	m.checkPatterns(report, reconcile.AtArgument("allow_restoring"), m.AllowRestoring)
}

func (m *model) checkPatterns(report *reconcile.Report, at reconcile.Place, list textList) {
	argument := cmp.Or(at.Inner, at.Argument)
	if slices.ContainsFunc(list.v, func(item text) bool { return !item.unknown && item.v == "" }) {
		report.Fail(at, "Invalid "+argument,
			`An element is null or empty. Write a role name or a pattern such as "team_*", or remove it.`)
	}
	var mistakes []string
	for _, item := range list.v {
		mistake := mistakenSyntax(item.v)
		if mistake != "" && !slices.ContainsFunc(m.declaredNames(), wildcard.Parse(item.v).Matches) {
			mistakes = append(mistakes, fmt.Sprintf("%q %s", item.v, mistake))
		}
	}
	if len(mistakes) > 0 {
		report.Warn("A pattern in "+argument+" does not do what it seems to", "%s", strings.Join(mistakes, "\n\n"))
	}
}

// mistakenSyntax explains a pattern that is written in another syntax. Such a role name is legal, but rare.
func mistakenSyntax(pattern string) string {
	switch {
	case len(pattern) > 2 && strings.HasPrefix(pattern, "/") && strings.HasSuffix(pattern, "/"),
		strings.HasPrefix(pattern, "^"):
		return `is not read as a regular expression: role patterns have only * and ?. Write one such as "prod_*".`
	case strings.HasPrefix(pattern, "!"), strings.HasPrefix(pattern, "-"):
		return "exempts nothing: role patterns only add. List the roles that should match instead."
	default:
		return ""
	}
}
