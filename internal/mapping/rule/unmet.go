package rule

import (
	"terraform-provider-esroles/internal/work"
)

// Condition is a part of a rule that a person must meet.
type Condition struct {
	// Rule matches those who meet it, or with IsExcept those who do not.
	Rule     Rule
	IsExcept bool
	// Field is set if the Rule tests nothing else.
	Field string
}

// Unmet gives the conditions that a person fails, in the alternative of r that they come nearest to matching.
func (r Rule) Unmet(p Person) []Condition {
	return r.condition().unmet(p.profile(), work.NewBudget(stepsPerQuestion))
}

func (c *condition) unmet(p profile, budget *work.Budget) (failed []Condition) {
	switch {
	case c.judge(p, budget) != no:
	case c.isExcept():
		failed = []Condition{{Rule: ofCondition(c.parts[0]), IsExcept: true, Field: c.parts[0].field()}}
	case c.field() != "" || len(c.parts) == 0:
		failed = []Condition{{Rule: ofCondition(c), Field: c.field()}}
	case c.op == opAll:
		for _, part := range c.parts {
			failed = append(failed, part.unmet(p, budget)...)
		}
	default:
		for _, part := range c.parts {
			if ofPart := part.unmet(p, budget); failed == nil || len(ofPart) < len(failed) {
				failed = ofPart
			}
		}
	}
	return failed
}

// Values gives what a condition with a Field asks for, as written.
func (c Condition) Values() (values []string) {
	for _, part := range c.Rule.condition().operands(opAny) {
		if part.op == opTest {
			values = append(values, part.test.value.Text)
		}
	}
	return values
}

// Values gives what a person has in a field.
func (p Person) Values(field string) (values []string) {
	for _, t := range p.profile()[field] {
		if t.value.Text != "" {
			values = append(values, t.value.Text)
		}
	}
	return values
}
