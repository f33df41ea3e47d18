package access

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/lists"
)

// allowance is whether a privilege allows an action on one version.
type allowance int

const (
	denied allowance = iota
	allowedSometimes
	allowed
)

// actionRule is one word of privileges.txt.
type actionRule struct {
	action    string
	isPrefix  bool
	allowance allowance
}

func parseActionRule(word string) actionRule {
	rule := actionRule{allowance: allowed}
	switch word[0] {
	case '-':
		rule.allowance, word = denied, word[1:]
	case '?':
		rule.allowance, word = allowedSometimes, word[1:]
	}
	rule.action, rule.isPrefix = strings.CutSuffix(word, "*")
	return rule
}

// actionRules are what a privilege allows on one version.
type actionRules []actionRule

func parseActionRules(words string) (rules actionRules) {
	for word := range strings.FieldsSeq(words) {
		rules = append(rules, parseActionRule(word))
	}
	return rules
}

func (rules actionRules) allowanceOf(action string) (most allowance) {
	for _, rule := range rules {
		if matches := rule.action == action || rule.isPrefix && strings.HasPrefix(action, rule.action); matches {
			if rule.allowance == denied {
				return denied
			}
			most = max(most, rule.allowance)
		}
	}
	return most
}

func (rules actionRules) allowAny(actions []string) bool {
	return slices.ContainsFunc(actions, func(action string) bool { return rules.allowanceOf(action) != denied })
}

func (rules actionRules) cover(other actionRules) bool {
	isCovered := func(action string) bool { return rules.allowanceOf(action) >= other.allowanceOf(action) }
	return lists.All(sampleActions(rules, other), isCovered)
}

// sampleActions gives one of each sort that the rules tell apart, so what holds for these holds for all actions.
func sampleActions(rules ...actionRules) (actions []string) {
	for _, rule := range slices.Concat(rules...) {
		actions = append(actions, rule.action, rule.action+"\x00")
	}
	return actions
}
