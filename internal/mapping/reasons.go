package mapping

import (
	"sync"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
)

const (
	unsettledRules access.Doubt = "the rules' patterns could not be settled"
	otherTemplate  access.Doubt = "what a template gives depends on who signs in"
)

// Gains gives the roles that somebody may get from after and not from before. If it gives none, nobody does.
func Gains(before, after Mapping) access.Reasons {
	return beyond(access.Give, "%s to %s", after, before)
}

// Losses gives the roles that somebody may get from before and not from after.
func Losses(before, after Mapping) access.Reasons {
	return beyond(access.Take, "%s from %s", before, after)
}

// Describe says whom m gives what, as in "hr_reader to group hr". The reasons have no verb.
func Describe(m Mapping) (reasons []access.Reason) {
	if !m.Enabled {
		return nil
	}
	gifts, people, isEverybody := m.gifts(), m.Rule.People(), matchesEverybody(m.Rule)
	for _, key := range lists.SortedKeys(gifts) {
		what := diag.Format("%s to %s", gifts[key].name(), people)
		reasons = append(reasons, access.Reason{What: what, Gravity: gifts[key].gravity(isEverybody)})
	}
	return reasons
}

func beyond(verb access.Verb, words string, wider, narrower Mapping) access.Reasons {
	if !wider.Enabled {
		return nil
	}
	if !narrower.Enabled {
		narrower = Mapping{}
	}
	// All who match gain a new gift, and only newcomers gain an old one.
	all := sync.OnceValue(func() []rule.Newcomers { return rule.Beyond(wider.Rule, rule.Rule{}) })
	newcomers := sync.OnceValue(func() []rule.Newcomers { return rule.Beyond(wider.Rule, narrower.Rule) })
	isEverybody := sync.OnceValue(func() bool { return matchesEverybody(wider.Rule) })
	gifts, old := wider.gifts(), narrower.gifts()

	var reasons access.Reasons
	for _, key := range lists.SortedKeys(gifts) {
		g := gifts[key]
		gainers, doubt := newcomers, access.Doubt("")
		if _, isOld := old[key]; !isOld {
			gainers, doubt = all, g.doubtBeside(narrower)
		}
		for _, who := range gainers() {
			what := diag.Format(words, g.name(), who.People)
			reason := access.Reason{Verb: verb, What: what, Doubt: doubt, Gravity: g.gravity(isEverybody())}
			if !who.IsCertain {
				reason.Doubt = unsettledRules
			}
			reasons = append(reasons, reason)
		}
	}
	return reasons.And(nil)
}

var everybody, _ = rule.Parse(jsontree.NewObject(jsontree.Member{Key: "all", Value: jsontree.NewArray()}), diag.Path{})

func matchesEverybody(r rule.Rule) bool { return rule.Follows(everybody, r) }

// gift is one role, or else the roles of one template.
type gift struct {
	role     string
	template *Template
}

// gifts are by a key that is the same for those that mean the same.
func (m Mapping) gifts() map[string]gift {
	gifts := map[string]gift{}
	for _, name := range m.Roles {
		gifts["role "+name] = gift{role: name}
	}
	for key, t := range m.templatesByKey() {
		gifts["template "+key] = gift{template: &t}
	}
	return gifts
}

func (g gift) name() diag.Phrase {
	if g.template == nil {
		return diag.Name(g.role)
	}
	switch script := g.template.ParsedScript(); {
	case script.Get("id").IsSet():
		return diag.Format("the roles of script %s", diag.Name(script.Get("id").Text))
	case script.Get("source").IsSet():
		return diag.Format("the roles of template %s", diag.Name(script.Get("source").Text))
	default:
		return diag.Format("the roles of template %s", diag.Name(g.template.Script))
	}
}

// doubtBeside is for a gift that another mapping lacks, but whose roles it may still give.
func (g gift) doubtBeside(other Mapping) access.Doubt {
	mayStillGive := other.Enabled // a template's roles are not known, so they may be any of the other's
	if g.template == nil {
		mayStillGive = other.CouldGive(g.role)
	}
	if mayStillGive {
		return otherTemplate
	}
	return ""
}

func (g gift) gravity(isForEverybody bool) access.Gravity {
	const superuser = "superuser"
	switch {
	case g.role == superuser, g.template != nil && g.template.names().Matches(superuser):
		return access.AdministersSecurity
	case isForEverybody:
		return access.ReachesEverybody
	default:
		return access.Ordinary
	}
}
