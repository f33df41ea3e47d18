package access

import (
	"sync"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/mapping/rule"
)

// MappingGains gives the roles that somebody may get from after and not from before. If it gives none, nobody does.
func MappingGains(before, after mapping.Mapping) Reasons { return compareMappings(Give, after, before) }

// MappingLosses gives the roles that somebody may get from before and not from after.
func MappingLosses(before, after mapping.Mapping) Reasons {
	return compareMappings(Take, before, after)
}

// DescribeMapping lists the roles that a mapping gives, each with the people who get it.
func DescribeMapping(m mapping.Mapping) (parts []Reason) {
	if !m.Enabled {
		return nil
	}
	given, people, isForEverybody := givenBy(m), m.Rule.People(), matchesEverybody(m.Rule)
	for _, key := range lists.SortedKeys(given) {
		parts = append(parts, given[key].reason(Has, people, isForEverybody))
	}
	return parts
}

func compareMappings(verb Verb, candidate, baseline mapping.Mapping) Reasons {
	if !candidate.Enabled {
		return nil
	}
	if !baseline.Enabled {
		baseline = mapping.Mapping{}
	}
	// A role that the baseline lacks is new to all who match. Any other is new only to those who did not match.
	allWhoMatch := sync.OnceValue(func() []rule.Newcomers { return rule.Beyond(candidate.Rule, rule.Rule{}) })
	newcomers := sync.OnceValue(func() []rule.Newcomers { return rule.Beyond(candidate.Rule, baseline.Rule) })
	isForEverybody := sync.OnceValue(func() bool { return matchesEverybody(candidate.Rule) })
	given, inBaseline := givenBy(candidate), givenBy(baseline)

	var reasons Reasons
	for _, key := range lists.SortedKeys(given) {
		receivers, doubt := newcomers, Certain
		if _, isInBoth := inBaseline[key]; !isInBoth {
			receivers = allWhoMatch
			if given[key].mayAlsoComeFrom(baseline) {
				doubt = TemplateOutput
			}
		}
		for _, who := range receivers() {
			reason := given[key].reason(verb, who.People, isForEverybody())
			if reason.Doubt = doubt; !who.IsCertain {
				reason.Doubt = UnsettledRules
			}
			reasons = append(reasons, reason)
		}
	}
	return reasons.And(nil)
}

var everybody, _ = rule.Parse(jsontree.NewObject(jsontree.Member{Key: "all", Value: jsontree.NewArray()}), diag.Path{})

func matchesEverybody(r rule.Rule) bool { return rule.Follows(everybody, r) }

// givenRole is one of a mapping's roles, or all the roles of one of its templates.
type givenRole struct {
	kind           Kind
	name           string
	mayBeSuperuser bool
}

// givenBy has keys that are equal for roles or templates that mean the same.
func givenBy(m mapping.Mapping) map[string]givenRole {
	const superuser = "superuser"
	given := map[string]givenRole{}
	for _, name := range m.Roles {
		given["role "+name] = givenRole{MappedRole, name, name == superuser}
	}
	for _, t := range m.Templates {
		name, isStored := t.Name()
		kind := TemplateRole
		if isStored {
			kind = ScriptRole
		}
		given["template "+t.Key()] = givenRole{kind, name, t.CouldGive(superuser)}
	}
	return given
}

// mayAlsoComeFrom is for a role or a template that another mapping does not list.
func (g givenRole) mayAlsoComeFrom(other mapping.Mapping) bool {
	if g.kind == MappedRole {
		return other.CouldGive(g.name)
	}
	return other.Enabled // a template's roles are not known, so they may be any of the other's
}

func (g givenRole) reason(verb Verb, people diag.Phrase, isForEverybody bool) Reason {
	reason := Reason{Verb: verb, Permission: Permission{Kind: g.kind, Target: targetOf(g.name), People: people}}
	if g.mayBeSuperuser {
		reason.Gravity = AdministersSecurity
	} else if isForEverybody {
		reason.Gravity = ReachesEverybody
	}
	return reason
}
