package effect

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/wildcard"
	"terraform-provider-esroles/internal/work"
)

// Unapproved takes approvals whose Roles are patterns.
func (Mappings) Unapproved(c MappingChange, approvals []mapping.Mapping, mayRestore bool) (reasons access.Reasons) {
	if len(approvals) == 0 && !mayRestore {
		return c.Gains
	}
	for _, baseline := range c.Baselines() {
		for _, part := range partsOf(*c.After) {
			allowed := []rule.Rule{receiversOf(part, baseline)}
			if mayRestore {
				allowed = append(allowed, receiversOf(part, *c.LastApplied))
			}
			for _, approval := range approvals {
				if wildcard.List(work.Map(approval.Roles, wildcard.Parse)).ContainsAll(namesOf(part)) {
					allowed = append(allowed, approval.Rule)
				}
			}
			reasons = reasons.And(access.MappingGains(withRule(part, rule.AnyOf(allowed...)), part))
		}
	}
	return reasons
}

func (Mappings) GivenBack(c MappingChange) (reasons access.Reasons) {
	for _, part := range partsOf(*c.After) {
		couldGive := func(applied mapping.Mapping) bool { return mayShareRole(applied, part) }
		for _, applied := range lists.Filter(partsOf(*c.LastApplied), couldGive) {
			thenAndNow, stillReceiving := rule.AllOf(applied.Rule, part.Rule), receiversOf(applied, c.onServer())
			if !rule.Follows(thenAndNow, stillReceiving) {
				reasons = reasons.And(access.MappingGains(c.onServer(), part))
			}
		}
	}
	return reasons
}

// partsOf gives a mapping for each role and each template that a mapping gives.
func partsOf(m mapping.Mapping) (parts []mapping.Mapping) {
	if !m.Enabled {
		return nil
	}
	for _, name := range m.Roles {
		parts = append(parts, mapping.Mapping{Enabled: true, Rule: m.Rule, Roles: []string{name}})
	}
	for _, template := range m.Templates {
		parts = append(parts, mapping.Mapping{Enabled: true, Rule: m.Rule, Templates: []mapping.Template{template}})
	}
	return parts
}

// namesOf match every role that a part can give.
func namesOf(part mapping.Mapping) wildcard.List {
	if len(part.Roles) > 0 {
		return wildcard.List{wildcard.Literal(part.Roles[0])}
	}
	return part.Templates[0].Names()
}

// mayShareRole takes two parts.
func mayShareRole(a, b mapping.Mapping) bool {
	if len(a.Roles) > 0 {
		return namesOf(b).Matches(a.Roles[0])
	}
	return len(b.Roles) == 0 || namesOf(a).Matches(b.Roles[0])
}

// receiversOf gives those to whom a mapping surely gives the role or the template of a part.
func receiversOf(part, m mapping.Mapping) rule.Rule {
	givesRole := len(part.Roles) > 0 && slices.Contains(m.Roles, part.Roles[0])
	givesTemplate := len(part.Templates) > 0 && hasTemplate(m, part.Templates[0].Key())
	if m.Enabled && (givesRole || givesTemplate) {
		return m.Rule
	}
	return rule.Rule{}
}

func hasTemplate(m mapping.Mapping, key string) bool {
	return slices.ContainsFunc(m.Templates, func(t mapping.Template) bool { return t.Key() == key })
}

func withRule(m mapping.Mapping, people rule.Rule) mapping.Mapping {
	m.Rule = people
	return m
}
