package rule

import (
	"slices"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
)

// Index finds the rules that follow from another without trying each. Most rules need a plain
// value, such as a group's name, and cannot follow from a rule whose example lacks that value.
type Index struct {
	rules []Rule
	// byValue has the positions of the rules that need one of some plain values, and others has the rest.
	byValue map[plainValue][]int
	others  []int
}

// plainValue is a text of a field. A group or a DN is in one of the forms by which names are compared.
type plainValue struct{ field, text string }

func NewIndex(rules []Rule) *Index {
	x := &Index{rules: rules, byValue: map[plainValue][]int{}}
	for i, r := range rules {
		values, needsOne := x.neededBy(r.condition())
		if !needsOne {
			x.others = append(x.others, i)
		}
		for _, value := range values {
			x.byValue[value] = append(x.byValue[value], i)
		}
	}
	return x
}

// Following gives the position of each rule r for which Follows(people, r), in order.
func (x *Index) Following(people Rule) []int {
	return lists.Filter(x.candidates(people.example()), func(i int) bool { return Follows(people, x.rules[i]) })
}

// candidates leaves out only rules that the person surely does not match.
func (x *Index) candidates(person profile) []int {
	positions, isPlain := slices.Clone(x.others), person != nil
	for field, traits := range person {
		for _, have := range traits {
			values, areAll := have.plainValues(field)
			isPlain = isPlain && areAll
			for _, value := range values {
				positions = append(positions, x.byValue[value]...)
			}
		}
	}
	if !isPlain {
		for i := range x.rules {
			positions = append(positions, i)
		}
	}
	slices.Sort(positions)
	return slices.Compact(positions)
}

// plainValues are those that a trait may be equal to. An obscure name may be equal to others too.
func (t trait) plainValues(field string) (values []plainValue, areAll bool) {
	switch {
	case t.value.Kind != jsontree.String:
		return nil, t.value.Kind != jsontree.Object
	case t.name == nil:
		return []plainValue{{field, t.value.Text}}, true
	case t.name.isObscure:
		return nil, false
	case t.name.normal == "":
		return []plainValue{{field, t.name.folded}}, true
	default:
		return []plainValue{{field, t.name.folded}, {field, t.name.normal}}, true
	}
}

// neededBy gives values of which everybody who meets the condition has one, if there are such values.
func (x *Index) neededBy(c *condition) (values []plainValue, needsOne bool) {
	switch c.op {
	case opTest:
		if t := c.test; t.value.Kind == jsontree.String && !t.isPattern {
			return trait{t.value, t.name}.plainValues(t.field)
		}
	case opAny:
		for _, part := range c.parts {
			ofPart, needsOne := x.neededBy(part)
			if !needsOne {
				return nil, false
			}
			values = append(values, ofPart...)
		}
		return values, true
	case opAll: // any part will do, and the rarest values leave the fewest candidates: a group, not the realm
		for _, part := range c.parts {
			if ofPart, isNeeded := x.neededBy(part); isNeeded && (!needsOne || x.uses(ofPart) < x.uses(values)) {
				values, needsOne = ofPart, true
			}
		}
	}
	return values, needsOne
}

func (x *Index) uses(values []plainValue) (count int) {
	for _, value := range values {
		count += len(x.byValue[value])
	}
	return count
}
