package rule

import (
	"slices"
	"strconv"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
)

// A description names at most mostInList things side by side, and about mostInAll altogether.
const (
	mostInList = 5
	mostInAll  = 12
)

// People says whom the rule matches, such as "group hr in realm sso, except user bob".
func (r Rule) People() diag.Phrase { return r.condition().people() }

func (c *condition) people() diag.Phrase {
	d := describer{left: mostInAll}
	if c.isSkipped() {
		return diag.Format("nobody, since mappings skip %s", d.describe(c))
	}
	return d.describe(c.withoutSkipped())
}

type describer struct{ left int }

func (d *describer) describe(c *condition) diag.Phrase {
	switch {
	case c.key == nobody.key:
		return diag.Words("nobody")
	case c.field() != "":
		return d.values(c.operands(opAny))
	case c.op == opAny:
		return d.alternatives(c.parts)
	default:
		return d.requirements(c.operands(opAll))
	}
}

// field is set if c is nothing but values of one field.
func (c *condition) field() string {
	parts := c.operands(opAny)
	isLikeFirst := func(part *condition) bool { return part.op == opTest && part.test.field == parts[0].test.field }
	if len(parts) == 0 || !every(parts, isLikeFirst) {
		return ""
	}
	return parts[0].test.field
}

func (d *describer) alternatives(parts []*condition) diag.Phrase {
	byField := lists.GroupBy(parts, func(part *condition) string {
		if part.op == opTest {
			return fieldKey + part.test.field
		}
		return part.key
	})
	return diag.Join(d.list(len(byField), func(i int) diag.Phrase { return d.nested(anyOf(byField[i]...)) }), " or ")
}

func (d *describer) requirements(parts []*condition) diag.Phrase {
	var required, excepted []*condition
	for _, part := range parts {
		if part.isExcept() {
			excepted = append(excepted, part.parts[0])
		} else {
			required = append(required, part)
		}
	}
	place := func(c *condition) int {
		return -slices.Index([]string{RealmField, GroupsField, DNField, UsernameField}, c.field())
	}
	slices.SortStableFunc(required, func(a, b *condition) int { return place(a) - place(b) })

	var all diag.Phrase
	for i, phrase := range d.list(len(required), func(i int) diag.Phrase { return d.nested(required[i]) }) {
		if i > 0 {
			all = all.And(diag.Words(linkBetween(required[i-1].field(), required[i].field())))
		}
		all = all.And(phrase)
	}
	if len(required) == 0 {
		all = diag.Words("everybody")
	}
	if len(excepted) > 0 {
		all = diag.Format("%s, except %s", all, d.describe(anyOf(excepted...)))
	}
	return all
}

func linkBetween(field, next string) string {
	if field != next && (next == GroupsField || next == RealmField) {
		return " in "
	}
	return " and "
}

func (d *describer) nested(c *condition) diag.Phrase {
	if c.field() != "" || len(c.parts) == 0 {
		return d.describe(c)
	}
	d.left--
	return diag.Format("(%s)", d.describe(c))
}

// list describes the first few of count things, and counts the rest.
func (d *describer) list(count int, describe func(int) diag.Phrase) (phrases []diag.Phrase) {
	for i := range count {
		if isFull := i == mostInList-1 && count > mostInList; isFull || d.left <= 0 {
			return append(phrases, diag.Words(strconv.Itoa(count-i)+" more"))
		}
		phrases = append(phrases, describe(i))
	}
	return phrases
}

var nouns = map[string]string{UsernameField: "user", DNField: "DN", GroupsField: "group", RealmField: "realm"}

func (d *describer) values(tests []*condition) diag.Phrase {
	field := tests[0].test.field
	values := d.list(len(tests), func(i int) diag.Phrase {
		d.left--
		return tests[i].test.describeValue()
	})
	listed := values[len(values)-1]
	if len(values) > 1 {
		listed = diag.Format("%s or %s", diag.Join(values[:len(values)-1], ", "), listed)
	}
	if noun, found := nouns[field]; found {
		return diag.Format(noun+" %s", listed)
	}
	return diag.Format("people whose %s is %s", diag.Name(field), listed)
}

func (t *test) describeValue() diag.Phrase {
	_, hasNoun := nouns[t.field]
	switch {
	case t.value.Kind == jsontree.Null:
		return diag.Words("unset")
	case t.value.Kind == jsontree.String && !hasNoun:
		return diag.Quoted(t.value.Text) // or "7" would read as 7
	default:
		return diag.Name(t.value.Text)
	}
}
