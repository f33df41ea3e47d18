package conformance

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/testing/sketch"
	"terraform-provider-esroles/internal/work"
)

// protectedAccess is a rule's access, and the abilities that are a part of it.
type protectedAccess struct {
	label, body string
	request     string
	// index is the start of the indices' names. Without a field, all count.
	index, field string
}

var protectedAccesses = []protectedAccess{
	{"salaries", `{"indices":[{"names":["§pay-*"],"privileges":["read"],"field_security":{"grant":["salary"]}}]}`,
		"search", "§pay-", "salary"},
	{"reading", `{"indices":[{"names":["§pay-1"],"privileges":["read"]}]}`, "search", "§pay-1", ""},
	{"the stream", `{"indices":[{"names":["§stream"],"privileges":["read"]}]}`, "search", "§stream", ""},
	{"loading", `{"indices":[{"names":["§pay-1"],"privileges":["create_doc"]}]}`, "create", "§pay-1", ""},
	{"monitoring", `{"cluster":["monitor"]}`, "health", "", ""},
}

type triedRule struct {
	gate.Protection
	access protectedAccess
}

func protectionsOf(rules []triedRule) []gate.Protection {
	return work.Map(rules, func(rule triedRule) gate.Protection { return rule.Protection })
}

// randomRules has an only and an always for each access.
func (c *company) randomRules() (rules []triedRule) {
	somePeople := func() *gate.People {
		users := oneOf(c.random, "", c.anyUser(), c.anyUser()+" "+c.anyUser(), "§user?")
		groups := oneOf(c.random, "", "hr", "ops", "dev", "hr ops", "*v")
		return &gate.People{Users: sketch.Patterns(c.expand(users)), Groups: sketch.Patterns(groups)}
	}
	for _, access := range protectedAccesses {
		body := sketch.Body(c.expand(access.body))
		access.index = c.expand(access.index)
		rules = append(rules,
			triedRule{gate.Protection{Label: "only: " + access.label, Access: body, Only: somePeople()}, access},
			triedRule{gate.Protection{Label: "always: " + access.label, Access: body, Always: somePeople()}, access})
	}
	return rules
}

// judgeRules fails if a rule passed, and is broken after the run or between its applies.
func (r *trial) judgeRules(total peopleTally) {
	for _, rule := range r.rules {
		isRefused := slices.ContainsFunc(r.diagnostics, func(diagnostic *tfprotov6.Diagnostic) bool {
			isBreach := diagnostic.Summary == "A rule in protect would be broken"
			return isBreach && strings.Contains(diagnostic.Detail, fmt.Sprintf("%q", rule.Label))
		})
		kind, _, _ := strings.Cut(rule.Label, ":")
		switch breaches := append(r.breaches(rule, r.after), r.breaches(rule, r.between)...); {
		case isRefused && len(breaches) > 0:
			total[kind+": refused, and really broken"]++
		case isRefused:
			total[kind+": refused, though nobody broke it"]++
			r.note("needlessly refused by %q, which lists %v %v", rule.Label, rule.Only, rule.Always)
		case len(breaches) > 0:
			total[kind+": passed, but broken"]++
			r.fail("%q, which lists %v %v, passed: %s", rule.Label, rule.Only, rule.Always, breaches[0])
		default:
			total[kind+": passed, and kept"]++
		}
	}
}

func (r *trial) breaches(rule triedRule, then census) (all []string) {
	for _, holder := range lists.SortedKeys(then) {
		if rule.Only != nil && !r.isListed(holder, rule.Only) {
			if what, found := rule.access.reached(then, holder).beyond(rule.access.reached(r.before, holder)); found {
				all = append(all, fmt.Sprintf("%s gains %+v", holder, what))
			}
		}
		if rule.Always != nil && r.isListed(holder, rule.Always) {
			if what, found := rule.access.held(r.before[holder]).beyond(rule.access.held(then[holder])); found {
				all = append(all, fmt.Sprintf("%s loses %+v", holder, what))
			}
		}
	}
	return all
}

// isListed takes a key for its owner.
func (c *company) isListed(holder string, people *gate.People) bool {
	if owner, isKey := c.keyOwners[holder]; isKey {
		holder = owner
	}
	return people.Users.Matches(holder) || slices.ContainsFunc(c.staff[holder].groups, people.Groups.Matches)
}

func (p protectedAccess) includes(a ability) bool {
	return a.request == p.request && strings.HasPrefix(a.index, p.index) && (p.field == "" || a.field == p.field)
}

// reached is the part of the access that a holder gets in any way: by any name, from an update, or as another user.
func (p protectedAccess) reached(all census, holder string) abilities {
	identities, part := []string{holder}, abilities{}
	for a := range all[holder] {
		if a.request == "run_as" {
			identities = append(identities, a.name)
		}
	}
	for _, identity := range identities {
		for a := range all[identity] {
			if a.name = ""; a.request == "update" {
				a.request = "search"
			}
			if p.includes(a) {
				part[a] = true
			}
		}
	}
	return part
}

// held is the part that a holder's own requests get. One by the index's own name must keep working as it is.
func (p protectedAccess) held(own abilities) abilities {
	part := abilities{}
	for a := range own {
		if !p.includes(a) {
			continue
		}
		if a.name == a.index {
			part[a] = true
		}
		a.name = ""
		part[a] = true
	}
	return part
}
