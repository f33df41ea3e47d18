package rule

import (
	"slices"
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

// Not matches those whom r does not.
func Not(r Rule) Rule { return ofCondition(except(r.condition())) }

func conditionsOf(rules []Rule) (all []*condition) {
	for _, r := range rules {
		all = append(all, r.condition())
	}
	return all
}

// Users matches the people whose name matches a pattern, and Groups those with such a group.
func Users(pattern wildcard.Pattern) Rule { return fieldMatching(UsernameField, pattern) }

func Groups(pattern wildcard.Pattern) Rule { return fieldMatching(GroupsField, pattern) }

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
	return AllOf(Users(wildcard.Literal(username)), fieldMatching(RealmField, wildcard.Literal(realm)), r)
}

// ID is equal only for rules that match the same people.
func (r Rule) ID() string { return r.condition().key }

// MayMatch is false only if surely nobody matches.
func (r Rule) MayMatch() bool {
	_, found := findSomebody(r.condition(), work.NewBudget(stepsPerQuestion))
	return found != no
}

// Related gives those of the others that test a value which r tests too, apart from a realm, which most rules share.
func (r Rule) Related(others []Rule) []Rule {
	tested := map[string]bool{}
	r.condition().hasTest(func(key string) bool { tested[key] = true; return false })
	return lists.Filter(others, func(other Rule) bool {
		return other.condition().hasTest(func(key string) bool { return tested[key] })
	})
}

func (c *condition) hasTest(isWanted func(key string) bool) bool {
	if c.op == opTest {
		return c.test.field != RealmField && isWanted(c.key)
	}
	return slices.ContainsFunc(c.parts, func(part *condition) bool { return part.hasTest(isWanted) })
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

// Divide takes people who all match one rule. If only further conditions, such as an except, keep some of them from
// matching another rule, it gives apart those whom the conditions keep out and the rest. Otherwise it gives them whole.
func Divide(people, matched, other Rule) []Rule {
	if !Follows(people, matched) || Follows(people, other) {
		return []Rule{people}
	}
	for _, way := range other.Alternatives() {
		if parts := divideByExcepts(people, way); len(parts) == 2 {
			return parts
		}
	}
	for _, way := range matched.Alternatives() {
		keptOut := newlyAdmitted(way.condition(), other.condition().ways())
		if keptOut.key != way.ID() && Follows(people, way) {
			return lists.Filter([]Rule{AllOf(people, ofCondition(keptOut)), AllOf(people, other)}, Rule.MayMatch)
		}
	}
	return []Rule{people}
}

// divideByExcepts gives nothing unless the people have all that an alternative requires, apart from its excepts.
func divideByExcepts(people, way Rule) []Rule {
	var required, excepts, excepted []*condition
	for _, part := range way.condition().operands(opAll) {
		if part.isExcept() {
			excepts, excepted = append(excepts, part), append(excepted, part.parts[0])
		} else {
			required = append(required, part)
		}
	}
	if len(excepts) == 0 || !Follows(people, ofCondition(allOf(required...))) {
		return nil
	}
	keptOut, admitted := ofCondition(anyOf(excepted...)), ofCondition(allOf(excepts...))
	return lists.Filter([]Rule{AllOf(people, keptOut), AllOf(people, admitted)}, Rule.MayMatch)
}
