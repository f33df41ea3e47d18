package rule

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// someone stands where any text will do.
const someone = "someone"

var anyText = pattern.EndingWith("")

// inventPerson gives a person who is likely to have these results of tests. If mayExist is false, surely nobody has.
func inventPerson(results []assumption, budget *work.Budget) (person profile, mayExist bool) {
	person = Person{Username: someone, Realm: someone}.profile()
	for _, ofField := range lists.GroupBy(results, func(c assumption) string { return c.test.field }) {
		_ = budget.Spend(2 * len(ofField)) // the search notices when it is spent
		d := demands{field: ofField[0].test.field, budget: budget}
		for _, c := range ofField {
			if c.holds {
				d.passed = append(d.passed, c.test)
			} else {
				d.failed = append(d.failed, c.test)
			}
		}
		values, mayExist := d.values()
		if !mayExist {
			return nil, false
		}
		delete(person, d.field)
		person.add(d.field, jsontree.NewArray(values...))
	}
	return person, true
}

// demands are the tests that one field must pass and fail.
type demands struct {
	field          string
	passed, failed []*test
	budget         *work.Budget
}

func (d demands) values() (values []jsontree.Value, mayExist bool) {
	switch {
	case !every(d.passed, (*test).canPass):
		return nil, false
	case holdsOneText(d.field):
		text, mayExist := d.oneText()
		return []jsontree.Value{jsontree.NewString(text)}, mayExist
	case d.field == DNField:
		return d.oneDN()
	case d.field == GroupsField || isMetadata(d.field):
		return d.valueForEach()
	default:
		return []jsontree.Value{{Kind: jsontree.Null}}, !slices.ContainsFunc(d.failed, (*test).isNull)
	}
}

func (t *test) isNull() bool { return t.value.Kind == jsontree.Null }

// canPass reports whether the field ever holds this kind of value.
func (t *test) canPass() bool {
	switch {
	case isMetadata(t.field):
		return true
	case t.isNull():
		return t.field != GroupsField && !holdsOneText(t.field)
	default:
		return t.value.Kind == jsontree.String && slices.Contains(FixedFields, t.field)
	}
}

func (d demands) oneText() (text string, mayExist bool) {
	if len(d.passed) == 0 {
		if d.failsAll(someone) {
			return someone, true
		}
		return d.textWithin(anyText)
	}
	var required []pattern.Pattern
	for _, t := range d.passed {
		required = append(required, t.texts.Widest())
	}
	plain := max(0, slices.IndexFunc(d.passed, func(t *test) bool { return !t.isPattern }))
	required[0], required[plain] = required[plain], required[0] // one text is quicker to try than a pattern
	return d.textWithin(required...)
}

// oneDN does not set patterns against each other, since each may match another form of the DN.
func (d demands) oneDN() (values []jsontree.Value, mayExist bool) {
	isKnownName := func(t *test) bool { return t.name != nil && t.name.isKnown() }
	switch {
	case len(d.passed) == 0 && slices.ContainsFunc(d.failed, (*test).isNull):
		text, mayExist := d.oneText()
		return []jsontree.Value{jsontree.NewString(text)}, mayExist
	case len(d.passed) == 0:
		return []jsontree.Value{{Kind: jsontree.Null}}, true
	case len(d.passed) > 1 && slices.ContainsFunc(d.passed, (*test).isNull),
		len(lists.Filter(d.passed, isKnownName)) > 1:
		return nil, false
	}
	if values, mayExist = d.valueForEach(); !mayExist {
		return nil, false
	}
	best := slices.IndexFunc(values, func(value jsontree.Value) bool {
		dn := newTrait(DNField, value)
		return every(d.passed, func(t *test) bool { return t.judge(dn, d.budget) == yes })
	})
	return []jsontree.Value{values[max(0, best)]}, true
}

// valueForEach is for a field with many values, where each test can be passed by a value of its own.
func (d demands) valueForEach() (values []jsontree.Value, mayExist bool) {
	for _, t := range d.passed {
		value, mayExist := t.value, true
		switch {
		case value.Kind != jsontree.String:
		case t.name != nil:
			if !d.failsAll(value.Text) {
				value.Text, mayExist = t.name.commonForm(), !d.rulesOut(t.name)
			}
		case t.ancestor != nil:
			value.Text, mayExist = d.textBelow(t)
		default:
			value.Text, mayExist = d.textWithin(t.texts.Widest())
		}
		if !mayExist {
			return nil, false
		}
		values = append(values, value)
	}
	return values, true
}

// rulesOut reports whether a pattern that must fail matches every spelling of a name.
func (d demands) rulesOut(n *name) bool {
	return slices.ContainsFunc(d.failed, func(t *test) bool {
		switch {
		case !t.isPattern:
			return false // an equal name has an equal key, which the search has seen
		case !n.isKnown():
			return t.value.Text == "*"
		case n.normal != "":
			return t.judgeNormalForm(n.normal, d.budget) == yes
		default:
			return t.judgeText(n.lower, d.budget) == yes || t.judgeText(n.upper, d.budget) == yes
		}
	})
}

// textBelow is for a pattern *,DN, which matches as a wildcard and also by descent.
func (d demands) textBelow(t *test) (text string, mayExist bool) {
	child := "cn=" + someone + "," + t.ancestor.text
	if d.failsAll(child) {
		return child, true
	}
	if text, mayExist = d.textWithin(t.texts.Widest()); mayExist {
		return text, true
	}
	if t.ancestor.isObscure {
		return d.textWithin(anyText)
	}
	holdsAllBelow := func(other *test) bool {
		return other.ancestor != nil && !other.ancestor.isObscure &&
			strings.HasSuffix(","+t.ancestor.normal, ","+other.ancestor.normal)
	}
	if slices.ContainsFunc(d.failed, holdsAllBelow) {
		return "", false
	}
	return d.textWithin(pattern.EndingWith("," + t.ancestor.normal))
}

func (d demands) failsAll(text string) bool {
	have := newTrait(d.field, jsontree.NewString(text))
	return every(d.failed, func(t *test) bool { return t.judge(have, d.budget) == no })
}

// textWithin finds a text that all these exact patterns match, and no failed test surely does. Of a name, that is
// one form. If there is none, no form of any name will do either.
func (d demands) textWithin(required ...pattern.Pattern) (text string, mayExist bool) {
	within, others := required[0], slices.Clone(required[1:])
	needed := len(others)
	for _, t := range d.failed {
		if t.value.Kind == jsontree.String {
			others = append(others, t.texts.Narrowest())
		}
	}
	err := pattern.Regions(within, others, d.budget, func(region pattern.Region) bool {
		text = region.Example
		mayExist = len(region.Matching) == needed && (needed == 0 || region.Matching[needed-1] == needed-1)
		return !mayExist
	})
	return text, mayExist || err != nil
}
