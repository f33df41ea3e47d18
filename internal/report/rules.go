package report

import (
	"fmt"

	"terraform-provider-esroles/internal/audit"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// ForbiddenAccess gives one error for each forbid_access that is broken.
func ForbiddenAccess(broken []gate.ForbiddenAccess) (problems diag.Problems) {
	const mostWays = 5 // for one role
	for _, rule := range broken {
		var lines []string
		for _, name := range lists.SortedKeys(rule.Ways) {
			for _, way := range diag.AtMost(mostWays, WayTexts(rule.Ways[name])) {
				lines = append(lines, fmt.Sprintf("%s: %s", diag.Name(name), way))
			}
		}
		problems.Fail(diag.AtArgument("forbid_access", rule.Label, "access"), "Roles have forbidden access",
			"These roles may allow part of what forbid_access %q forbids:\n\n%s\n\nTake that access out of the "+
				"roles, or do as a line says. If a role is meant to have it, add its name to the rule's except.",
			rule.Label, diag.Indented(diag.Fit(diag.MostRows, lines)))
		problems[len(problems)-1].Item = &rule.Label
	}
	return problems
}

// JointLifts is the error for lifts that only several sets together bring about.
func JointLifts(refused []gate.JointLift) (problems diag.Problems) {
	var lines, roles, mappings []string
	for _, joint := range refused {
		lines = append(lines, heldLiftLine(joint.Lift))
		roles, mappings = lists.SortedSet(roles, joint.Roles), lists.SortedSet(mappings, joint.Mappings)
	}
	if len(lines) == 0 {
		return nil
	}

	changes := []diag.Phrase{nounAndNames("role", roles), nounAndNames("mapping", mappings)}
	if len(roles) == 0 {
		changes = changes[1:]
	} else if len(mappings) == 0 {
		changes = changes[:1]
	}
	problems.Fail(diag.Place{}, "Sets together would lift a limit",
		"Each set passes its gate alone, but together their changes to %s show more:\n\n%s\n\n"+
			"Apply one set first, with -target or in a change of its own. "+
			"The gate of the other then refuses the lift, with a code that approves it.",
		diag.Join(changes, " and "), diag.Indented(diag.Fit(diag.MostRows, lines)))
	return problems
}

// Breach is the error for a rule of protect that a run breaks. It may do so only with other sets.
func Breach(breach gate.Breach, needsOtherSets bool) (problems diag.Problems) {
	var gains, losses []holderEffect
	for _, gainer := range breach.Gainers {
		ways := work.Map(gainer.Ways, func(way audit.Way) string { return wayOfHolder(way, estate.Holder{}).String() })
		gains = append(gains, holderEffect{shifts: []effect.Shift{gainer.Shift}, parts: ways})
	}
	for _, loser := range breach.Losers {
		lost := work.Map(AccessOf(loser.Lost, true), diag.Phrase.String)
		losses = append(losses, holderEffect{shifts: []effect.Shift{loser.Shift}, parts: lost})
	}

	run := "This run"
	if needsOtherSets {
		run = "Together with the other sets' changes, this run"
	}
	fail := func(effects []holderEffect, does, remedy string) {
		if len(effects) > 0 {
			problems.Fail(diag.Place{}, "A rule in protect would be broken",
				"%s breaks protect[%q]. %s:\n\n%s\n\n%s No code or approval lifts a rule of the provider.",
				run, breach.Label, does, diag.Indented(effectLines(effects, diag.MostRows/2)), remedy)
			problems[len(problems)-1].Item = &breach.Label // so that a message that is cut still names the rule
		}
	}
	fail(gains, "These are not listed in only, and may gain the access",
		"Take that access out of the change, or have them added to only.")
	fail(losses, "These are listed in always, and may lose the access",
		"Give them the access in another way and apply that first, or have them taken out of always.")
	return problems
}

// Unprotected warns of the names in always that are nobody, or that lack the access.
func Unprotected(all []gate.Unprotected) (problems diag.Problems) {
	var lines []string
	for _, name := range all {
		noun, what := "user", "does not have the access now, or has only a part"
		if name.IsGroup {
			noun = "group"
		}
		if name.IsNobody {
			what = "is nobody: no enabled user and no mapping has that name"
		}
		lines = append(lines, fmt.Sprintf("protect[%q]: %s %s %s", name.Label, noun, diag.Name(name.Name), what))
	}
	if len(lines) > 0 {
		problems.Warn("A name in always is not protected", "A rule keeps only what its people have:\n\n%s\n\n"+
			"Check the spelling, or give them the access.", diag.Indented(diag.Fit(diag.MostRows, lines)))
	}
	return problems
}
