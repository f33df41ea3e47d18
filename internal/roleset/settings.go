package roleset

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/tfvalue"
	"terraform-provider-esroles/internal/wildcard"

	"terraform-provider-esroles/internal/role"
)

// settings reads the known part of every argument but the roles, the standing approvals and the rules.
func (m *model) settings() plan.Set[role.Role] {
	set := plan.Set[role.Role]{
		RefreshPolicy: string(elastic.RefreshNow),
		Owner:         m.Owner.V,
		Overwrite:     knownPatterns(m.Overwrite),
		Prune:         knownPatterns(m.Prune),
		Protection:    plan.Protection{NeverDelete: knownPatterns(m.NeverDelete)},
		Gate: plan.Gate{
			ForbidWidening: knownPatterns(m.ForbidWidening),
			AllowRestoring: knownPatterns(m.AllowRestoring),
			ApproveOnce:    map[string]string{},
		},
	}
	for reason, code := range m.ApproveOnce.V {
		if code.IsKnown {
			set.ApproveOnce[reason] = code.V
		}
	}
	if m.RefreshPolicy.IsKnown {
		set.RefreshPolicy = m.RefreshPolicy.V
	}
	if limit, isCount := m.MaxDeletions.V.Count(); isCount {
		set.MaxDeletions = &limit
	}
	return set
}

func (m *model) unknownSettings() plan.Unknown {
	return plan.Unknown{
		Values:       map[string][]diag.Path{},
		Names:        m.namesUnknown(),
		Prune:        unknownPatterns(m.Prune),
		Overwrite:    unknownPatterns(m.Overwrite),
		Gate:         unknownPatterns(m.ForbidWidening),
		ApproveOnce:  m.hasUnknownCodes(),
		Approvals:    m.unknownApprovals(),
		Owner:        m.Owner.IsUnknown,
		NeverDelete:  len(unknownPatterns(m.NeverDelete)) > 0,
		MaxDeletions: m.MaxDeletions.IsUnknown,
	}
}

func (m arguments) hasUnknownSettings() bool {
	patterns := slices.Concat(m.unknownApprovals(), unknownPatterns(m.ForbidWidening),
		unknownPatterns(m.Overwrite), unknownPatterns(m.Prune), unknownPatterns(m.NeverDelete))
	return len(patterns) > 0 || m.RefreshPolicy.IsUnknown || m.MaxDeletions.IsUnknown ||
		m.Owner.IsUnknown || m.hasUnknownRules() || m.hasUnknownCodes()
}

// setProtection records a protection that includes the model's own.
func (m *model) setProtection(protection plan.Protection) {
	if len(protection.NeverDelete) > len(m.NeverDelete.V) {
		m.NeverDelete = tfvalue.ListOf(protection.NeverDelete, func(p wildcard.Pattern) text {
			return tfvalue.Known(p.String())
		})
	}
	if limit := protection.MaxDeletions; limit != nil {
		m.MaxDeletions = tfvalue.Known(tfvalue.Number(strconv.Itoa(*limit)))
	}
}

func knownPatterns(list textList) wildcard.List {
	var parsed wildcard.List
	for _, item := range list.V {
		if item.IsKnown {
			parsed = append(parsed, wildcard.Parse(item.V))
		}
	}
	return parsed
}

// unknownPatterns gives patterns that match every name that the unknown part of a list could.
func unknownPatterns(list textList) wildcard.List {
	if list.IsUnknown {
		return wildcard.Everything
	}
	var widest wildcard.List
	for _, item := range list.V {
		if item.IsUnknown {
			beforeEscapes, _, _ := strings.Cut(item.Prefix, `\`)
			widest = append(widest, wildcard.Parse(beforeEscapes+"*"))
		}
	}
	return widest
}

var ownerSyntax = regexp.MustCompile(`^[^\pC\pZ](\PC{0,198}[^\pC\pZ])?$`)

func (m *model) checkSettings(problems *diag.Problems) {
	policies := []elastic.Refresh{elastic.RefreshNow, elastic.RefreshWait, elastic.RefreshLater}
	if m.RefreshPolicy.IsKnown && !slices.Contains(policies, elastic.Refresh(m.RefreshPolicy.V)) {
		problems.Fail(diag.AtArgument("refresh_policy"), "Invalid refresh_policy",
			"%q is not a refresh policy. Use one of %q.", m.RefreshPolicy.V, policies)
	}
	if _, isCount := m.MaxDeletions.V.Count(); m.MaxDeletions.IsKnown && !isCount {
		problems.Fail(diag.AtArgument("max_deletions"), "Invalid max_deletions",
			"%s is not a number of roles. Use a whole number from 0, or remove the argument.", m.MaxDeletions.V)
	}
	if m.Owner.IsKnown && !ownerSyntax.MatchString(m.Owner.V) {
		problems.Fail(diag.AtArgument("owner"), "Invalid owner", "%q is not an owner. Use a name of 1 to 200 "+
			`characters on one line, such as "platform", with no space at either end. Or remove the argument.`,
			m.Owner.V)
	}
	m.checkPatterns(problems, diag.AtArgument("overwrite"), m.Overwrite)
	m.checkPatterns(problems, diag.AtArgument("prune"), m.Prune)
	m.checkPatterns(problems, diag.AtArgument("never_delete"), m.NeverDelete)
	m.checkPatterns(problems, diag.AtArgument("forbid_widening"), m.ForbidWidening)
	m.checkPatterns(problems, diag.AtArgument("allow_restoring"), m.AllowRestoring)
}

func (m *model) checkPatterns(problems *diag.Problems, at diag.Place, list textList) {
	steps := at.Argument.Steps()
	argument := steps[len(steps)-1].Key
	if slices.ContainsFunc(list.V, func(item text) bool { return !item.IsUnknown && item.V == "" }) {
		problems.Fail(at, "Invalid "+argument,
			`An element is null or empty. Write a role name or a pattern such as "team_*", or remove it.`)
	}
	var mistakes []string
	for _, item := range list.V {
		mistake := mistakenSyntax(item.V)
		if mistake != "" && !slices.ContainsFunc(m.declaredNames(), wildcard.Parse(item.V).Matches) {
			mistakes = append(mistakes, fmt.Sprintf("%q %s", item.V, mistake))
		}
	}
	if len(mistakes) > 0 {
		problems.Warn("A pattern in "+argument+" does not do what it seems to", "%s", strings.Join(mistakes, "\n\n"))
	}
}

// regexSyntax leaves out a .* after a letter, which may well be a dot and a star.
var regexSyntax = regexp.MustCompile(`(^|[-_])\.[*+]|\$$|\||\[.+\]`)

// mistakenSyntax explains a pattern that is written in another syntax. Such a role name is legal, but rare.
func mistakenSyntax(pattern string) string {
	switch {
	case len(pattern) > 2 && strings.HasPrefix(pattern, "/") && strings.HasSuffix(pattern, "/"),
		strings.HasPrefix(pattern, "^"), regexSyntax.MatchString(pattern):
		return `is not read as a regular expression: role patterns have only * and ?. Write one such as "prod_*".`
	case strings.HasPrefix(pattern, "!"), strings.HasPrefix(pattern, "-"):
		return "exempts nothing: role patterns only add. List the roles that should match instead."
	case strings.Contains(pattern, ","):
		return "is one pattern with a comma in it. Make each pattern an element of its own."
	case strings.TrimSpace(pattern) != pattern:
		return "starts or ends with a space, as no role's name does. Remove the space."
	default:
		return ""
	}
}
