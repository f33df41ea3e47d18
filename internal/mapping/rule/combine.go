package rule

import (
	"strings"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/wildcard"
	"terraform-provider-esroles/internal/work"
)

// The rules made here can be compared and described. They have no Document, and so are never written.

func ofCondition(c *condition) Rule {
	r := Rule{prepared: &prepared{}}
	r.prepared.conditionOnce.Do(func() { r.prepared.condition = c })
	return r
}

// AnyOf matches those whom any of the rules does, and AllOf those whom all do.
func AnyOf(rules ...Rule) Rule { return ofCondition(anyOf(conditionsOf(rules)...)) }

func AllOf(rules ...Rule) Rule { return ofCondition(allOf(conditionsOf(rules)...)) }

func conditionsOf(rules []Rule) (all []*condition) {
	for _, r := range rules {
		all = append(all, r.condition())
	}
	return all
}

// Users matches the people whose name matches a pattern, and Groups those with such a group.
func Users(pattern wildcard.Pattern) Rule { return fieldMatching(usernameField, pattern) }

func Groups(pattern wildcard.Pattern) Rule { return fieldMatching(groupsField, pattern) }

// fieldMatching needs a regular expression for what a rule would read otherwise, such as a ? without a *.
func fieldMatching(field string, pattern wildcard.Pattern) Rule {
	value, isLiteral := pattern.Literal()
	if !isLiteral {
		value = pattern.String()
	}
	if readsAlike := IsPattern(value) != isLiteral && !strings.HasPrefix(value, "/"); !readsAlike {
		value = "/" + pattern.Regex() + "/"
	}
	return ofCondition(conditionOf(objectWith(fieldKey, objectWith(field, jsontree.NewString(value)))))
}

// ForUser gives a rule for the people whom r matches, and who have this name in this realm.
func (r Rule) ForUser(username, realm string) Rule {
	return AllOf(Users(wildcard.Literal(username)), fieldMatching(realmField, wildcard.Literal(realm)), r)
}

// ID is equal only for rules that match the same people.
func (r Rule) ID() string { return r.condition().key }

// MayMatch is false only if surely nobody matches.
func (r Rule) MayMatch() bool {
	_, found := findSomebody(r.condition(), work.NewBudget(stepsPerQuestion))
	return found != no
}

// Alternatives together match whom r does: a rule for two groups has one for each.
func (r Rule) Alternatives() (rules []Rule) {
	for _, way := range r.condition().ways() {
		if way.key == r.ID() {
			return []Rule{r}
		}
		rules = append(rules, ofCondition(way))
	}
	return rules
}

// Divide takes people who all match one rule. If another rule is that one with further conditions, such as an
// except, it gives apart those whom the conditions keep out and the rest. Otherwise it gives the people whole.
func Divide(people, matched, other Rule) []Rule {
	if !Follows(people, matched) || Follows(people, other) {
		return []Rule{people}
	}
	for _, way := range matched.Alternatives() {
		keptOut := newlyAdmitted(way.condition(), other.condition().ways())
		if keptOut.key != way.ID() && Follows(people, way) {
			return lists.Filter([]Rule{AllOf(people, ofCondition(keptOut)), AllOf(people, other)}, Rule.MayMatch)
		}
	}
	return []Rule{people}
}
